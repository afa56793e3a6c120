"""Marks each window of each channel as clean or contaminated (de Moura and Balbinot 2018)."""

from collections.abc import Sequence
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray
from scipy.signal import resample
from sklearn.svm import SVC

from ....core.arrays import Array
from ....core.errors import InputError
from ....signals.definitions import FEATURES, Window
from ....signals.spectra import divide_or_zero
from ..windows import cut, describe_all
from .contaminants import spoil

Flags: TypeAlias = NDArray[np.bool_]

# Published: the windows, and the rule that over 70% of the last 40 must be flagged.
WINDOW_S, HOP_S, MEMORY, MOST_FLAGGED = 0.3, 0.075, 40, 0.7
# Assumed, from here on. Above so many noise floors, a window's size says nothing about its health.
FLOOR_PERCENTILE, LEVEL_RANGE, LOW_HZ, HARMONICS = 2, (0.3, 50.0), 15.0, 7
EXAMPLES, PENALTY, CLEAN_WEIGHT, GAMMA = 2000, 10.0, 5.0, 0.15
# Half of the clean examples are made larger, slower and burstier, as by effort and fatigue, and get the slow sway of
# a moving arm. None of that is a fault.
GAIN_RANGE, SLOWEST, BURST_DEPTH, BURST_S, SWAY_FLOORS, SWAY_HZ = (0.7, 3.0), 2.0, 0.8, 0.01, 12.0, (0.5, 6.0)


def published_rule(flags: Flags) -> Flags:
    """For windows x channels of flags, whether the channel is replaced after each window."""
    total = np.cumsum(np.vstack([np.zeros((MEMORY, flags.shape[1])), flags]), axis=0)
    return np.asarray(total[MEMORY:] - total[:-MEMORY] > MOST_FLAGGED * MEMORY)


class Detector:
    """One RBF support vector machine for all channels, trained on clean recordings and spoiled copies of them."""

    def __init__(self, recordings: Sequence[Array], rate: float, mains_hz: float) -> None:
        self.length, self.hop, self._rate = round(WINDOW_S * rate), round(HOP_S * rate), rate
        hz = np.fft.rfftfreq(self.length, 1 / rate)
        from_line = np.abs(hz[:, None] - mains_hz * np.arange(1, HARMONICS + 1)).min(axis=1)
        self._bands = np.array([from_line < 0.75 * hz[1], hz < LOW_HZ], float)
        long = np.concatenate([cut(one, round(SLOWEST * self.length), self.length) for one in recordings])
        quietest = np.percentile(long[:, : self.length].std(axis=1), FLOOR_PERCENTILE, axis=0)
        if not quietest.any():
            raise InputError("Every EMG channel is flat in the recordings. Check the electrodes.")
        self._floor_v, rng = float(np.median(quietest[quietest > 0])), np.random.default_rng(0)
        clean, others = (self._examples(long, np.flatnonzero(quietest), rng) for _ in range(2))
        features = self._describe(np.hstack([clean, spoil(others, self._floor_v, rate, mains_hz, rng)]))
        self._scale = np.maximum(features.std(axis=0), 1e-9)
        self._machine = SVC(C=PENALTY, gamma=GAMMA, class_weight={False: CLEAN_WEIGHT})
        self._machine.fit(features / self._scale, np.repeat([False, True], EXAMPLES))

    def flag(self, windows: Array) -> Flags:
        """For raw windows x samples x channels, whether each is contaminated."""
        features = describe_all(self._describe, windows) / self._scale
        margins = self._machine.decision_function(features.reshape(-1, features.shape[2]))
        return np.asarray(margins > 0).reshape(features.shape[:2])

    def _examples(self, long: Array, live: NDArray[np.intp], rng: np.random.Generator) -> Array:
        examples = long[rng.integers(len(long), size=EXAMPLES), :, rng.choice(live, EXAMPLES)]
        time = np.arange(self.length) / self._rate
        for part in np.array_split(examples[::2], 10):
            slowed = resample(
                part - part.mean(axis=1, keepdims=True), round(part.shape[1] * rng.uniform(1, SLOWEST)), axis=1
            )
            knots = rng.normal(0, rng.uniform(0, BURST_DEPTH), (len(part), round(WINDOW_S / BURST_S)))
            gain = rng.uniform(*GAIN_RANGE, (len(part), 1)) * np.exp(resample(knots, self.length, axis=1))
            size, hz, phase = rng.uniform((0, SWAY_HZ[0], 0), (1, SWAY_HZ[1], 2 * np.pi), (len(part), 3)).T[..., None]
            sway = SWAY_FLOORS * self._floor_v * size**2 * np.sin(2 * np.pi * hz * time + phase)
            part[:, : self.length] = gain * slowed[:, self.length // 4 :][:, : self.length] + sway
        return np.ascontiguousarray(examples[:, : self.length].T)

    def _describe(self, samples: Array) -> Array:
        """The published features enter as ratios, in which PWR adds nothing to RMS."""
        window = Window(Window(samples, self._rate, 0).centred, self._rate, 0)
        rms, mav, length, fractal = (FEATURES[name](window) for name in ("RMS", "MAV", "WL", "MFL"))
        power, count = window.spectrum[1], len(samples)
        shares = divide_or_zero(self._bands @ power, np.broadcast_to(power.sum(axis=0), (2, len(rms))))
        roughness = divide_or_zero(length / count, mav), divide_or_zero(10**fractal / np.sqrt(count), rms)
        flat = np.sqrt(np.mean(window.steps == 0, axis=0))
        level = np.log(np.clip(rms / self._floor_v, *LEVEL_RANGE))
        return np.column_stack([level, divide_or_zero(mav, rms), *np.log(np.add(roughness, 0.01)), *shares, flat])
