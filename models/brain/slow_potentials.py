"""Slow cortical potentials that follow the intended velocity of the hand."""

import numpy as np

from ...core.arrays import Array
from ..noise import wander
from ..people.population import factor
from ..people.subject import Subject
from .eeg import EEG_RATE
from .sources import Mind, cortical_dipole, personal_rng

# At a usual speed in a patch's preferred direction. Calibrated so that EEG alone decodes hand velocity with a
# correlation of 0.2 to 0.5 (`exolimb run hybrid-emg-eeg`).
TUNED_V = 6.5e-6
# All assumed. The patches lie over the left premotor, motor and parietal cortex, and have ongoing activity too.
PATCHES, DOWN_DEG, ROUND_DEG, TILT = 12, (10, 55), (35, 155), 0.6
USUAL_SPEED = np.repeat([0.3, 1.2], 3)
ONGOING_V, ONGOING_S, PERSONAL_SPREAD = 1.5e-6, 0.15, 0.15
LEAD_S = 0.12


class SlowPotentials:
    """Each patch of cortex is cosine-tuned to one direction of linear and angular velocity."""

    def __init__(self, subject: Subject) -> None:
        rng = personal_rng(subject, "slow potentials")
        self.dipoles = [
            cortical_dipole(rng, rng.uniform(*DOWN_DEG), rng.uniform(*ROUND_DEG), TILT) for _ in range(PATCHES)
        ]
        preferred = rng.normal(size=(PATCHES, 6))
        preferred /= np.linalg.norm(preferred, axis=1, keepdims=True)
        self._tuning = TUNED_V * factor(rng, PERSONAL_SPREAD) * preferred / USUAL_SPEED
        self._ongoing_v = ONGOING_V * subject.eeg_background

    def start(self, rng: np.random.Generator) -> None:
        self._rng, self._ongoing = rng, rng.standard_normal(PATCHES)

    def sample(self, mind: Mind, count: int) -> Array:
        wander(self._ongoing, self._rng.standard_normal(PATCHES), ONGOING_S, count / EEG_RATE)
        volts: Array = self._tuning @ mind.hand_velocity + self._ongoing_v * self._ongoing
        return volts[None].repeat(count, axis=0)
