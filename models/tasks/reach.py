"""A reach planned from faulty perception, and what a push does to that plan. All figures are assumed."""

from dataclasses import dataclass, replace

import numpy as np

from ...core.arrays import Array
from ...core.mechanics.inverse_kinematics import placing_angles
from ...urdf.anthropometry import Body
from ..people.subject import Subject
from .scene import OBJECT_COUNT, Scene, bulge, left_of, plan_detour, route
from .task import Task

REACH_S, EPISODE_S, RETHINK_S = 3.0, 3.648, 0.35
AIM_NOISE_M, MISJUDGED_SHARE, MISJUDGEMENT_SPREAD = 0.006, 0.7, 0.12
NEGLECT_M, NEGLECTED_BEYOND_RAD = 0.07, 0.2
# A second look leaves this share of the error. A push that is welcomed by mistake draws the hand this far.
LEFT_AFTER_LOOKING, MISLED_M = 0.1, 0.035
_TIMES = np.linspace(0, EPISODE_S + 0.4, 82)
_PROGRESS = (1 - np.cos(np.pi * np.minimum(_TIMES / REACH_S, 1))) / 2
_BULGE = bulge(_PROGRESS)


@dataclass(frozen=True)
class Plan:
    """Both in metres to the left: where the hand ends beside the target, and how far it bulges on the way."""

    miss_m: float
    detour_m: float

    def sideways(self) -> Array:
        return np.asarray(self.miss_m * _PROGRESS + self.detour_m * _BULGE)


def arm_angles(body: Body, points: Array, height: float) -> dict[str, Array]:
    return placing_angles(body.upper_arm.length_m, body.forearm.length_m + body.grip_m, points, height)


class Reach:
    """`believed` is the plan that the wearer follows; `attentive` is the one that they would make on a second look."""

    def __init__(
        self, subject: Subject, body: Body, scene: Scene, rng: np.random.Generator, prism_m: float | None = None
    ) -> None:
        """With `prism_m`, an experimenter shifts the view by that much and names the posts, so no deficit applies."""
        self.scene, self._body = scene, body
        self.target = int(rng.integers(OBJECT_COUNT))
        self._goal = goal = scene.objects[self.target]
        self.left = left_of(goal - scene.home)
        aim = AIM_NOISE_M * float(np.clip(rng.normal(), -2.5, 2.5))
        misjudged = (
            subject.misjudgement_m * (rng.random() < MISJUDGED_SHARE) * (1 + MISJUDGEMENT_SPREAD * rng.uniform(-1, 1))
        )
        neglecting, overlooking = rng.random() < abs(subject.neglect), rng.random() < subject.inattention

        def neglected(place: Array) -> bool:
            x, y = place - scene.home
            return bool(neglecting and np.sign(subject.neglect) * np.arctan2(y, x) > NEGLECTED_BEYOND_RAD)

        miss = aim + misjudged - NEGLECT_M * np.sign(subject.neglect) * neglected(goal)
        seen = scene.obstacles[[not (overlooking or neglected(post)) for post in scene.obstacles]]
        if prism_m is not None:
            miss, seen = aim + prism_m, scene.obstacles
        self.believed = Plan(miss, plan_detour(scene, goal, miss, seen))
        miss = aim + LEFT_AFTER_LOOKING * (miss - aim)
        self.attentive = Plan(miss, plan_detour(scene, goal, miss, scene.obstacles))
        self._sideways = self.believed.sideways()

    def task(self) -> Task:
        points = route(self.scene, self._goal, _PROGRESS, 0.0, 0.0) + self._sideways[:, None] * self.left
        return Task.from_samples(_TIMES, arm_angles(self._body, points, self.scene.height), name="reach")

    def correction_m(self, time_s: float) -> float:
        """The largest leftward gap that lies ahead between the two plans."""
        gaps = (self.attentive.sideways() - self.believed.sideways())[min(time_s, REACH_S) <= _TIMES]
        return float(gaps[np.argmax(np.abs(gaps))])

    def welcome(self, time_s: float, push: Array) -> None:
        """The wearer looks the way that they are pushed, and either sees what they missed or is led astray."""
        leftward = float(push[:2] @ self.left / np.linalg.norm(push))
        if leftward * self.correction_m(time_s) > 0:
            self.believed = self.attentive
        else:
            self.believed = replace(self.believed, miss_m=self.believed.miss_m + MISLED_M * leftward)
        share = np.clip((_TIMES - time_s) / RETHINK_S, 0, 1)
        self._sideways += share**2 * (3 - 2 * share) * (self.believed.sideways() - self._sideways)
