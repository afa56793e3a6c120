"""What the wearer means to do: joint angles over time, as piecewise polynomials."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import ArrayLike
from scipy.interpolate import CubicSpline

from ...core.arrays import Array
from ...core.errors import InputError, check_choice, check_range
from ...core.jit import kernel
from ...core.mechanics.rigid_body import MAX_JOINTS
from ...core.names import JOINTS

_TERMS = 6
_MINIMUM_JERK = np.array([0.0, 0.0, 0.0, 10.0, -15.0, 6.0])
MAX_LOAD_KG = 30.0
CHANGE_OVER_S = 1.5


@dataclass(frozen=True, eq=False)
class Task:
    """Build one with `from_waypoints` or `from_samples`. Joints that are not named stay at zero."""

    name: str
    repeat: bool
    load_offset_m: float
    """How far the load sits from the grip toward the thumb."""
    _times: Array = field(repr=False)
    _coefficients: Array = field(repr=False)
    """Pieces x rising powers x joints."""
    _load_kg: Array = field(repr=False)
    """For each piece; NaN leaves it to the environment."""

    @classmethod
    def from_waypoints(
        cls,
        times_s: ArrayLike,
        angles: Mapping[str, ArrayLike],
        *,
        repeat: bool = False,
        name: str = "waypoints",
        load_offset_m: float = 0.0,
    ) -> "Task":
        """Minimum-jerk moves that stop at each waypoint. Angles are in radians; one number holds a joint still."""
        times, postures = _table(times_s, angles, repeat)
        powers = _MINIMUM_JERK / np.diff(times)[:, None] ** np.arange(_TERMS)
        coefficients = powers[:, :, None] * np.diff(postures, axis=0)[:, None, :]
        coefficients[:, 0] = postures[:-1]
        offset = check_range("load_offset_m", load_offset_m, 0, 0.3)
        return cls(name, repeat, offset, times, coefficients, np.full(len(powers), np.nan))

    @classmethod
    def from_samples(
        cls,
        times_s: ArrayLike,
        angles: Mapping[str, ArrayLike],
        *,
        repeat: bool = False,
        name: str = "samples",
    ) -> "Task":
        """A cubic spline through the samples, in radians. It starts and ends at rest."""
        times, postures = _table(times_s, angles, repeat)
        coefficients = np.zeros((len(times) - 1, _TERMS, MAX_JOINTS))
        coefficients[:, :4] = CubicSpline(times, postures, bc_type="clamped").c[::-1].transpose(1, 0, 2)
        return cls(name, repeat, 0.0, times, coefficients, np.full(len(coefficients), np.nan))

    @property
    def duration_s(self) -> float:
        """Of one pass. After it the task repeats, or its last posture is held."""
        return float(self._times[-1])

    def posture(self, time_s: float) -> Array:
        """The intended angles, in the order of JOINTS."""
        intent = np.zeros((3, MAX_JOINTS))
        follow(task_table(self, 0.0), float(time_s), intent)
        return np.array(intent[0])


def _table(times_s: ArrayLike, angles: Mapping[str, ArrayLike], repeat: bool) -> tuple[Array, Array]:
    times = np.array(times_s, dtype=float)
    if times.ndim != 1 or len(times) < 2 or not np.isfinite(times).all() or (np.diff(times) <= 0).any():
        raise InputError("A task needs two or more times, each later than the one before.")
    postures = np.zeros((len(times), MAX_JOINTS))
    for joint, given in angles.items():
        index, values = JOINTS.index(check_choice("joint", joint, JOINTS)), np.asarray(given, dtype=float)
        if values.shape not in ((), times.shape) or not np.isfinite(values).all():
            raise InputError(f"{joint} needs one finite angle, or one for each of the {len(times)} times.")
        postures[:, index] = values
    if repeat and not np.allclose(postures[0], postures[-1], atol=1e-6):
        raise InputError("A task that repeats must end in the posture in which it starts.")
    return times - times[0], postures


def extent(task: Task) -> tuple[Array, Array]:
    """The lowest and highest angle of each joint at the task's points."""
    postures = np.vstack([task._coefficients[:, 0], _end(task)])
    return postures.min(axis=0), postures.max(axis=0)


def _end(task: Task) -> Array:
    return np.asarray((task._times[-1] - task._times[-2]) ** np.arange(_TERMS) @ task._coefficients[-1])


def in_sequence(name: str, stages: Sequence[tuple[Task, int, float]]) -> Task:
    """Each stage is a task, how many passes of it, and the load in kg. The arm moves smoothly between stages."""
    parts: list[tuple[Task, float]] = []
    for task, passes, load_kg in stages:
        start = task._coefficients[0, 0]
        if parts and not np.allclose(_end(parts[-1][0]), start):
            ends = dict(zip(JOINTS, np.column_stack([_end(parts[-1][0]), start]), strict=True))
            parts.append((Task.from_waypoints([0, CHANGE_OVER_S], ends), min(load_kg, parts[-1][1])))
        parts += [(task, check_range("load_kg", load_kg, 0, MAX_LOAD_KG))] * passes
    return Task(
        name,
        False,
        max(task.load_offset_m for task, _ in parts),
        np.cumsum(np.concatenate([[0.0], *(np.diff(task._times) for task, _ in parts)])),
        np.concatenate([task._coefficients for task, _ in parts]),
        np.concatenate([np.full(len(task._load_kg), load_kg) for task, load_kg in parts]),
    )


def coasting(time_s: float, posture: Array, speed: Array) -> Task:
    """The plan to carry on as the arm is going now, for a second."""
    coefficients = np.zeros((1, _TERMS, len(posture)))
    coefficients[0, :2] = posture, speed
    return Task("going along", False, 0.0, np.array([time_s, time_s + 1]), coefficients, np.full(1, np.nan))


def task_table(task: Task, load_kg: float) -> Array:
    """For `follow`: a row of start, load and coefficients for each piece, then one of end time and repeat."""
    table = np.zeros((len(task._times), 2 + _TERMS * MAX_JOINTS))
    table[:, 0] = task._times
    table[:, 1] = [*np.where(np.isnan(task._load_kg), load_kg, task._load_kg), task.repeat]
    table[:-1, 2:] = task._coefficients.reshape(len(table) - 1, -1)
    return table


@kernel
def follow(table: Array, time: float, intent: Array) -> float:
    """Writes position, speed and acceleration into `intent`, and gives the load."""
    low, high = 0, len(table) - 1
    end = table[high, 0]
    if table[high, 1]:
        time %= end
    while high - low > 1:
        middle = (low + high) // 2
        low, high = (middle, high) if table[middle, 0] <= time else (low, middle)
    elapsed, moving = min(time, end) - table[low, 0], time < end
    for j in range(MAX_JOINTS):
        position, speed, acceleration = 0.0, 0.0, 0.0
        for power in range(_TERMS - 1, -1, -1):
            acceleration = acceleration * elapsed + 2.0 * speed
            speed = speed * elapsed + position
            position = position * elapsed + table[low, 2 + power * MAX_JOINTS + j]
        intent[0, j], intent[1, j], intent[2, j] = position, moving * speed, moving * acceleration
    return float(table[low, 1])
