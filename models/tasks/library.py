"""The built-in tasks, and a user's trajectory from a file."""

import os
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import TypeAlias

import numpy as np

from ...core.errors import InputError, check_choice
from ...core.files import FilePath
from ...core.names import JOINTS
from .task import Task

TaskChoice: TypeAlias = Task | FilePath


def cycle(
    name: str,
    joint: str,
    span_deg: tuple[float, float],
    period_s: float,
    held_deg: Mapping[str, float] | None = None,
    load_offset_m: float = 0.0,
) -> Task:
    """One joint goes there and back while others hold a posture."""
    angles = {other: np.radians(angle) for other, angle in (held_deg or {}).items()}
    angles[joint] = np.radians([*span_deg, span_deg[0]])
    times = [0, period_s / 2, period_s]
    return Task.from_waypoints(times, angles, repeat=True, name=name, load_offset_m=load_offset_m)


def hold(name: str, duration_s: float = 1.0, **angles_deg: float) -> Task:
    angles = {joint: np.radians(angle) for joint, angle in angles_deg.items()}
    return Task.from_waypoints([0, duration_s], angles, repeat=True, name=name)


def tour(name: str, stops: Sequence[tuple[float, Sequence[float]]]) -> Task:
    """Each stop is the time taken to get there and the seven angles in degrees. It starts from the last."""
    postures = np.radians([stops[-1][1], *(angles for _, angles in stops)])
    times = np.cumsum([0.0, *(seconds for seconds, _ in stops)])
    return Task.from_waypoints(times, dict(zip(JOINTS, postures.T, strict=True)), repeat=True, name=name)


_BENT = {"elbow_flexion": 90.0}
_CUP, _MOUTH, _SIP = (15, 12, 5, 65, 0, -10, 0), (48, 8, 38, 122, 10, 5, 5), (54, 12, 38, 122, 40, 12, 12)
_HOME = (5, 8, 10, 80, 20, 0, 0)
_TARGETS = ((60, 10, 10, 30, 40, -10, -8), (40, 40, -20, 35, 30, -15, 0), (75, 5, 35, 45, 50, -20, -5))

TASKS = {
    task.name: task
    for task in (
        cycle("elbow-curl", "elbow_flexion", (0, 90), 4.0),
        hold("elbow-hold", elbow_flexion=90),
        cycle("shoulder-flexion", "shoulder_flexion", (0, 70), 4.0, {"elbow_flexion": 15}),
        cycle("shoulder-abduction", "shoulder_abduction", (0, 90), 5.0, {"elbow_flexion": 15}),
        cycle("shoulder-rotation", "shoulder_rotation", (-35, 35), 4.0, _BENT | {"shoulder_abduction": 35}),
        cycle("elbow-flexion", "elbow_flexion", (10, 120), 4.0),
        cycle("forearm-pronation", "forearm_pronation", (0, 65), 4.0, _BENT, load_offset_m=0.06),
        cycle("wrist-flexion", "wrist_flexion", (-35, 35), 3.0, _BENT | {"forearm_pronation": 65}),
        cycle("wrist-deviation", "wrist_deviation", (-22, 14), 3.0, _BENT),
        tour("drink", [(2.0, _MOUTH), (0.8, _SIP), (0.6, _SIP), (0.8, _MOUTH), (2.0, _CUP), (0.8, _CUP)]),
        tour("reach", [stop for at in _TARGETS for stop in ((1.4, at), (0.3, at), (1.4, _HOME), (0.3, _HOME))]),
    )
}


def load_task(choice: TaskChoice) -> Task:
    if isinstance(choice, Task):
        return choice
    if not isinstance(choice, str | os.PathLike):
        raise InputError(f"task must be a name, a file or a Task, got {choice!r}.")
    if isinstance(choice, str) and (choice in TASKS or not (Path(choice).suffix or Path(choice).exists())):
        return TASKS[check_choice("task", choice, TASKS)]
    return _read_trajectory(choice)


def _read_trajectory(path: FilePath) -> Task:
    from ...recordings import read
    from .opensim import is_opensim, joint_angles

    recording = read(path)
    if any(name.endswith("_moment") for name in recording.channels):
        raise InputError(f"{path} holds joint moments. A task needs angles, as from inverse kinematics.")
    from_opensim, angles = is_opensim(recording.channels), {}
    for name, unit, values in zip(recording.channels, recording.units, recording.data.T, strict=True):
        joint = name if from_opensim else check_choice(f"joint in {path}:", name, JOINTS)
        if unit in ("deg", "rad"):
            angles[joint] = np.radians(values) if unit == "deg" else values
        elif not from_opensim:
            raise InputError(f"{path}: name the unit of {joint}, as '{joint} (deg)' or '{joint} (rad)'.")
    if from_opensim and not (angles := angles and joint_angles(angles)):
        raise InputError(f"{path}: the unit of the angles is not stated. Add inDegrees=yes or inDegrees=no above.")
    closed = all(abs(values[0] - values[-1]) < 1e-6 for values in angles.values())
    times = np.arange(len(recording.data)) / recording.rate
    return Task.from_samples(times, angles, repeat=closed, name=Path(path).stem)
