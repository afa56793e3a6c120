"""The wearer: body, muscles, fatigue, motor control and EMG."""

from .body.anatomy import MUSCLES as _MUSCLES
from .electrode_fault import ElectrodeFault
from .people.population import another_day
from .people.store import load_subject, save_subject
from .people.subject import MuscleTraits, Subject
from .tasks.task import Task

MUSCLE_NAMES = tuple(_MUSCLES)

__all__ = [
    "MUSCLE_NAMES",
    "ElectrodeFault",
    "MuscleTraits",
    "Subject",
    "Task",
    "another_day",
    "load_subject",
    "save_subject",
]
