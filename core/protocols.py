"""The two interfaces of the loop: a controller gives torque, a back end gives measurements."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, Protocol, TypeAlias, runtime_checkable

import numpy as np
from numpy.typing import ArrayLike

from .arrays import Array
from .device import Device

Observation: TypeAlias = dict[str, Array]


@runtime_checkable
class Controller(Protocol):
    """A control law. To be calibrated for each subject, it also has `calibrate(trials: Sequence[Trial])`."""

    def reset(self, device: Device) -> None:
        """Starts an episode: forget the past and look up joints and channels by name."""

    def step(self, obs: Observation) -> ArrayLike:
        """The torque for each of `device.joints`, N m."""


@dataclass(slots=True)
class Reading:
    """What a back end reports after a step."""

    obs: Observation
    truth: dict[str, Any] | None = None
    """What only a simulator knows. It is for metrics, never for a controller."""
    ended: str | None = None
    """Why the episode cannot go on, if it cannot."""


@runtime_checkable
class Backend(Protocol):
    """A simulator, a device or a replay. The environment checks and limits every torque before it arrives."""

    @property
    def device(self) -> Device: ...

    def reset(self, rng: np.random.Generator, options: Mapping[str, Any]) -> Reading: ...

    def step(self, torque: Array) -> Reading:
        """Applies the torque for `device.dt` seconds."""

    def close(self) -> None: ...
