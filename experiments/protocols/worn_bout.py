"""A worn seven-joint bout with light work, a step to heavy work, rest, and work again."""

from contextlib import closing

from ...models import Subject
from ...models.tasks.library import TASKS, hold
from ...models.tasks.task import in_sequence
from .bout import WORN, Env, open_env
from .loads import load_for_effort

ASSIST = 0.3
LIGHT_EFFORT, HEAVY_EFFORT = 0.11, 0.22
# Spans in seconds, each of whole curls.
PHASES = {"light": (4.0, 20.0), "heavy": (24.0, 40.0), "tired": (124.0, 140.0), "rested": (184.0, 200.0)}


def worn_bout_env(subject: Subject) -> closing[Env]:
    light, heavy = (load_for_effort(subject, effort) for effort in (LIGHT_EFFORT, HEAVY_EFFORT))
    curl = TASKS["elbow-curl"]
    task = in_sequence(
        "work and rest", [(curl, 5, light), (curl, 30, heavy), (hold("rest"), 40, 0.0), (curl, 5, light)]
    )
    return open_env(WORN, subject=subject, task=task, duration_s=task.duration_s)
