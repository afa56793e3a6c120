"""Reads a reach from the agent's observations, at the two moments when a push can do most good."""

from dataclasses import dataclass

import numpy as np

from ...core.arrays import Array
from ...core.protocols import Observation

# Just before the posts, and as the hand settles. They are far enough apart for both pushes to be judged.
MOMENTS_S = {"early": 0.95, "late": 2.58}
PUSH_S, DIRECTIONS = 0.08, (1.0, -1.0)


@dataclass(frozen=True)
class Situation:
    """Sideways distances are in metres and positive to the left, across the line from the start to the hand."""

    moment: str
    left: Array
    bearing: float
    objects: Array
    """How far each object lies to the left of where the hand is heading."""
    post: float
    """How far the nearest post lies to the left of the straight way to the likeliest object."""


def _bearings(places: Array) -> Array:
    return np.asarray(np.arctan2(places[..., 1], places[..., 0]))


class Watcher:
    """Averages the camera's frames over the reach, and reports each moment once."""

    def __init__(self) -> None:
        self._frames: list[Array] = []
        self._pending = dict(MOMENTS_S)

    def see(self, obs: Observation) -> Situation | None:
        if not self._frames:
            self._start = obs["hand"][:2]
        self._frames.append(np.vstack([obs["objects"], obs["obstacles"]]))
        moment = next((name for name, time in self._pending.items() if obs["time"][0] >= time), None)
        if moment is None:
            return None
        del self._pending[moment]
        objects, posts = np.split(np.mean(self._frames, axis=0) - self._start, [len(obs["objects"])])
        bearing = float(_bearings(obs["hand"][:2] - self._start))
        gaps = (_bearings(objects) - bearing) * np.linalg.norm(objects, axis=1)
        way = float(_bearings(objects[np.argmin(np.abs(gaps))]))
        beside = np.sin(_bearings(posts) - way) * np.linalg.norm(posts, axis=1)
        across = way if moment == "early" else bearing
        left = np.array([-np.sin(across), np.cos(across), 0.0])
        return Situation(moment, left, across, gaps, float(beside[np.argmin(np.abs(beside))]))


class TimedPushes:
    """A policy that may give a short sideways push at each moment. Subclasses choose: 1 left, -1 right, 0 none."""

    def __init__(self) -> None:
        self.reset()

    def reset(self) -> None:
        """Call at the start of every reach."""
        self._watcher, self._push, self._until_s = Watcher(), np.zeros(3), 0.0

    def act(self, obs: Observation) -> Array:
        time = float(obs["time"][0])
        if situation := self._watcher.see(obs):
            self._push, self._until_s = self._choose(situation) * situation.left, time + PUSH_S
        return np.asarray(self._push * (time < self._until_s), dtype=np.float32)

    def _choose(self, situation: Situation) -> float:
        raise NotImplementedError
