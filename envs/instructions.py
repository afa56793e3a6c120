"""A task as an instruction to a wearer on hardware."""

import numpy as np

from ..core.instruction import Instruction
from ..core.names import JOINTS
from ..models.tasks.task import Task

PATH_STEP_S = 0.04


def instruct(task: Task, load_kg: float, text: str | None = None, error_rate: float = 0.0) -> Instruction:
    times = np.linspace(0, task.duration_s, max(2, round(task.duration_s / PATH_STEP_S) + 1))
    path = dict(zip(JOINTS, np.array([task.posture(time) for time in times]).T, strict=True))
    if text is None:
        spans = {name: np.degrees([angles.min(), angles.max()]).round() + 0.0 for name, angles in path.items()}
        parts = [
            f"{name.replace('_', ' ')} " + (f"from {low:g} to {high:g} deg" if high > low else f"at {low:g} deg")
            for name, (low, high) in spans.items()
            if low or high
        ]
        repeats = task.repeat and any(high > low for low, high in spans.values())
        text = f"{task.name}: {', '.join(parts) or 'arm hanging'}" + (f", every {task.duration_s:g} s" * repeats) + "."
    return Instruction(
        text=f"Hold {load_kg:g} kg. {text}" if load_kg else f"Hand empty. {text}",
        load_kg=load_kg,
        times_s=tuple(times.tolist()),
        angles={name: tuple(angles.tolist()) for name, angles in path.items()},
        repeat=task.repeat,
        error_rate=error_rate,
    )
