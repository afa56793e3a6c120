"""The wearer looks at an object, and the robot takes their hand to it. After Ivorra et al. (2018)."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from ...core.arrays import Array
from ...core.depth import DepthFrame, moved
from ...core.device import Device
from ...core.errors import NOT_RESET, InputError, check_range
from ...core.protocols import Observation
from ..judges.epochs import Epoch, Judging, check_judge
from .clouds import checked_pose, checked_rows
from .dwell import DwellSelector
from .guide import Guide
from .pose import FEWEST_POINTS, estimate_pose
from .tap import Tap

# Assumed. The last selection stands unasked, so that a poor judge cannot keep the wearer waiting.
HOVER_M, REACH_S, MOST_VETOES = 0.03, 1.5, 2


def point_above(pose: Array, surface: Array) -> Array:
    """Where the hand stops: just over the middle of the object."""
    points = moved(pose, surface[:, :3])
    return np.array([*points[:, :2].mean(axis=0), points[:, 2].max() + HOVER_M])


@dataclass
class Selection:
    time_s: float
    label: int
    pose: Array
    """In the robot's base frame."""
    epoch: Epoch | None = None
    cancelled: bool = False


class GazeReach:
    """One reach in a still scene. `state` is "selecting", "asking", "reaching", then "done" or "out of reach".

    `models` has the surface of each label that can be chosen, as `estimate_pose` takes it. `read_gaze` gives the
    tracker's new samples, as rows of (x / z, y / z) in the camera's frame. With a `judge`, the robot first taps the
    hand toward the object, and starts over if the wearer objects.
    """

    def __init__(
        self,
        frame: DepthFrame,
        camera_to_base: ArrayLike,
        models: Mapping[int, ArrayLike],
        read_gaze: Callable[[], ArrayLike],
        gaze_rate: float,
        judge: Judging | None = None,
    ) -> None:
        self._camera_to_base = checked_pose("camera_to_base", camera_to_base)
        self._models = {key: checked_rows(f"models[{key}]", rows, FEWEST_POINTS, 6) for key, rows in models.items()}
        self._clouds = {label: frame.points(label) for label in models}
        measured = [label for label, cloud in self._clouds.items() if len(cloud) >= FEWEST_POINTS]
        self._boxes = {label: box for label, box in frame.boxes().items() if label in measured}
        self._read_gaze, self._gaze_rate = read_gaze, check_range("gaze_rate", gaze_rate, 10)
        self._judge = check_judge(judge)

    def reset(self, device: Device) -> None:
        self._dt, self._guide, self._tap, self._steps = device.dt, Guide(), Tap(), 0
        self._guide.reset(device)
        self._tap.reset(device)
        self._selector = DwellSelector(self._boxes, self._gaze_rate)
        self.state = "selecting"
        self.selections: list[Selection] = []

    @property
    def moving(self) -> bool:
        return self.state == "reaching"

    def step(self, obs: Observation) -> Array:
        if not hasattr(self, "selections"):
            raise InputError(NOT_RESET)
        self._steps += 1
        gaze = np.asarray(self._read_gaze(), dtype=float).reshape(-1, 2)
        if self.state == "selecting" and (label := self._selector.push(gaze)) is not None:
            self._select(label, obs["q"])
        elif self.state == "asking" and self._tap.epoch:
            self._weigh(self._tap.epoch, obs["q"])
        elif self.state == "reaching" and not self._guide.moving:
            self.state = "done"
        return (self._guide if self.state in ("reaching", "done") else self._tap).step(obs)

    def _select(self, label: int, q: Array) -> None:
        pose = self._camera_to_base @ estimate_pose(self._clouds[label], self._models[label])
        self.selections.append(Selection(self._steps * self._dt, label, pose))
        self._goal = point_above(pose, self._models[label])
        if self._judge and len(self.selections) <= MOST_VETOES:
            self.state, self._tap.goal = "asking", self._goal
        else:
            self._set_off(q)

    def _weigh(self, epoch: Epoch, q: Array) -> None:
        assert self._judge
        latest = self.selections[-1]
        latest.epoch, latest.cancelled = epoch, self._judge.error_probability(epoch) > 0.5
        if latest.cancelled:
            self.state, self._selector = "selecting", DwellSelector(self._boxes, self._gaze_rate)
        else:
            self._set_off(q)

    def _set_off(self, q: Array) -> None:
        if (posture := self._guide.posture(self._goal)) is None:
            self.state = "out of reach"
        else:
            self.state = "reaching"
            self._guide.move(q, posture, REACH_S)
