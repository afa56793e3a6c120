"""The path along which a robot moves a passive arm."""

import math
from collections.abc import Mapping, Sequence

import numpy as np

from ...core.arrays import Array
from ...core.device import Device
from ...core.errors import InputError, check_choice, check_range
from ...core.names import JOINTS


class Exercise:
    """Each named joint swings along a cosine from its first angle to its second and back. The others stay put."""

    def __init__(self, spans_deg: Mapping[str, Sequence[float]], period_s: float, approach_s: float) -> None:
        wanted = "spans_deg must give two angles for each joint, as in {'elbow_flexion': (0, 90)}"
        if not isinstance(spans_deg, Mapping) or any(np.shape(span) != (2,) for span in spans_deg.values()):
            raise InputError(f"{wanted}; got {spans_deg!r}.")
        self._spans = {
            check_choice("joint", joint, JOINTS): np.radians([check_range(joint, end, -180, 180) for end in span])
            for joint, span in spans_deg.items()
        }
        self._rate = 2 * math.pi / check_range("period_s", period_s, 0.1)
        self._approach_s = check_range("approach_s", approach_s, 0)

    def check(self, device: Device) -> None:
        limits = device.limits
        for joint, span in self._spans.items():
            j = device.joints.index(check_choice("joint of this rig", joint, device.joints))
            if span.min() < limits.lower[j] or span.max() > limits.upper[j]:
                low, high = np.degrees([limits.lower[j], limits.upper[j]])
                raise InputError(f"The exercise takes {joint} outside the rig's range of {low:.0f} to {high:.0f} deg.")
            if np.ptp(span) / 2 * self._rate > limits.speed[j]:
                raise InputError(f"The exercise takes {joint} past {limits.speed[j]:g} rad/s. Raise period_s.")

    def begin(self, joints: Sequence[str], q: Array) -> None:
        """The gap between `q` and the path's start closes within `approach_s`. Zero makes it a step."""
        first, second = np.array([self._spans.get(name, (at, at)) for name, at in zip(joints, q, strict=True)]).T
        self._terms = np.array([first, second - first, q - first])

    def at(self, time_s: float) -> Array:
        """Rows of angle, speed and acceleration."""
        weights = np.zeros((3, 3))
        weights[0, 0] = 1.0
        weights[:, 1] = _rise(self._rate, time_s)
        if time_s < self._approach_s:
            weights[:, 2] = _rise(math.pi / self._approach_s, time_s + self._approach_s)
        return np.asarray(weights @ self._terms)


def _rise(rate: float, time_s: float) -> tuple[float, float, float]:
    """A cosine between 0 and 1, and its two derivatives."""
    cosine, sine = math.cos(rate * time_s), math.sin(rate * time_s)
    return (1 - cosine) / 2, rate * sine / 2, rate**2 * cosine / 2
