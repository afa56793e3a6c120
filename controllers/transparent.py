"""The robot follows the wearer without helping."""

import numpy as np

from ..core.arrays import Array, Box, new_box
from ..core.device import Device
from ..core.jit import kernel
from ..core.mechanics.rigid_body import place
from ..core.protocols import Observation
from .assist.follow import FOLLOWER, build_follower, follow


@kernel
def _step(box: Box, q: Array, qd: Array, cuff: Array, torque: Array) -> None:
    follower = box[0]
    place(follower.robot, q)
    follow(follower, qd, cuff, follower.still, torque)


class Transparent:
    """Cancels the robot's weight and friction, and yields to the force in the cuffs. Needs no calibration."""

    def reset(self, device: Device) -> None:
        self._box = new_box(FOLLOWER)
        self._joints = len(device.joints)
        build_follower(self._box[0], device)

    def step(self, obs: Observation) -> Array:
        torque = np.empty(self._joints)
        _step(self._box, obs["q"], obs["qd"], obs["cuff"], torque)
        return torque
