"""The wearer at the desk chooses with the eyes, or steers with the wrist."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from ...core.arrays import Array
from ...core.depth import moved
from ...core.mechanics.inverse_kinematics import PLACING_JOINTS
from ...core.montage import DEFAULT_EEG_CHANNELS
from ...core.names import JOINTS
from ...core.protocols import Reading
from ...models.body.strength import joint_strength
from ...models.brain.gaze import GAZE_RATE, tracked_gaze
from ...models.people.subject import Subject
from ...models.tasks.operating import Operator
from .desk import Desk

LOOKING_S = 20.0
WRIST_CHANNELS = ("flexor_carpi_radialis", "extensor_carpi_radialis")
_WRIST = JOINTS.index("wrist_flexion")


class GazeDesk(Desk):
    """Reset options: "things" on the desk, and the index of the "wanted" one."""

    def __init__(self, subject: Subject, rng: np.random.Generator) -> None:
        super().__init__(subject, rng, joints=PLACING_JOINTS, eeg_channels=DEFAULT_EEG_CHANNELS)
        self._start["wearer"]["wish_is_given"] = True
        self.gaze, self._samples_read = np.empty((0, 2)), 0

    def reset(self, rng: np.random.Generator, options: Mapping[str, Any]) -> Reading:
        rest = dict(options)
        things, wanted = rest.pop("things", ()), rest.pop("wanted", 0)
        eyes = np.random.default_rng(rng.integers(2**63))
        reading = super().reset(rng, rest)
        self.gaze, self._samples_read = np.empty((0, 2)), 0
        if things:
            into_camera = np.asarray(np.linalg.inv(self.camera.pose), float)
            seen = moved(into_camera, np.array([thing.centre for thing in things]))
            self.gaze = tracked_gaze(seen[:, :2] / seen[:, 2:], wanted, LOOKING_S, eyes)
            top = things[wanted].centre + np.array([0, 0, things[wanted].solid.size_m[2] / 2])
            self._world["wearer"]["appraisal"]["wish"] = top - self.home
        return reading

    def read_gaze(self) -> Array:
        """The eye tracker's samples since the last call."""
        start, self._samples_read = self._samples_read, int(self.time_s * GAZE_RATE)
        return self.gaze[start : self._samples_read]


class GraspDesk(Desk):
    """Reset options: the "thing" to line the hand up with, or the "cues" of a calibration, as (time, meaning)."""

    def __init__(self, subject: Subject, rng: np.random.Generator) -> None:
        joints = (*PLACING_JOINTS, "forearm_pronation", "wrist_flexion")
        super().__init__(subject, rng, joints=joints, emg_channels=WRIST_CHANNELS)
        self._flexing_nm, self._extending_nm = np.abs(joint_strength(self._start["wearer"]["muscles"])[:, _WRIST])
        self._expected_push = self._world["wearer"]["control"]["push"]

    def reset(self, rng: np.random.Generator, options: Mapping[str, Any]) -> Reading:
        rest = dict(options)
        self._thing, cues = rest.pop("thing", None), rest.pop("cues", ())
        self.operator = Operator(np.random.default_rng(rng.integers(2**63)), cues)
        return super().reset(rng, rest)

    def step(self, torque: Array) -> Reading:
        if self._thing and self.operator.ready(self.time_s):
            self.operator.decide(self.time_s, self._thing.centre[1] - self.hand[1])
        effort = self.operator.effort(self.time_s, self.lamp)
        # A plan holds only postures. To press on the held cuff is to command a torque against its expected push.
        self._expected_push[_WRIST] = -effort * (self._flexing_nm if effort > 0 else self._extending_nm)
        return super().step(torque)
