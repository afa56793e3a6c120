"""The simulator with one more source in its EEG, for brain-computer interfaces."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from ...core.arrays import Array
from ...core.errors import InputError
from ...core.names import JOINTS
from ...core.protocols import Reading
from ...models.brain.slow_potentials import LEAD_S
from ...models.brain.sources import Mind, Source, scalp_field
from ...models.tasks.task import follow
from ..rig import Rig
from ..simulator import Simulator


class CortexSimulator(Simulator):
    """A protocol sets `mind` as an experimenter would instruct a person. All but the EEG is as without the source."""

    def __init__(self, rig: Rig, source: Source, render_mode: str | None = None) -> None:
        if not rig.eeg_channels or rig.wearer == "absent":
            raise InputError("An EEG source needs a wearer with at least one EEG channel.")
        super().__init__(rig, render_mode)
        self.mind = Mind()
        self._source, self._source_field = source, scalp_field(source.dipoles, rig.eeg_channels)
        self._arm = self._parts[1].chain
        self._free = np.array([JOINTS.index(name) for name in self._arm.joints])
        self._planned, self._steps_taken = np.zeros((3, len(JOINTS))), 0

    def reset(self, rng: np.random.Generator, options: Mapping[str, Any]) -> Reading:
        reading = super().reset(rng, options)
        self.mind, self._steps_taken = Mind(), 0
        # Spawning draws nothing from the generator, so the rest of the episode keeps its noise.
        self._source.start(rng.spawn(1)[0])
        return self._with_source(reading)

    def step(self, torque: Array) -> Reading:
        self._steps_taken += 1
        return self._with_source(super().step(torque))

    def _with_source(self, reading: Reading) -> Reading:
        follow(self._task, self._steps_taken * self._rig.dt + LEAD_S, self._planned)
        if np.count_nonzero(self._planned[1]):
            q, qd = self._planned[:2, self._free]
            self.mind.hand_velocity = self._arm.jacobian(q) @ qd
        else:
            self.mind.hand_velocity = np.zeros(6)
        eeg = reading.obs["eeg"]
        eeg += self._source.sample(self.mind, len(eeg)) @ self._source_field
        return reading
