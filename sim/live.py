"""A simulator that is never reset: its wearer takes up one task after another, as a real one would."""

import numpy as np

from ..core.arrays import Array
from ..core.protocols import Observation
from ..models.brain.appraisal import expect_errors
from ..models.tasks.task import Task, task_table
from .physics import PHYSICS_DT
from .rig import Rig
from .simulator import Simulator
from .world import REPORT_SIZE, report


class LiveSimulator(Simulator):
    """The wearer is the one that `Simulator` gives for this rig and seed. The drives act twice in each of its steps."""

    def __init__(self, rig: Rig, seed: int, same_noise: bool) -> None:
        super().__init__(rig)
        self._same_noise = same_noise
        self._substeps = range(round(rig.dt / 2 / PHYSICS_DT))
        self.first = self.reset(np.random.default_rng(seed), {}).obs
        self._first = self._box.copy()[0]
        self._held_back: Observation = {}

    @property
    def intended_posture(self) -> Array:
        return np.array(self._world["wearer"]["intent"][0])

    def begin(self, task: Task, load_kg: float, error_rate: float = 0.0) -> None:
        """The arm stays where it is. The muscles are rested; with `same_noise`, their noise starts over."""
        wearer = self._world["wearer"]
        for name in ("steps", "struggle_s", "fatigue", "drive", "emg"):
            wearer[name] = self._first["wearer"][name]
        expect_errors(wearer["appraisal"], error_rate)
        self._task = task_table(task, load_kg)
        if self._same_noise:
            self._world["normals"] = self._first["normals"]

    def half_step(self, torque: Array) -> Observation:
        if not self._held_back:
            obs = self.step(torque).obs
            for key in ("emg", "eeg"):
                obs[key], self._held_back[key] = np.split(obs[key], 2)
            return obs
        self._world["drives"]["command"][: len(torque)] = torque
        self._move()
        out, obs, self._held_back = np.zeros(REPORT_SIZE), self._held_back, {}
        report(self._box, self._task, self._noise, out)
        return obs | {name: out[part] for name, part in self._sensed.items()} | {"cuff": out[self._cuff].reshape(-1, 6)}
