"""PerceptionAssist-v0 as two choices in each reach."""

from typing import Any

import gymnasium as gym
import numpy as np
from gymnasium import spaces
from numpy.typing import ArrayLike, NDArray

from ...controllers.perception.situation import Situation, Watcher
from ...core.errors import InputError

DIRECTIONS = (0.0, 1.0, -1.0)
DISTANCE_M, BOUND = 0.05, 4.0
View = NDArray[np.float32]


class Taps(gym.Wrapper[Any, Any, Any, Any]):
    """The agent chooses no tap (0), a tap to the left (1) or one to the right (2): before the posts, and at the end.

    It observes whether this is the second choice, the reach's direction in rad, and how far the nearest post and the
    nearest object lie to the left, in units of 5 cm. A step's reward is the sum of those that it spans.
    """

    env: gym.Env[Any, Any]

    def __init__(self, env: gym.Env[Any, Any]) -> None:
        super().__init__(env)
        self.action_space = spaces.Discrete(len(DIRECTIONS))
        self.observation_space = spaces.Box(-BOUND, BOUND, (4,), np.float32)
        self._situation: Situation | None = None

    def reset(self, *, seed: int | None = None, options: dict[str, Any] | None = None) -> tuple[View, dict[str, Any]]:
        self._watcher = Watcher()
        self._watcher.see(self.env.reset(seed=seed, options=options)[0])
        view, _, _, _, info = self._until_next_choice(np.zeros(3))
        return view, info

    def step(self, action: int) -> tuple[View, float, bool, bool, dict[str, Any]]:
        if self._situation is None:
            raise InputError("Call reset() to start a reach before step().")
        if action not in self.action_space:
            raise InputError(f"The action must be 0 (no tap), 1 (left) or 2 (right), got {action!r}.")
        return self._until_next_choice(DIRECTIONS[action] * self._situation.left)

    def _until_next_choice(self, force: ArrayLike) -> tuple[View, float, bool, bool, dict[str, Any]]:
        total, ended, self._situation = 0.0, False, None
        while not (ended or self._situation):
            obs, reward, ended, _, info = self.env.step(force)
            total, force, self._situation = total + float(reward), np.zeros(3), self._watcher.see(obs)
        view = np.zeros(4, np.float32)
        if now := self._situation:
            nearest = now.objects[np.argmin(np.abs(now.objects))]
            view[:] = now.moment == "late", now.bearing, now.post / DISTANCE_M, nearest / DISTANCE_M
        return np.clip(view, -BOUND, BOUND), total, ended, False, info
