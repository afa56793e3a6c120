"""Carries the hand to a point on a minimum-jerk path, and holds it there. The gains are assumed."""

import numpy as np

from ...core.arrays import Array, Box, layout, new_box
from ...core.device import Device
from ...core.errors import InputError
from ...core.jit import kernel
from ...core.mechanics.inverse_kinematics import placing_indices, posture_at, pronation_along
from ...core.mechanics.minimum_jerk import minimum_jerk
from ...core.mechanics.rigid_body import MAX_JOINTS, cuff_torque, place
from ...core.protocols import Observation
from ..assist.follow import FOLLOWER, build_follower, carry_itself

# The servo's natural frequency falls with a longer step, whose delay would make it ring.
FASTEST_RAD_S, RADIANS_PER_STEP, DAMPING_RATIO = 30.0, 0.2, 0.8
CUFF_SMOOTHING_S, SETTLING_S, LIMIT_MARGIN_RAD = 0.02, 0.15, 0.1

_GUIDE = layout(
    follower=FOLLOWER,
    **dict.fromkeys(("frequency", "elapsed_s", "duration_s"), float),
    **dict.fromkeys(("start", "end", "speed", "acceleration", "resisted"), MAX_JOINTS),
)


@kernel
def _step(box: Box, q: Array, qd: Array, cuff: Array, torque: Array) -> None:
    guide = box[0]
    follower, w = guide.follower, guide.frequency
    guide.elapsed_s += follower.dt
    done, speed, acceleration = minimum_jerk(guide.elapsed_s, guide.duration_s)
    for j in range(len(q)):
        way = guide.end[j] - guide.start[j]
        error = guide.start[j] + way * done - q[j]
        guide.speed[j], guide.acceleration[j] = way * speed, way * acceleration
        guide.acceleration[j] += w * w * error + 2 * DAMPING_RATIO * w * (guide.speed[j] - qd[j])
    place(follower.robot, q)
    carry_itself(follower, guide.speed, guide.acceleration, torque)
    cuff_torque(follower.robot, cuff, follower.frames[: follower.cuffs], follower.felt)
    for j in range(len(q)):
        # Meeting the wearer's force holds even a light wrist, which no stable position gain would.
        guide.resisted[j] -= np.expm1(-follower.dt / CUFF_SMOOTHING_S) * (follower.felt[j] - guide.resisted[j])
        torque[j] -= guide.resisted[j]


class Guide:
    """A controller that holds its first posture until it is told to move."""

    def reset(self, device: Device) -> None:
        placing_indices(device.kinematics)
        if not device.worn:
            raise InputError("The hand can be guided only in a worn exoskeleton.")
        self._device, self._box = device, new_box(_GUIDE)
        self._state = self._box[0]
        build_follower(self._state["follower"], device)
        self._state["frequency"] = min(FASTEST_RAD_S, RADIANS_PER_STEP / device.dt)
        self._end: Array | None = None
        self._steps_left = 0

    @property
    def moving(self) -> bool:
        return self._steps_left > 0

    def posture(self, point: Array, axis: Array | None = None) -> Array | None:
        """None if the point is out of reach. A free forearm turns the thumb toward `axis`, as far as it can."""
        chain, limits = self._device.kinematics, self._device.limits
        if (q := posture_at(chain, point)) is None:
            return None
        if axis is not None and {"forearm_pronation", "wrist_flexion"} <= set(chain.joints):
            j = chain.joints.index("forearm_pronation")
            span = limits.lower[j] + LIMIT_MARGIN_RAD, limits.upper[j] - LIMIT_MARGIN_RAD
            q[j] = np.clip(pronation_along(chain, q, axis), *span)
        return q if ((limits.lower <= q) & (q <= limits.upper)).all() else None

    def move(self, q: Array, end: Array, duration_s: float) -> None:
        """Call at rest. The first move starts from `q`, and each later one where the last ended."""
        self._state["start"][: len(q)] = q if self._end is None else self._end
        self._state["end"][: len(q)] = self._end = end
        self._state["elapsed_s"], self._state["duration_s"] = 0.0, duration_s
        self._steps_left = round((duration_s + SETTLING_S) / self._device.dt)

    def step(self, obs: Observation) -> Array:
        if self._end is None:
            self.move(obs["q"], obs["q"].copy(), self._device.dt)
            self._steps_left = 0
        self._steps_left -= 1
        torque = np.empty(len(obs["q"]))
        _step(self._box, obs["q"], obs["qd"], obs["cuff"], torque)
        return torque
