"""The robot follows the wearer without helping."""

import numpy as np

from ..core.arrays import Array, Box, new_box
from ..core.device import Device, check_device
from ..core.errors import NOT_RESET, InputError
from ..core.jit import kernel
from ..core.mechanics.rigid_body import place
from ..core.protocols import Observation
from .assist.follow import FOLLOWER, build_follower, follow


@kernel
def _step(box: Box, q: Array, qd: Array, cuff: Array, push: Array, torque: Array) -> None:
    place(box[0].robot, q)
    follow(box[0], qd, cuff, push, torque)


class Transparent:
    """Cancels the robot's weight and friction, and yields to the force in the cuffs. Needs no calibration."""

    def reset(self, device: Device) -> None:
        check_device(device)
        self._box = new_box(FOLLOWER)
        self._passed_on: Array = np.zeros(len(device.joints))
        build_follower(self._box[0], device)

    def step(self, obs: Observation) -> Array:
        if not hasattr(self, "_box"):
            raise InputError(NOT_RESET)
        torque = np.empty(len(self._passed_on))
        _step(self._box, obs["q"], obs["qd"], obs["cuff"], self._passed_on, torque)
        return torque
