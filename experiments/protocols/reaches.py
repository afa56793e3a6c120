"""Runs a policy through reaches at the table, and the baselines that are not controllers."""

from collections.abc import Callable, Iterable
from typing import Any

import numpy as np

from ...controllers.judges import Epoch
from ...controllers.perception.situation import MOMENTS_S, PUSH_S
from ...core.arrays import Array
from ...core.protocols import Observation
from .bout import Env

PERCEPTION = "exolimb/PerceptionAssist-v0"
OUTCOMES = ("success", "collided", "pushes", "wrong_pushes", "needed_help")


def never(obs: Observation, info: dict[str, Any]) -> Array:
    return np.zeros(3)


class Oracle:
    """Reads the ground truth, and pushes exactly when and where the wearer needs it."""

    def __init__(self) -> None:
        self._push = np.zeros(3)

    def __call__(self, obs: Observation, info: dict[str, Any]) -> Array:
        correction = info["truth"]["correction"]
        if not any(0 <= info["time_s"] - moment < PUSH_S for moment in MOMENTS_S.values()):
            self._push = np.zeros(3)
        elif correction.any() and not self._push.any():
            self._push = correction / np.linalg.norm(correction)
        return self._push


class CoinFlip:
    """A judge that knows nothing."""

    def __init__(self, seed: int) -> None:
        self._rng = np.random.default_rng(seed)

    def error_probability(self, epoch: Epoch) -> float:
        return float(self._rng.integers(2))


def run_reaches(
    env: Env, policy: Any, seeds: Iterable[int], watch: Callable[[dict[str, Any]], Any] | None = None
) -> dict[str, Array]:
    """`policy` has `reset`, `act` and perhaps `learn`, and sees no `info`; or it is a function of obs and info."""
    rows = []
    for seed in seeds:
        (obs, info), ended, total = env.reset(seed=seed), False, 0.0
        if not callable(policy):
            policy.reset()
        while not ended:
            obs, reward, ended, _, info = env.step(policy(obs, info) if callable(policy) else policy.act(obs))
            total += float(reward)
            if hasattr(policy, "learn"):
                policy.learn(reward)
            if watch:
                watch(info)
        rows.append([*(info["truth"][name] for name in OUTCOMES), total])
    return dict(zip((*OUTCOMES, "reward"), np.array(rows, dtype=float).T, strict=True))
