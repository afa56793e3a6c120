"""Limits on torque, torque rate, speed and range, applied in front of every back end."""

from dataclasses import dataclass, fields

import numpy as np
from numpy.typing import ArrayLike

from .arrays import Array, Box, layout, new_box
from .errors import InputError
from .jit import kernel
from .mechanics.rigid_body import MAX_JOINTS
from .mechanics.vectors import clip

# Assumed. The allowed speed falls toward each end of the range, so that one rule guards both.
APPROACH_PER_S = 15.0
FADE_SHARE_OF_SPEED = 0.25
BRAKE_SHARE_OF_TORQUE = 0.25

_LIMITER = layout(
    **dict.fromkeys(("torque", "rise", "speed", "lower", "upper", "last"), MAX_JOINTS),
)


@dataclass(frozen=True, eq=False)
class Limits:
    """One value for each joint: N m, N m/s, rad/s, rad and rad."""

    torque: Array
    torque_rate: Array
    speed: Array
    lower: Array
    upper: Array

    def __post_init__(self) -> None:
        for field in fields(self):
            values = np.array(getattr(self, field.name), dtype=float)
            if values.shape != np.shape(self.torque) or values.ndim != 1 or not np.isfinite(values).all():
                raise InputError(f"limits.{field.name} needs one finite number for each joint, got {values}.")
            if field.name not in ("lower", "upper") and (values <= 0).any():
                raise InputError(f"limits.{field.name} must be above zero, got {values}.")
            object.__setattr__(self, field.name, values)
        if (self.lower >= self.upper).any():
            raise InputError(f"limits.lower {self.lower} must be below limits.upper {self.upper}.")


def tighten(own: Limits, asked: Limits) -> Limits:
    """The stricter of the two: a user's limits can never widen the device's."""
    if not isinstance(asked, Limits) or asked.torque.shape != own.torque.shape:
        raise InputError(f"limits must be a Limits for {len(own.torque)} joint(s), got {asked!r}.")
    ceilings = {
        name: np.minimum(getattr(own, name), getattr(asked, name))
        for name in ("torque", "torque_rate", "speed", "upper")
    }
    return Limits(lower=np.maximum(own.lower, asked.lower), **ceilings)


@kernel
def _ceiling(limit: float, top_speed: float, distance: float, speed: float) -> float:
    """The most torque allowed in one direction; negative where the joint has to be braked."""
    # However far a joint is beyond its range, it is not driven back faster than the top speed.
    headroom = (clip(APPROACH_PER_S * distance, -top_speed, top_speed) - speed) / top_speed
    if headroom >= 0.0:
        return limit * min(1.0, headroom / FADE_SHARE_OF_SPEED)
    return limit * max(-1.0, BRAKE_SHARE_OF_TORQUE * headroom / FADE_SHARE_OF_SPEED)


@kernel
def _limit(box: Box, wanted: Array, q: Array, qd: Array, push: float, allowed: Array) -> int:
    """Gives the number of joints that were limited, or -1 for a torque that is not finite."""
    for j in range(len(wanted)):
        if not np.isfinite(wanted[j]):
            return -1
    limiter, limited = box[0], 0
    for j in range(len(wanted)):
        high = _ceiling(limiter.torque[j], limiter.speed[j], limiter.upper[j] - q[j], qd[j])
        low = -_ceiling(limiter.torque[j], limiter.speed[j], q[j] - limiter.lower[j], -qd[j])
        last, rise = limiter.last[j], limiter.rise[j]
        torque = clip(wanted[j] + push, last - rise, last + rise)
        # Cutting torque for speed or range cannot wait for the rate limit; building up a brake does.
        torque = clip(torque, min(low, max(last, 0.0) + rise), max(high, min(last, 0.0) - rise))
        limited += torque != wanted[j] + push
        allowed[j] = limiter.last[j] = torque
    return limited


class SafetyLimiter:
    def __init__(self, limits: Limits, joints: tuple[str, ...], dt: float) -> None:
        self._joints = joints
        self._shape = (len(joints),)
        self._box = new_box(_LIMITER)
        self._state = self._box[0]
        for name in ("torque", "speed", "lower", "upper"):
            self._state[name][: len(joints)] = getattr(limits, name)
        self._state["rise"][: len(joints)] = limits.torque_rate * dt

    def reset(self, holding_torque: Array) -> None:
        limit = self._state["torque"][: len(self._joints)]
        self._state["last"][: len(self._joints)] = np.clip(holding_torque, -limit, limit)

    def apply(self, action: ArrayLike, q: Array, qd: Array, push: float = 0.0) -> tuple[Array, bool]:
        """The torque to send, and whether it differs from action + push. A refused action changes nothing."""
        try:
            wanted = np.array(action, dtype=float)
        except (TypeError, ValueError):
            raise InputError(f"The action must be torques in N m, got {action!r}.") from None
        if wanted.shape != self._shape:
            raise InputError(
                f"The action must have shape {self._shape}, one torque for each of "
                f"{', '.join(self._joints)}; got shape {wanted.shape}."
            )
        allowed = np.empty(self._shape)
        limited = _limit(self._box, wanted, q, qd, push, allowed)
        if limited < 0:
            bad = [
                f"{name} is {value}" for name, value in zip(self._joints, wanted, strict=True) if not np.isfinite(value)
            ]
            raise InputError(f"The action must be finite, but {', '.join(bad)}.")
        return allowed, limited > 0
