"""The elbow cycles of the published compensation study, and its measure of error."""

from collections.abc import Callable
from contextlib import closing
from typing import Any

import numpy as np

from ...core.arrays import Array
from ...core.names import JOINTS
from ...models import MUSCLE_NAMES, Subject, Task
from ...models.tasks.library import cycle
from .bout import REMOTE, Env, open_env

ELBOW = "elbow_flexion"
PERIODS_S = {"slow": 5.0, "fast": 1.0}
PEAK_DEG, LOAD_KG = 70.0, 2.0
# With 2 kg the fatigue model settles before it fails. A bout ends when the biceps has lost this share of its strength,
# which raises its RMS by the quarter that was published for volunteers who worked until they gave up.
EXHAUSTED_AT, LONGEST_BOUT_S = 0.2, 600.0
_BICEPS = MUSCLE_NAMES.index("biceps_long")


def curls(period_s: float, peak_deg: float = PEAK_DEG) -> Task:
    return cycle(f"curls of {period_s:g} s", ELBOW, (0, peak_deg), period_s)


def remote_env(subject: Subject, **settings: Any) -> closing[Env]:
    """The person's other joints are supported."""
    return open_env(REMOTE, subject=subject, joints=[ELBOW], **({"load_kg": LOAD_KG, "eeg_channels": 0} | settings))


def exhausted_after_a_cycle(period_s: float) -> Callable[[dict[str, Any]], bool]:
    """Stands for the wearer saying that they have had enough. Nothing but the bout's length depends on it."""

    def ended(info: dict[str, Any]) -> bool:
        return bool(info["truth"]["fatigue"][_BICEPS] >= EXHAUSTED_AT and info["time_s"] % period_s < 0.02)

    return ended


def wearer_elbow(signals: dict[str, Array]) -> Array:
    return signals["wearer_q"][:, JOINTS.index(ELBOW)]


def peak_errors_deg(robot: Array, wearer: Array, dt: float, period_s: float) -> Array:
    """For each whole cycle, the robot's peak angle less the wearer's. Positive is overshoot."""
    steps = round(period_s / dt)
    cycles = len(robot) // steps
    robot_peak, wearer_peak = (angle[: cycles * steps].reshape(cycles, steps).max(axis=1) for angle in (robot, wearer))
    return np.asarray(np.degrees(robot_peak - wearer_peak))
