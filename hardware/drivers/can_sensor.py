"""A sensor that broadcasts on CAN, such as a cuff's force amplifier."""

import struct
from typing import Annotated, Any, Literal

import numpy as np
from pydantic import Field, PositiveFloat

from ...core.arrays import Array
from .can_bus import CanBus
from .loading import checked


class CanSensor:
    """Each of `ids` carries `values` signed 16-bit counts, named "0x101.0" and on. A sample is one frame of each."""

    @checked
    def __init__(
        self,
        *,
        bus: dict[str, Any],
        ids: Annotated[list[Annotated[int, Field(ge=0, le=0x7FF)]], Field(min_length=1)],
        rate: PositiveFloat,
        values: Literal[1, 2, 3, 4] = 3,
        byte_order: Literal["big", "little"] = "big",
    ) -> None:
        self.rate, self._ids = rate, ids
        self.channels = [f"{identifier:#x}.{place}" for identifier in ids for place in range(values)]
        self._layout = struct.Struct(f"{'>' if byte_order == 'big' else '<'}{values}h")
        self._newest: dict[int, tuple[int, ...]] = {}
        self._bus = CanBus(bus)

    def read(self) -> Array:
        samples = []
        for identifier, data in self._bus.frames():
            if identifier in self._ids and len(data) >= self._layout.size:
                self._newest[identifier] = self._layout.unpack_from(data)
                if len(self._newest) == len(self._ids):
                    samples.append([self._newest.pop(one) for one in self._ids])
        return np.array(samples, dtype=float).reshape(-1, len(self.channels))

    def close(self) -> None:
        self._bus.close()
