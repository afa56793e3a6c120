"""A base for back ends that fit something to a simulated rig: an actuator, a load or a sensor."""

from collections.abc import Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ...core.arrays import Array
from ...core.device import Device
from ...core.errors import InputError
from ...core.protocols import Reading
from ..simulator import Simulator


class Fitted:
    """Passes everything through, and owns `inner`. Subclasses change `_drive`, `_sense` or both."""

    def __init__(self, inner: "Simulator | Fitted") -> None:
        # What is fitted acts behind the safety limits, so it must never reach a real motor.
        if not isinstance(inner, Simulator | Fitted):
            raise InputError(f"{type(self).__name__} needs a simulator's back end, got {type(inner).__name__}.")
        self._inner = inner
        self.device: Device = inner.device
        self.extra_signals: dict[str, tuple[int, ...]] = dict(getattr(inner, "extra_signals", {}))
        self._steps = 0

    @property
    def _time_s(self) -> float:
        return self._steps * self.device.dt

    def reset(self, rng: np.random.Generator, options: Mapping[str, Any]) -> Reading:
        reading = self._inner.reset(rng, options)
        self._steps = 0
        self._q: Array = reading.obs["q"].copy()
        # Noise of its own leaves the wearer's as it would be without the fitting.
        self._start(rng.spawn(1)[0])
        self._sense(reading)
        return reading

    def step(self, torque: Array) -> Reading:
        reading = self._inner.step(self._drive(torque))
        self._steps += 1
        self._q = reading.obs["q"].copy()
        self._sense(reading)
        return reading

    def render(self) -> NDArray[np.uint8] | None:
        return self._inner.render()

    def close(self) -> None:
        self._inner.close()

    def _start(self, rng: np.random.Generator) -> None:
        """Begins an episode."""

    def _drive(self, torque: Array) -> Array:
        """The torque that reaches the joints during this step."""
        return torque

    def _sense(self, reading: Reading) -> None:
        """Adds to the reading."""
