"""Shows the wearer where the robot means to go by tapping the hand that way, and records the reaction."""

import numpy as np

from ...core.arrays import Array
from ...core.device import Device
from ...core.protocols import Observation
from ..judges import Epoch, EpochRecorder
from ..transparent import Transparent

# Assumed. The wait lets the arm settle in the cuffs.
TAP_N, TAP_S, EARLIEST_S = 7.0, 0.096, 1.0


class Tap(Transparent):
    """A transparent controller that taps once toward each `goal` that it is given."""

    def __init__(self, goal: Array | None = None) -> None:
        self.goal = goal

    def reset(self, device: Device) -> None:
        super().reset(device)
        self._device, self._recorder = device, EpochRecorder(device)
        self._steps = self._last_pushing = 0
        self.epoch: Epoch | None = None
        """The reaction, on the step that completes it."""

    def step(self, obs: Observation) -> Array:
        self.epoch, chain, dt = self._recorder.add(obs), self._device.kinematics, self._device.dt
        self._steps += 1
        if self.goal is not None and self._steps * dt >= EARLIEST_S and self._recorder.mark_push():
            way, self.goal = self.goal - chain.grip_position(obs["q"]), None
            self._passed_on = TAP_N * way @ chain.jacobian(obs["q"])[:3] / max(float(np.linalg.norm(way)), 1e-9)
            self._last_pushing = self._steps + round(TAP_S / dt) - 1
        if self._steps > self._last_pushing:
            self._passed_on.fill(0.0)
        return super().step(obs)
