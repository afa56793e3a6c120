"""The leaderboard's conditions and measures, and one controller's bouts."""

import math
import time
from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ....core import Controller, Device, ExolimbError, Observation
from ....models import ElectrodeFault
from ....models.tasks.library import load_task
from ...measures import delivered_share, during, effort, jerk_rms, peak_cuff_force_n, tracking_rms_deg
from ...protocols.bout import Env, run_bout

LOAD_KG, SETTLING_S, LEAST_MEASURED_S, STRENGTH_LOST, FAULT = 1.0, 4.0, 6.0, 0.3, "lift-off"
CONDITIONS = ("fresh", "fatigued", "faulty")
# Each task, and the prime mover whose electrode fails in it.
FAILING = {"elbow-curl": "biceps_long", "wrist-flexion": "extensor_carpi_radialis", "drink": "deltoid_anterior"}


class Measure(NamedTuple):
    label: str
    digits: int


MEASURES = {
    "effort_saved_pct": Measure("Effort saved (%)", 1),
    "share_pct": Measure("Robot's share (%)", 1),
    "tracking_rms_deg": Measure("Tracking (deg RMS)", 1),
    "jerk_rms_rad_s3": Measure("Jerk (rad/s³)", 0),
    "cuff_force_n": Measure("Peak cuff force (N)", 0),
    "compute_us": Measure("Compute (µs/step)", 0),
}


class UnfinishedError(Exception):
    """The controller failed, or the wearer gave up."""


class _Timed:
    """Counts processor time, so that other work on the machine does not count against a controller."""

    def __init__(self, controller: Controller) -> None:
        self._controller = controller
        self.seconds: list[float] = []

    def reset(self, device: Device) -> None:
        self._controller.reset(device)

    def step(self, obs: Observation) -> ArrayLike:
        start = time.process_time()
        torque = self._controller.step(obs)
        self.seconds.append(time.process_time() - start)
        return torque


def settings(task: str, condition: str) -> dict[str, Any]:
    """The environment's keywords."""
    period_s = load_task(task).duration_s
    return {
        "task": task,
        "load_kg": LOAD_KG,
        "duration_s": SETTLING_S + math.ceil(LEAST_MEASURED_S / period_s) * period_s,
        "electrode_faults": [ElectrodeFault(FAULT, FAILING[task], start_s=SETTLING_S)] * (condition == "faulty"),
    }


def _measure_bout(env: Env, task: str, condition: str, controller: Controller, seed: int) -> dict[str, float]:
    timed = _Timed(controller)
    try:
        bout = run_bout(env, timed, seed, options={"fatigue": STRENGTH_LOST * (condition == "fatigued")})
    except ExolimbError as error:
        raise UnfinishedError(f"failed in {task}: {error}") from error
    if bout.gave_up:
        raise UnfinishedError(f"wearer gave up in {task}")
    steps = during(bout, SETTLING_S)
    return {
        "effort": effort(bout, steps),
        "share_pct": 100 * delivered_share(bout, steps),
        "tracking_rms_deg": tracking_rms_deg(bout, steps),
        "jerk_rms_rad_s3": jerk_rms(bout, steps),
        "cuff_force_n": peak_cuff_force_n(bout, steps),
        "compute_us": 1e6 * float(np.mean(timed.seconds[steps])),
    }


def run_tasks(envs: Mapping[str, Env], condition: str, controller: Controller, seed: int) -> list[dict[str, float]]:
    """The measures of each task. It stops at the first that is not finished."""
    return [_measure_bout(env, task, condition, controller, seed) for task, env in envs.items()]


def over_tasks(found: list[dict[str, float]], alone: list[dict[str, float]] | None) -> dict[str, float]:
    """The means. Without the transparent robot's bouts there is nothing to tell the effort saved by."""
    means = {name: float(np.mean([one[name] for one in found])) for name in MEASURES if name in found[0]}
    if alone is None:
        return means
    kept = [ours["effort"] / theirs["effort"] for ours, theirs in zip(found, alone, strict=True)]
    return {"effort_saved_pct": float(100 * (1 - np.mean(kept)))} | means
