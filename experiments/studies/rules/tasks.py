"""The movements of the W-EXOS and SUEFUL-6 experiments."""

import numpy as np

from ....core import JOINTS
from ....models import Task
from ....models.tasks.library import TASKS, cycle, tour

# Assumed: the source gives no angles or paces. The elbow is bent and the palm faces down.
_PALM_DOWN = (0, 0, 0, 90, 65)
EXTENSION_WITH_RADIAL = tour(
    "wrist extension with radial deviation", [(1.5, (*_PALM_DOWN, -35, 14)), (1.5, (*_PALM_DOWN, 0, 0))]
)
_LOCKED_ROTATION_DEG = 30
COMBINED = tour(
    "shoulder, elbow and wrist together",
    [(2.0, (55, 25, _LOCKED_ROTATION_DEG, 90, 50, -25, 10)), (2.0, (10, 8, _LOCKED_ROTATION_DEG, 40, 0, 0, 0))],
)
CURL = cycle("elbow curl", "elbow_flexion", (0, 90), 4.0, {"shoulder_rotation": _LOCKED_ROTATION_DEG})


def _without_rotation(task: Task) -> Task:
    times = np.linspace(0, task.duration_s, round(task.duration_s / 0.05) + 1)
    angles = dict(zip(JOINTS, np.array([task.posture(time) for time in times]).T, strict=True))
    angles["shoulder_rotation"] = np.radians(_LOCKED_ROTATION_DEG)
    return Task.from_samples(times, angles, repeat=True, name=task.name)


DRINK = _without_rotation(TASKS["drink"])
