"""The steady-state response of the visual cortex to flickering lights. Nothing is ever rendered."""

from collections.abc import Sequence

import numpy as np

from ...core.arrays import Array
from ...core.errors import InputError, check_choice, check_range
from ..people.population import factor
from ..people.subject import Subject
from .eeg import EEG_RATE
from .sources import Mind, cortical_dipole, personal_rng

# At 30 Hz. Calibrated to a mean SNR of 2.0 at TP9 and TP10 for green-blue at 30 and 35 Hz (`exolimb run ssvep`).
AMPLITUDE_V = 3.85e-6
# The order of the colours in each band is from Floriano et al. (2018). The sizes are assumed, as is all below.
BANDS_HZ = (15, 25, 30, 40, 55, 60)
COLOUR_GAINS = {
    "white": (0.7, 0.7, 0.7, 0.7, 1.0, 1.0),
    "green-red": (1.0, 1.0, 0.8, 0.8, 0.6, 0.6),
    "green-blue": (0.8, 0.8, 1.0, 1.0, 0.7, 0.7),
}
# The response falls as 1/f above this.
FLAT_BELOW_HZ = 15.0
SECOND_HARMONIC, UNATTENDED_SHARE, PERSONAL_SPREAD, BUILD_UP_S = 0.35, 0.1, 0.2, 0.15
# Degrees down from Cz and round to the left, and strength: the primary visual cortex, and the lateral areas.
PLACES = {(80, 180): 1.0, (80, 125): 0.5, (80, -125): 0.5}
_STRENGTHS = np.array(list(PLACES.values()))


class FlickerResponse:
    """All the lights flicker all the time. The one that is looked at evokes far more than the others."""

    def __init__(self, subject: Subject, lights_hz: Sequence[float], colour: str = "green-blue") -> None:
        self._lights = [check_range("A flicker frequency in Hz", hz, 5, BANDS_HZ[-1]) for hz in lights_hz]
        gains = np.interp(self._lights, BANDS_HZ, COLOUR_GAINS[check_choice("colour", colour, COLOUR_GAINS)])
        rng = personal_rng(subject, "flicker")
        self.dipoles = [cortical_dipole(rng, *place) for place in PLACES]
        size = AMPLITUDE_V * factor(rng, PERSONAL_SPREAD) * gains * 30 / np.maximum(self._lights, FLAT_BELOW_HZ)
        self._volts = np.outer([1, SECOND_HARMONIC], size)
        self._turn = 2 * np.pi * np.outer([1, 2], self._lights).ravel() / EEG_RATE
        self._shares = {
            attended: np.where(np.equal(self._lights, attended or 0), 1.0, UNATTENDED_SHARE)
            for attended in (None, *self._lights)
        }

    def start(self, rng: np.random.Generator) -> None:
        self._phase = rng.uniform(0, 2 * np.pi, len(self._turn))
        self._share, self._samples = self._shares[None].copy(), 0

    def sample(self, mind: Mind, count: int) -> Array:
        if mind.attended_hz not in self._shares:
            raise InputError(f"No light flickers at {mind.attended_hz!r} Hz; there are {self._lights}.")
        self._share += (self._shares[mind.attended_hz] - self._share) * count / (BUILD_UP_S * EEG_RATE + count)
        angles = np.arange(self._samples, self._samples + count)[:, None] * self._turn + self._phase
        self._samples += count
        wave: Array = np.sin(angles) @ (self._volts * self._share).ravel()
        return np.asarray(wave[:, None] * _STRENGTHS)
