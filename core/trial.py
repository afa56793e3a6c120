"""A recorded bout, holding only what a lab could have measured."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from .arrays import Array
from .device import Device
from .protocols import Observation


@dataclass(frozen=True, eq=False)
class Trial:
    """`kind` is "fresh" (a short bout) or "fatigue" (a long one). Both start rested."""

    kind: str
    device: Device
    signals: dict[str, Array]
    """Each key of the observation, stacked along a first axis of steps."""
    load_kg: Array
    """The weight in the hand at each step."""

    def __len__(self) -> int:
        return len(self.load_kg)

    @property
    def time(self) -> Array:
        return np.arange(len(self), dtype=float) * self.device.dt

    @property
    def emg(self) -> Array:
        """The whole recording as samples x channels."""
        return self.signals["emg"].reshape(-1, len(self.device.emg_channels))

    def observations(self) -> Iterator[Observation]:
        for step in range(len(self)):
            yield {key: values[step] for key, values in self.signals.items()}
