"""Runs one episode and keeps what happened."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import closing, contextmanager
from dataclasses import dataclass
from typing import Any

import gymnasium as gym
import numpy as np

from ...core.arrays import Array
from ...core.device import Device
from ...core.errors import FAILURES, ControllerError, ExolimbError, Terminated, describe
from ...core.protocols import Controller, Observation
from ...core.trial import Trial
from .row_log import RowLog

Env = gym.Env[Observation, Any]
WORN, REMOTE = "exolimb/PowerAssist-v0", "exolimb/RemoteElbow-v0"


@dataclass(frozen=True)
class Bout:
    """Row k of every array is what the controller saw, or what was true, before its k-th action."""

    device: Device
    signals: dict[str, Array]
    truth: dict[str, Array]
    gave_up: bool

    @property
    def time(self) -> Array:
        return np.arange(len(self.signals["q"]), dtype=float) * self.device.dt

    @property
    def emg(self) -> Array:
        return self.signals["emg"].reshape(-1, len(self.device.emg_channels))

    def as_trial(self, kind: str) -> Trial:
        """Only what a lab has: the signals, and the weight that it handed over."""
        return Trial(kind, self.device, self.signals, self.truth["load_kg"])


def open_env(env_id: str, **settings: Any) -> closing[Env]:
    """For a `with` block. Gymnasium's checker is left to the tests."""
    return closing(gym.make(env_id, disable_env_checker=True, **settings))


def device_of(env: Env) -> Device:
    device: Device = env.get_wrapper_attr("device")
    return device


@contextmanager
def blaming_controller(method: str) -> Iterator[None]:
    try:
        yield
    except (ExolimbError, Terminated):
        raise
    except FAILURES as error:
        raise _blame(method, error) from error


def _blame(method: str, error: BaseException) -> ControllerError:
    return ControllerError(f"The controller's {method}() raised {describe(error)}")


def run_bout(
    env: Env,
    controller: Controller,
    seed: int,
    *,
    options: dict[str, Any] | None = None,
    until: Callable[[dict[str, Any]], bool] | None = None,
    kept_truth: Sequence[str] | None = None,
) -> Bout:
    """Runs to the episode's end, or until `until(info)`, which is called after every step.

    Ground truth takes more memory than the signals, so a long bout names the part that it needs in `kept_truth`.
    """
    obs, info = env.reset(seed=seed, options=options)
    with blaming_controller("reset"):
        controller.reset(device_of(env))
    seen, truths = RowLog(), RowLog(kept_truth)
    while True:
        seen.append(obs)
        truths.append(info.get("truth", {}))
        try:
            action = controller.step(obs)
        except Terminated:
            raise
        except FAILURES as error:
            raise _blame("step", error) from error
        obs, _, terminated, truncated, info = env.step(action)
        if (until and until(info)) or terminated or truncated:
            return Bout(device_of(env), seen.finish(), truths.finish(), terminated)
