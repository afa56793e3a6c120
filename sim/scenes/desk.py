"""The worn rig at a desk with a depth camera. The robot leads the arm, and the hand touches nothing."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from ...core.arrays import Array
from ...core.depth import DepthFrame, pose_of
from ...core.names import JOINTS
from ...core.protocols import Reading
from ...models.people.subject import Subject, true_body
from ...models.tasks.desk import DESK_TOP_M, HOME, MARKER, Thing, draw_mount
from ...models.tasks.reach import arm_angles
from ...models.tasks.scene import REFERENCE_ARM_M
from ...models.tasks.task import Task, coasting
from ..rig import Rig
from ..simulator import Simulator
from .camera import DepthCamera

REPLAN_EVERY_STEPS = 4


class Desk(Simulator):
    """The wearer holds still until `lamp` first shows that the robot moves, and goes along with it from then on.

    Their plan never holds the goal, only the robot's present posture and speed. They keep the wrist straight.
    """

    def __init__(self, subject: Subject, rng: np.random.Generator, **rig: Any) -> None:
        body = true_body(subject)
        self.scale = (body.upper_arm.length_m + body.forearm.length_m + body.grip_m) / REFERENCE_ARM_M
        self.home = self.scale * HOME
        holding = Task.from_waypoints([0, 1], arm_angles(body, self.home[:2], self.home[2]), name="holding still")
        super().__init__(Rig(subject=subject, task=holding, **rig))
        self.camera = DepthCamera(draw_mount(rng, self.scale), self.scale * DESK_TOP_M)
        self._free = [JOINTS.index(name) for name in self.device.joints]
        self._followed = np.eye(len(JOINTS))[:, self._free] * [[not name.startswith("wrist")] for name in JOINTS]
        self.lamp = self._led = False
        self._steps = 0

    @property
    def time_s(self) -> float:
        return self._steps * self._rig.dt

    @property
    def hand(self) -> Array:
        """Where the wearer's hand truly is."""
        return self._parts[1].chain.grip_position(self._state[2 * len(self._free) :: 2])

    def photograph_marker(self, rng: np.random.Generator) -> DepthFrame:
        """With a ball fixed at the robot's grip, which has label 0."""
        grip = self.device.kinematics.grip_position(self._state[: 2 * len(self._free) : 2])
        return self.camera.capture([Thing(MARKER, pose_of(np.eye(3), grip))], rng)

    def reset(self, rng: np.random.Generator, options: Mapping[str, Any]) -> Reading:
        self.lamp, self._led, self._steps = False, False, 0
        self.assign(self._rig.task)
        return super().reset(rng, options)

    def step(self, torque: Array) -> Reading:
        reading = super().step(torque)
        self._steps += 1
        self._led |= self.lamp
        if self._led and self._steps % REPLAN_EVERY_STEPS == 0:
            self.assign(coasting(self.time_s, self._followed @ reading.obs["q"], self._followed @ reading.obs["qd"]))
        return reading

    def close(self) -> None:
        super().close()
        self.camera.close()
