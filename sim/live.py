"""A simulator that is never reset: its wearer takes up one task after another, as a real one would."""

import numpy as np

from ..core.arrays import Array
from ..core.protocols import Reading
from ..models.tasks.task import Task, task_table
from .rig import Rig
from .simulator import Simulator


class LiveSimulator(Simulator):
    def __init__(self, rig: Rig, seed: int) -> None:
        super().__init__(rig)
        self._seed = seed
        self.first: Reading = self.reset(np.random.default_rng(seed), {})
        self._rested = self._box.copy()[0]["wearer"]

    @property
    def intended_posture(self) -> Array:
        return np.array(self._world["wearer"]["intent"][0])

    def begin(self, task: Task, load_kg: float) -> None:
        """The arm stays where it is. The wearer is rested, and has the same muscle noise each time."""
        wearer = self._world["wearer"]
        wearer["steps"], wearer["struggle_s"] = 0, 0.0
        wearer["fatigue"], wearer["emg"]["slow"] = self._rested["fatigue"], self._rested["emg"]["slow"]
        self._task, self._rng = task_table(task, load_kg), np.random.default_rng([self._seed, 1])
