"""A wearer who makes no movement of their own, and lets the robot lead the arm."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from ...core.arrays import Array
from ...core.errors import check_choice
from ...core.names import JOINTS
from ...core.protocols import Reading
from ...models.brain.sources import Source
from ...models.tasks.task import Task
from ..rig import Rig
from .cortex import CortexSimulator

# Assumed. The wearer keeps to the resting posture until moved this far, and has given way fully at twice that.
FIRM_RAD = 0.15


class LedArm(CortexSimulator):
    """The wearer still bears the arm's weight, and weighs each push that they feel against what they `want`."""

    def __init__(self, rig: Rig, source: Source, render_mode: str | None = None) -> None:
        super().__init__(rig, source, render_mode)
        self._start["wearer"]["wish_is_given"] = True
        self._held = self._rest = rig.task.posture(0)
        self._wanted: Array | None = None

    def want(self, posture: Mapping[str, float] | None) -> None:
        """Where the wearer would like the arm taken, in rad by joint. With None they want it left alone."""
        self._wanted = None
        if posture is not None:
            goal = self._rest.copy()
            for name, angle in posture.items():
                goal[JOINTS.index(check_choice("free joint", name, self._arm.joints))] = angle
            self._wanted = self._arm.grip_position(goal[self._free])
        self._wish()

    def reset(self, rng: np.random.Generator, options: Mapping[str, Any]) -> Reading:
        self._wanted = None
        self._hold(self._rest)
        return super().reset(rng, options)

    def step(self, torque: Array) -> Reading:
        reading = super().step(torque)
        assert reading.truth is not None
        gap = reading.truth["arm_q"] - self._rest
        yielded = min(1.0, max(map(abs, gap.tolist())) / FIRM_RAD - 1)
        if yielded > 0 or self._held is not self._rest:
            self._hold(self._rest + yielded * gap if yielded > 0 else self._rest)
            self._wish()
        return reading

    def _hold(self, posture: Array) -> None:
        self._held = posture
        self.assign(Task.from_waypoints([0, 1], {JOINTS[j]: posture[j] for j in np.flatnonzero(posture)}))

    def _wish(self) -> None:
        wish = 0.0 if self._wanted is None else self._wanted - self._arm.grip_position(self._held[self._free])
        self._world["wearer"]["appraisal"]["wish"] = wish
