"""Choosing a target by the frequency at which its light flickers."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike
from scipy import signal, stats

from ...core.arrays import Array
from ...core.device import Device
from ...core.errors import InputError, check_choice, check_range
from .flicker_scores import METHODS, check_lights, flicker_scores
from .windows import Windows, columns, with_notch

BAND_HZ, WINDOW_S = (3.0, 70.0), 4.0
# Not published.
HOP_S, LEAST_IDLE_S = 0.5, 20.0


def flicker_sos(rate: float, mains_hz: float | None) -> Array:
    """The published sixth-order band-pass, and a notch."""
    band = BAND_HZ[0], min(BAND_HZ[1], 0.45 * rate)
    return with_notch(signal.butter(3, band, "bandpass", fs=rate, output="sos"), rate, mains_hz)


class FlickerSelector:
    """Twice a second, scores the last 4 s and chooses the best light if its score passes `threshold`.

    At the default of 0 it always chooses, as published; `fit_idle` sets it.
    """

    def __init__(
        self,
        lights_hz: Sequence[float],
        channels: Sequence[str] = ("TP9", "TP10"),
        method: str = "tmsi",
        threshold: float = 0.0,
    ) -> None:
        self._lights, self._method = check_lights(lights_hz, BAND_HZ[1]), check_choice("method", method, METHODS)
        self._channels = (channels,) if isinstance(channels, str) else tuple(channels)
        if not self._channels:
            raise InputError("The flicker detector needs at least one channel.")
        self.threshold = check_range("threshold", threshold, 0)
        self._windows: Windows | None = None

    def fit_idle(self, eeg: ArrayLike, device: Device, false_share: float = 0.01) -> None:
        """From EEG in which no light was looked at, sets the threshold that this share of such windows pass."""
        share = check_range("false_share", false_share, 1e-6, 0.5)
        self.reset(device)
        best = [scores.max() for scores in self.scores(eeg)]
        self.reset(device)
        if len(best) < (LEAST_IDLE_S - WINDOW_S) / HOP_S or min(best) <= 0:
            raise InputError(f"An idle threshold needs {LEAST_IDLE_S:g} s or more of EEG that is not flat.")
        # A minute holds too few independent windows to read a far quantile off directly.
        self.threshold = float(stats.gamma.isf(share, *stats.gamma.fit(best, floc=0)))

    def reset(self, device: Device) -> None:
        self._rate = rate = device.eeg_rate
        mix = np.eye(len(device.eeg_channels))[:, columns(self._channels, device.eeg_channels, "The flicker detector")]
        self._windows = Windows(mix, flicker_sos(rate, device.mains_hz), round(WINDOW_S * rate), round(HOP_S * rate))

    def scores(self, eeg: ArrayLike) -> list[Array]:
        """Those of every light, for each window that this block completes."""
        if self._windows is None:
            raise InputError("Call reset(device) on the selector first.")
        return [flicker_scores(window.T, self._rate, self._lights, self._method) for window in self._windows.push(eeg)]

    def push(self, eeg: ArrayLike) -> int | None:
        """The index of the chosen light, or None."""
        return next((int(scores.argmax()) for scores in self.scores(eeg) if scores.max() > self.threshold), None)
