"""Shows the wearer where the robot means to go by tapping the hand that way, and records the reaction."""

import numpy as np

from ...core.arrays import Array, Box, new_box
from ...core.device import Device
from ...core.jit import kernel
from ...core.mechanics.rigid_body import place
from ...core.protocols import Observation
from ..assist.follow import FOLLOWER, build_follower, follow
from ..judges import Epoch, EpochRecorder

# Assumed. The wait lets the arm settle in the cuffs.
TAP_N, TAP_S, EARLIEST_S = 7.0, 0.096, 1.0


@kernel
def _step(box: Box, q: Array, qd: Array, cuff: Array, push: Array, torque: Array) -> None:
    place(box[0].robot, q)
    follow(box[0], qd, cuff, push, torque)


class Tap:
    """A transparent controller that taps once toward each `goal` that it is given."""

    def __init__(self, goal: Array | None = None) -> None:
        self.goal = goal

    def reset(self, device: Device) -> None:
        self._device, self._box, self._recorder = device, new_box(FOLLOWER), EpochRecorder(device)
        build_follower(self._box[0], device)
        self._push = self._no_push = np.zeros(len(device.joints))
        self._steps = self._last_pushing = 0
        self.epoch: Epoch | None = None
        """The reaction, on the step that completes it."""

    def step(self, obs: Observation) -> Array:
        self.epoch, chain, dt = self._recorder.add(obs), self._device.kinematics, self._device.dt
        self._steps += 1
        if self.goal is not None and self._steps * dt >= EARLIEST_S and self._recorder.mark_push():
            way, self.goal = self.goal - chain.grip_position(obs["q"]), None
            self._push = TAP_N * way @ chain.jacobian(obs["q"])[:3] / max(float(np.linalg.norm(way)), 1e-9)
            self._last_pushing = self._steps + round(TAP_S / dt) - 1
        push, torque = self._push if self._steps <= self._last_pushing else self._no_push, np.empty(len(obs["q"]))
        _step(self._box, obs["q"], obs["qd"], obs["cuff"], push, torque)
        return torque
