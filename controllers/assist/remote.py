"""The remote law: the estimated torque moves a virtual forearm, which the robot's elbow tracks."""

import numpy as np
import scipy

from ...core.arrays import Array, Box, layout, new_box
from ...core.device import Device
from ...core.errors import InputError
from ...core.jit import kernel
from ...core.mechanics.rigid_body import place
from ...core.protocols import Observation
from .follow import FOLLOWER, build_follower, carry_itself

# About a forearm holding 2 kg. Its gravity is linearised, so that scaling the EMG scales the motion.
INERTIA_KG_M2, DAMPING_NM_S, STIFFNESS_NM = 0.33, 2.7, 7.2
# Assumed: the servo's natural frequency, rad/s. It is critically damped.
SERVO_RATE = 20.0

_REMOTE = layout(follower=FOLLOWER, lower=float, upper=float, started=np.bool_, angle=float, speed=float, qdd=1)


def virtual_angle(torque: Array, dt: float) -> Array:
    """The virtual forearm's response from rest, along the first axis and without its stops."""
    damping, stiffness = DAMPING_NM_S * dt / INERTIA_KG_M2, STIFFNESS_NM * dt * dt / INERTIA_KG_M2
    poles = [1, damping + stiffness - 2, 1 - damping]
    return np.asarray(scipy.signal.lfilter([dt * dt / INERTIA_KG_M2], poles, torque, axis=0))


@kernel
def _step(box: Box, pulls: Array, q: Array, qd: Array, torque: Array) -> None:
    law = box[0]
    dt, estimate = law.follower.dt, 0.0
    if not law.started:
        law.started, law.angle = True, q[0]
    for c in range(pulls.shape[1]):
        estimate += pulls[0, c]
    acceleration = (estimate - DAMPING_NM_S * law.speed - STIFFNESS_NM * law.angle) / INERTIA_KG_M2
    law.speed += acceleration * dt
    law.angle += law.speed * dt
    if not law.lower < law.angle < law.upper:
        law.angle, law.speed, acceleration = min(max(law.angle, law.lower), law.upper), 0.0, 0.0
    law.qdd[0] = acceleration + 2.0 * SERVO_RATE * (law.speed - qd[0]) + SERVO_RATE**2 * (law.angle - q[0])
    place(law.follower.robot, q)
    carry_itself(law.follower, qd, law.qdd, torque)


class RemoteLaw:
    def __init__(self, device: Device) -> None:
        if device.joints != ("elbow_flexion",):
            raise InputError(f"A robot that nobody wears must have only elbow_flexion, got {', '.join(device.joints)}.")
        self._box = new_box(_REMOTE)
        build_follower(self._box[0]["follower"], device)
        self._box["lower"], self._box["upper"] = device.limits.lower, device.limits.upper

    def step(self, pulls: Array, obs: Observation) -> Array:
        torque = np.empty(1)
        _step(self._box, pulls, obs["q"], obs["qd"], torque)
        return torque
