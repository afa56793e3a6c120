"""Three commands from two wrist muscles, by thresholds. After Ubeda et al. (2018).

EMG is samples x 2, in volts: a flexor, then an extensor.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from ...core.errors import InputError, check_range
from ...signals import FeatureStream, emg_filter
from .clouds import checked_rows

# A decision comes every 0.5 s, as published. That it reads the last half of that time is assumed.
WINDOW_S = 0.25
# Assumed: each level of a calibration is at least this many times the one below.
LEAST_CONTRAST = 1.5


@dataclass(frozen=True)
class Thresholds:
    """On the mean rectified EMG."""

    flex_v: float
    extend_v: float
    grasp_v: float

    def __post_init__(self) -> None:
        check_range("extend_v", self.extend_v, 0)
        check_range("grasp_v", self.grasp_v, check_range("flex_v", self.flex_v, 0))

    @classmethod
    def learn(
        cls, emg: ArrayLike, rate: float, spans_s: Mapping[str, Sequence[tuple[float, float]]], mains_hz: float = 50.0
    ) -> "Thresholds":
        """Midway between the levels of a recording, with the spans of "rest", "flex", "extend" and "grasp"."""
        rectified = np.abs(emg_filter(rate, 2, mains_hz).push(checked_rows("emg", emg, 1, 2)))
        times, level = np.arange(len(rectified)) / rate, {}
        for name in ("rest", "flex", "extend", "grasp"):
            held = np.any([(start <= times) & (times < end) for start, end in spans_s.get(name, ())], axis=0)
            if held.sum() < WINDOW_S * rate:
                raise InputError(f"spans_s[{name!r}] must cover at least {WINDOW_S:g} s of the recording.")
            level[name] = rectified[held].mean(axis=0)
        midway = []
        for low, high, channel in (("rest", "flex", 0), ("rest", "extend", 1), ("flex", "grasp", 0)):
            below, above = float(level[low][channel]), float(level[high][channel])
            if above <= LEAST_CONTRAST * below:
                raise InputError(
                    f"The {('flexor', 'extensor')[channel]} reads {1e6 * above:.0f} uV in {high!r} and "
                    f"{1e6 * below:.0f} uV in {low!r}, which is too little contrast. Check the electrodes and the "
                    "order of the channels."
                )
            midway.append((below + above) / 2)
        return cls(*midway)


class CommandDecoder:
    """A strong flexion passes through the weak range as it rises, which the published rule can take for a step.

    With `steady`, a step therefore needs its level in both halves of the interval.
    """

    def __init__(self, thresholds: Thresholds, rate: float, mains_hz: float = 50.0, *, steady: bool = True) -> None:
        if not isinstance(thresholds, Thresholds):
            raise InputError(f"thresholds must be a Thresholds, as from Thresholds.learn(), got {thresholds!r}.")
        self._thresholds, self._steady, self._rate, self._mains_hz = thresholds, steady, rate, mains_hz
        self.reset()

    def reset(self) -> None:
        """Forgets the signal so far."""
        self._filter, window = emg_filter(self._rate, 2, self._mains_hz), round(WINDOW_S * self._rate)
        self._levels = FeatureStream(["MAV"], self._rate, 2, window, window)
        self._windows, self._before = 0, "rest"

    def push(self, emg: ArrayLike) -> list[str]:
        """The decisions that fall in this block: "grasp", "flex", "extend" or "rest"."""
        decisions = []
        for flexor, extensor in self._levels.push(self._filter.push(emg))["MAV"]:
            now = self._read(flexor, extensor)
            self._windows += 1
            if self._windows % 2 == 0:
                decisions.append("rest" if self._steady and now not in ("grasp", self._before) else now)
            self._before = now
        return decisions

    def _read(self, flexor: float, extensor: float) -> str:
        if flexor > self._thresholds.flex_v:
            return "grasp" if flexor > self._thresholds.grasp_v else "flex"
        return "extend" if extensor > self._thresholds.extend_v else "rest"
