"""Learns from reward alone which pushes one wearer welcomes: a Bayesian linear bandit for each moment."""

from typing import Self

import numpy as np

from ...core.arrays import Array
from ...core.errors import InputError, check_range
from ...core.files import FilePath
from ...core.stored import Stored, read_stored, write_stored
from .situation import DIRECTIONS, MOMENTS_S, Situation, TimedPushes

FORMAT, VERSION = "exolimb-policy", 1
# Bumps over the sideways distance to a post or an object, and over the direction of the reach.
DISTANCES_M = {"early": np.linspace(-0.06, 0.09, 7), "late": np.linspace(-0.03, 0.15, 7)}
BEARINGS_RAD = np.array([-0.58, 0.0, 0.58])
# Prior spreads of reward: for a distance alone, with the push's direction, and with the side of the table as well.
PRIOR_SD, REWARD_SD = (0.4, 0.3, 0.25), 0.6
# An untried push is presumed unwelcome, but is tried while it might well be welcome.
PRESUMED_REWARD, OPTIMISM, REWARD_DELAY_STEPS = -0.2, 1.3, 9
FEATURE_COUNT = 7 * (3 + 2 * len(BEARINGS_RAD))


def _bumps(value: float, centres: Array) -> Array:
    spacing = centres[1] - centres[0]
    bumps = np.exp(-(((np.clip(value, centres[0], centres[-1]) - centres) / (0.8 * spacing)) ** 2))
    return np.asarray(bumps / np.linalg.norm(bumps))


def features(situation: Situation, direction: float) -> Array:
    """Early: how far the post lies behind the push. Late: how far the next object lies ahead of it."""
    centres = DISTANCES_M[situation.moment]
    ahead = direction * situation.objects
    distance = (
        -direction * situation.post if situation.moment == "early" else ahead[ahead > centres[0]].min(initial=1.0)
    )
    near = _bumps(distance, centres)
    one_way = np.outer([direction > 0, direction < 0], near).ravel()
    by_side = np.outer(_bumps(situation.bearing, BEARINGS_RAD), one_way).ravel()
    return np.concatenate([spread * part for spread, part in zip(PRIOR_SD, (near, one_way, by_side), strict=True)])


class _Tried(Stored):
    features: tuple[float, ...]
    reward: float


class _Experience(Stored):
    pushes: dict[str, list[_Tried]]


class PushLearner(TimedPushes):
    """Call `reset` before each reach, `act` at each step, and `learn` with each step's reward.

    With `exploring` off, it gives only the pushes that it expects to be welcome, and stops learning.
    """

    def __init__(self) -> None:
        self.exploring = True
        self._tried: dict[str, list[_Tried]] = {moment: [] for moment in MOMENTS_S}
        self._precision = {moment: np.eye(FEATURE_COUNT) for moment in MOMENTS_S}
        self._evidence = {moment: np.zeros(FEATURE_COUNT) for moment in MOMENTS_S}
        super().__init__()

    def reset(self) -> None:
        super().reset()
        self._waiting: tuple[str, Array] | None = None
        self._rewards: list[float] = []

    def learn(self, reward: float) -> None:
        if self._waiting is None:
            return
        self._rewards.append(check_range("reward", reward, -1e6, 1e6))
        if len(self._rewards) == REWARD_DELAY_STEPS:
            self._remember(self._waiting[0], _Tried(features=self._waiting[1].tolist(), reward=sum(self._rewards)))
            self._waiting = None

    def save(self, path: FilePath) -> None:
        write_stored(_Experience(pushes=self._tried), path, FORMAT, VERSION)

    @classmethod
    def load(cls, path: FilePath) -> Self:
        """It comes back with `exploring` off. Turn that on to go on learning."""
        learner = cls()
        learner.exploring = False
        for moment, pushes in read_stored(_Experience, path, FORMAT, VERSION).pushes.items():
            for tried in pushes:
                if moment not in MOMENTS_S or len(tried.features) != FEATURE_COUNT:
                    raise InputError(f"{path} is damaged: a push at {moment!r} has {len(tried.features)} features.")
                learner._remember(moment, tried)
        return learner

    def _remember(self, moment: str, tried: _Tried) -> None:
        self._tried[moment].append(tried)
        self._precision[moment] += np.outer(tried.features, tried.features) / REWARD_SD**2
        self._evidence[moment] += np.multiply(tried.features, tried.reward - PRESUMED_REWARD) / REWARD_SD**2

    def _choose(self, situation: Situation) -> float:
        options = np.array([features(situation, direction) for direction in DIRECTIONS])
        solved = np.linalg.solve(self._precision[situation.moment], options.T).T
        value = PRESUMED_REWARD + solved @ self._evidence[situation.moment]
        if self.exploring:
            value += OPTIMISM * np.sqrt(np.sum(solved * options, axis=1))
        best = int(np.argmax(value))
        if value[best] <= 0:
            return 0.0
        if self.exploring:
            self._waiting, self._rewards = (situation.moment, options[best]), []
        return DIRECTIONS[best]
