"""Features over sliding windows, live or from a finished signal."""

from collections.abc import Iterable

import numpy as np
from numpy.typing import ArrayLike

from ..core.arrays import Array
from ..core.errors import InputError, check_choice, check_range
from .blocks import NOT_FINITE, all_finite, check_count, copy_block
from .definitions import FEATURES, Window

WAMP_THRESHOLD_V = 50e-6  # assumed: above the noise of a usual amplifier, well below a contraction
CHUNK_SAMPLES = 16384


class FeatureStream:
    """Window k covers `window` samples from sample k x `step`, and is reported with its last sample."""

    def __init__(
        self,
        features: Iterable[str],
        rate: float,
        channels: int,
        window: int,
        step: int,
        *,
        wamp_threshold: float = WAMP_THRESHOLD_V,
    ) -> None:
        names = [features] if isinstance(features, str) else features
        self._features = {name: FEATURES[check_choice("feature", name, FEATURES)] for name in names}
        if not self._features:
            raise InputError(f"Name at least one feature: {', '.join(FEATURES)}.")
        self._rate = check_range("rate", rate, 1e-9)
        self._channels = check_count("channels", channels)
        self._window = check_count("window (in samples)", window, 2)
        self._step = check_count("step (in samples)", step)
        self._wamp_threshold = check_range("wamp_threshold", wamp_threshold, 0)
        self._buffer = np.zeros((self._window, self._channels))
        self._filled = 0  # negative while skipping the samples between two windows
        self._no_windows = dict.fromkeys(self._features, np.empty((0, self._channels)))

    def push(self, block: ArrayLike) -> dict[str, Array]:
        """Each feature of the windows that this block completes, as windows x channels."""
        samples = copy_block(block, self._channels)
        if not all_finite(samples):
            raise InputError(NOT_FINITE)
        completed = (self._filled + len(samples) - self._window) // self._step + 1
        if completed <= 0:
            self._store(samples)
            return self._no_windows.copy()
        values = {name: np.empty((completed, self._channels)) for name in self._features}
        held = max(self._filled, 0)
        joined = np.concatenate([self._buffer[:held], samples[held - self._filled :]])
        # One window at a time, as the rounding of a batch could depend on its size.
        for index in range(completed):
            start = index * self._step
            window = Window(joined[start : start + self._window], self._rate, self._wamp_threshold)
            for name, feature in self._features.items():
                values[name][index] = feature(window)
        self._filled = -completed * self._step
        self._store(joined)
        return values

    def _store(self, samples: Array) -> None:
        start = self._filled
        self._filled = end = start + len(samples)
        if start >= 0:
            self._buffer[start:end] = samples
        elif end > 0:
            self._buffer[:end] = samples[-start:]


def extract_features(
    data: ArrayLike,
    features: Iterable[str],
    rate: float,
    window: int,
    step: int,
    *,
    wamp_threshold: float = WAMP_THRESHOLD_V,
) -> dict[str, Array]:
    """What a `FeatureStream` gives for all of `data` (samples x channels), as windows x channels."""
    samples = np.asarray(data)
    if samples.ndim != 2:
        raise InputError(f"data must have the shape (samples, channels), got {samples.shape}.")
    stream = FeatureStream(features, rate, samples.shape[1], window, step, wamp_threshold=wamp_threshold)
    starts = range(0, max(len(samples), 1), CHUNK_SAMPLES)
    parts = [stream.push(samples[start : start + CHUNK_SAMPLES]) for start in starts]
    return {name: np.concatenate([part[name] for part in parts]) for name in parts[0]}
