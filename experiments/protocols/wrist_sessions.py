"""Ten sessions of ten wrist trials, as published."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ...controllers.judges import Epoch, EpochRecorder
from ...core import Controller, ExolimbError, InputError
from ...core.arrays import Array
from .bout import Env, device_of

WRIST = "exolimb/WristTrial-v0"
WRONG_IN_EACH_SESSION, TRIALS_IN_A_SESSION = (5, 6, 4, 5, 4, 6, 5, 6, 4, 5), 10
EPOCH_S = 1.0


@dataclass(frozen=True)
class Sessions:
    epochs: list[Epoch]
    wrong: NDArray[np.bool_]
    session: NDArray[np.int64]

    def pick(self, chosen: NDArray[np.bool_]) -> list[Epoch]:
        return [epoch for epoch, keep in zip(self.epochs, chosen, strict=True) if keep]


def record_trial(env: Env, controller: Controller, seed: int, wrong: bool) -> Epoch:
    """Stops once the epoch is complete: the next trial starts rested, so the return stroke changes nothing."""
    obs, info = env.reset(seed=seed, options={"push": "against" if wrong else "with"})
    controller.reset(device_of(env))
    recorder, pushing = EpochRecorder(device_of(env), EPOCH_S), False
    while (epoch := recorder.add(obs)) is None:
        if info["push_nm"] and not pushing:
            pushing = recorder.mark_push()
        obs, _, terminated, truncated, info = env.step(controller.step(obs))
        if terminated:
            raise ExolimbError(f"A trial ended early. {info['ended']}")
        if truncated:
            raise InputError("The trial ended without a push; push_nm must be above zero.")
    env.get_wrapper_attr("interrupt")()
    return epoch


def record_sessions(env: Env, controller: Controller, seed: int) -> Sessions:
    rng = np.random.default_rng(seed)
    wrong = np.concatenate([rng.permutation(TRIALS_IN_A_SESSION) < count for count in WRONG_IN_EACH_SESSION])
    epochs = [record_trial(env, controller, int(rng.integers(2**31)), label) for label in wrong]
    return Sessions(epochs, wrong, np.arange(len(wrong)) // TRIALS_IN_A_SESSION)


def recognised(said: NDArray[np.bool_], wrong: NDArray[np.bool_]) -> Array:
    """The percentages of wrong pushes and of right ones that were recognised."""
    return np.array([100 * said[wrong].mean(), 100 * (1 - said[~wrong].mean())])


def held_out(make: Callable[[], Any], data: Sessions, wrong: NDArray[np.bool_], sessions: int = 9) -> Array:
    """Each session is judged after training on the `sessions` that follow it, round the clock."""
    said, count = np.zeros(len(wrong), bool), data.session.max() + 1
    for held in range(count):
        seen = (data.session - held - 1) % count < sessions
        said[data.session == held] = make().fit(data.pick(seen), wrong[seen]).predict(data.pick(data.session == held))
    return recognised(said, wrong)
