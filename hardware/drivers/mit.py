"""The frames of "MIT mode", as the CubeMars AK drives speak it."""

from dataclasses import dataclass

ENABLE, DISABLE, ZERO = (b"\xff" * 7 + bytes([last]) for last in (0xFC, 0xFD, 0xFE))
ERRORS = {1: "over-temperature", 2: "over-current", 3: "over-voltage", 4: "under-voltage", 5: "encoder", 6: "phase"}
MAX_ANGLE_RAD, MAX_STIFFNESS, MAX_DAMPING = 12.5, 500.0, 5.0
# Full scale in rad/s and N m. These differ between revisions, so a rig file can give its own.
MODELS = {"AK60-6": (50.0, 15.0), "AK70-10": (50.0, 25.0), "AK80-9": (50.0, 18.0), "AK10-9": (50.0, 65.0)}

_Field = tuple[float, float, int]


def _pack(fields: tuple[_Field, ...], values: tuple[float, ...]) -> bytes:
    word = size = 0
    for (low, high, bits), value in zip(fields, values, strict=True):
        # `int` refuses NaN, which `max` and `min` pass on in this order.
        word = word << bits | int((min(max(value, low), high) - low) * ((1 << bits) - 1) / (high - low))
        size += bits
    return word.to_bytes(size // 8)


def _unpack(fields: tuple[_Field, ...], data: bytes) -> list[float]:
    word, values = int.from_bytes(data), []
    for low, high, bits in reversed(fields):
        values.append(low + (word & (1 << bits) - 1) * (high - low) / ((1 << bits) - 1))
        word >>= bits
    return values[::-1]


@dataclass(frozen=True)
class Codec:
    """For a drive with this full scale."""

    speed_rad_s: float
    torque_nm: float

    @property
    def _command(self) -> tuple[_Field, ...]:
        angle, speed, torque = self._reply
        return angle, speed, (0.0, MAX_STIFFNESS, 12), (0.0, MAX_DAMPING, 12), torque

    @property
    def _reply(self) -> tuple[_Field, ...]:
        speed, torque = self.speed_rad_s, self.torque_nm
        return (-MAX_ANGLE_RAD, MAX_ANGLE_RAD, 16), (-speed, speed, 12), (-torque, torque, 12)

    def pack_command(self, angle: float, speed: float, stiffness: float, damping: float, torque: float) -> bytes:
        return _pack(self._command, (angle, speed, stiffness, damping, torque))

    def unpack_command(self, data: bytes) -> list[float]:
        return _unpack(self._command, data)

    def pack_reply(self, drive: int, angle: float, speed: float, torque: float, heat: int, error: int) -> bytes:
        return bytes([drive]) + _pack(self._reply, (angle, speed, torque)) + bytes([heat, error])

    def unpack_reply(self, data: bytes) -> tuple[float, float, float, str | None]:
        """Angle, speed, torque and error. Older drives send six bytes, without an error code."""
        angle, speed, torque = _unpack(self._reply, data[1:6])
        code = data[7] if len(data) == 8 else 0
        return angle, speed, torque, f"{ERRORS.get(code, 'unknown')} error (code {code})" if code else None
