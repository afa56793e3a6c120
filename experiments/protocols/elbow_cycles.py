"""The elbow cycles of the published compensation study, and its measure of error."""

from collections.abc import Callable
from typing import Any

import numpy as np

from ...core.arrays import Array
from ...core.names import JOINTS
from ...models import MUSCLE_NAMES, Task
from ...models.tasks.library import cycle

ELBOW = "elbow_flexion"
PERIODS_S = {"slow": 5.0, "fast": 1.0}
PEAK_DEG, LOAD_KG = 70.0, 2.0
# With 2 kg the fatigue model settles before it fails, so a bout ends where a volunteer would call it a day (assumed).
EXHAUSTED_AT, LONGEST_BOUT_S = 0.25, 600.0
_BICEPS = MUSCLE_NAMES.index("biceps_long")


def curls(period_s: float, peak_deg: float = PEAK_DEG) -> Task:
    return cycle(f"curls of {period_s:g} s", ELBOW, (0, peak_deg), period_s)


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
