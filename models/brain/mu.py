"""The sensorimotor mu rhythm, which an imagined movement suppresses."""

import numpy as np
from scipy import signal

from ...core.arrays import Array
from ...core.errors import check_range
from ...signals import Filter
from ..noise import wander
from ..people.population import factor
from ..people.subject import Subject
from .eeg import EEG_RATE
from .sources import Mind, cortical_dipole, personal_rng

# Assumed: the share of power that imagery takes from the source opposite the arm. It gives a mu ERD near -35% over the
# five central electrodes.
SUPPRESSION = 0.64
# All assumed. Degrees down from Cz and round to the left, and each source's part in the suppression.
PLACES = {(34, 95): 1.0, (5, 180): 0.8, (34, -95): 0.6}
BAND_HZ, RMS_V = (8.0, 12.0), 6e-6
# The rhythm waxes and wanes whatever the person does, by this much in log amplitude.
WAXING, WAXING_S = 0.2, 5.0
PERSONAL_SPREAD, MOST_SUPPRESSION, RESPONSE_S = 0.2, 0.95, 0.4
DRAWN_AHEAD = 600


class MuRhythm:
    """`depth` scales the suppression: 0 is a person in whom imagery shows nothing, and practice raises it."""

    def __init__(self, subject: Subject, depth: float = 1.0) -> None:
        rng = personal_rng(subject, "mu")
        self.dipoles = [cortical_dipole(rng, *place) for place in PLACES]
        lost = SUPPRESSION * check_range("depth", depth, 0) * factor(rng, PERSONAL_SPREAD)
        self._drop = 1 - np.sqrt(1 - np.minimum(lost * np.array(list(PLACES.values())), MOST_SUPPRESSION))
        self._sos = signal.butter(2, BAND_HZ, "bandpass", fs=EEG_RATE, output="sos")
        noise_gain = np.linalg.norm(signal.sosfilt(self._sos, signal.unit_impulse(DRAWN_AHEAD)))
        self._volts = RMS_V * subject.eeg_background * factor(rng, PERSONAL_SPREAD) / noise_gain

    def start(self, rng: np.random.Generator) -> None:
        self._rng, self._filter = rng, Filter(self._sos, len(PLACES))
        self._filter.push(rng.standard_normal((DRAWN_AHEAD, len(PLACES))))
        self._ahead, self._waxing, self._imagery = np.zeros((0, len(PLACES))), rng.standard_normal(1), 0.0

    def sample(self, mind: Mind, count: int) -> Array:
        if len(self._ahead) < count:
            white = self._rng.standard_normal((max(DRAWN_AHEAD, count), len(PLACES)))
            self._ahead = np.vstack([self._ahead, self._volts * self._filter.push(white)])
        rhythm, self._ahead = self._ahead[:count], self._ahead[count:]
        dt = count / EEG_RATE
        wander(self._waxing, self._rng.standard_normal(1), WAXING_S, dt)
        self._imagery += (mind.imagining - self._imagery) * dt / (RESPONSE_S + dt)
        return np.asarray(rhythm * (np.exp(WAXING * self._waxing[0]) * (1 - self._imagery * self._drop)))
