"""Has the simulated wearer follow the prompts."""

from typing import TYPE_CHECKING

import numpy as np

from ..core.arrays import Array
from ..core.errors import check_range
from ..core.instruction import Prompt
from ..core.names import JOINTS
from ..models.tasks.task import MAX_LOAD_KG, Task

if TYPE_CHECKING:
    from ..sim.live import LiveSimulator

SHORTEST_MOVE_S, MOVING_SHARE = 0.5, 0.75


def move(start: Array, end: Array, seconds: float) -> Task:
    return Task.from_waypoints([0, seconds], dict(zip(JOINTS, np.column_stack([start, end]), strict=True)))


def obey(simulator: "LiveSimulator", prompt: Prompt) -> None:
    asked, here = prompt.instruction, simulator.intended_posture
    load_kg = check_range("load_kg", asked.load_kg, 0, MAX_LOAD_KG)
    if prompt.phase == "rest":
        simulator.begin(move(here, here, SHORTEST_MOVE_S), 0.0)
    elif prompt.phase == "ready":
        start = np.array([asked.angles.get(name, (0.0,))[0] for name in JOINTS])
        simulator.begin(move(here, start, max(SHORTEST_MOVE_S, MOVING_SHARE * prompt.within_s)), load_kg)
    else:
        simulator.begin(Task.from_samples(asked.times_s, asked.angles, repeat=asked.repeat), load_kg, asked.error_rate)
