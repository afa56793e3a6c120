"""Joint drives in MIT mode on one CAN bus."""

from collections.abc import Iterator
from typing import Any

from ...core.arrays import Array
from ...core.errors import InputError, check_choice, check_range
from . import mit
from .can_bus import CanBus
from .loading import checked
from .protocols import Feedback

_FULL_SCALE = ("speed_rad_s", "torque_nm")


def _codec(motor: dict[str, Any]) -> mit.Codec:
    for key in motor:
        check_choice("key of a joint's motor", key, ("id", "model", *_FULL_SCALE))
    if type(motor.get("id")) is not int or not 1 <= motor["id"] <= 255:
        raise InputError(f"A joint's motor needs an id from 1 to 255, got {motor}.")
    if "model" not in motor and not set(_FULL_SCALE) <= set(motor):
        raise InputError(f"Motor {motor['id']} needs a model ({', '.join(mit.MODELS)}), or speed_rad_s and torque_nm.")
    usual = mit.MODELS[check_choice("motor.model", motor["model"], mit.MODELS)] if "model" in motor else (0.0, 0.0)
    return mit.Codec(
        *(
            check_range(f"motor.{key}", motor.get(key, value), 0.1)
            for key, value in zip(_FULL_SCALE, usual, strict=True)
        )
    )


class MitDrives:
    @checked
    def __init__(self, *, motors: list[dict[str, Any]], bus: dict[str, Any]) -> None:
        self._codecs = [_codec(motor) for motor in motors]
        self._ids = [motor["id"] for motor in motors]
        if len(set(self._ids)) < len(self._ids):
            raise InputError(f"Each joint's motor needs an id of its own, got {self._ids}.")
        self._bus = CanBus(bus)

    def _to_all(self, frame: bytes) -> None:
        for identifier in self._ids:
            self._bus.send(identifier, frame)

    def enable(self) -> None:
        # A drive may act on whatever it heard last, and neutral is the same frame for every full scale.
        neutral = self._codecs[0].pack_command(0, 0, 0, 0, 0)
        for frame in (neutral, mit.ENABLE, neutral):
            self._to_all(frame)

    def disable(self) -> None:
        self._to_all(mit.DISABLE)

    def zero(self) -> None:
        self._to_all(mit.ZERO)

    def send(self, torque: Array, damping: Array) -> None:
        for identifier, codec, push, drag in zip(
            self._ids, self._codecs, torque.tolist(), damping.tolist(), strict=True
        ):
            self._bus.send(identifier, codec.pack_command(0, 0, 0, drag, push))

    def receive(self, timeout_s: float) -> Iterator[Feedback]:
        for identifier, data in self._bus.frames(timeout_s):
            # Drives answer on the master's id, 0, or on their own.
            if len(data) in (6, 8) and data[0] in self._ids and identifier in (0, data[0]):
                motor = self._ids.index(data[0])
                angle, speed, _, error = self._codecs[motor].unpack_reply(data)
                yield Feedback(motor, angle, speed, error)

    def close(self) -> None:
        self._bus.close()
