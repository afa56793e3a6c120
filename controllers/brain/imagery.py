"""Tells imagined movement from rest by one frequency at each electrode (Rodriguez-Ugarte et al. 2018)."""

from collections import deque
from collections.abc import Sequence
from typing import Self

import numpy as np
from numpy.typing import ArrayLike, NDArray
from sklearn.preprocessing import StandardScaler
from sklearn.svm import SVC

from ...core.arrays import Array
from ...core.device import Device
from ...core.errors import InputError
from ...signals.blocks import check_count
from .imagery_spectra import ELECTRODES, FREQUENCIES_HZ, ImagerySpectra

SKIPPED_S = 2.0
MU_HZ, MU_ELECTRODES = (8.0, 12.0), ("Cz", "C1", "C2", "C3", "C4")
# Far below any EEG, in V^2/Hz. It keeps the logarithm of a flat channel finite.
LEAST_POWER = 1e-30

Labels = NDArray[np.bool_]


def cued_spectra(eeg: ArrayLike, device: Device, cues: Sequence[tuple[float, float, bool]]) -> tuple[Array, Labels]:
    """The spectra of one run, samples x channels, and for each whether it was imagery.

    A cue is its start and end in seconds, and whether it said to imagine. Its first 2 s are left out.
    """
    stream = ImagerySpectra(device)
    spectra = stream.push(eeg)
    starts, said = np.arange(len(spectra)) * stream.hop_s, np.full(len(spectra), -1)
    for start_s, end_s, imagined in cues:
        said[(starts > start_s + SKIPPED_S - 1e-6) & (starts + stream.epoch_s < end_s + 1e-6)] = bool(imagined)
    return spectra[said >= 0], said[said >= 0] == 1


def erd_pct(spectra: Array, imagined: Labels) -> Array:
    """Electrodes x frequencies: the change of power in imagery, against rest."""
    return np.asarray(100 * (spectra[imagined].mean(axis=0) / spectra[~imagined].mean(axis=0) - 1))


def mu_erd_pct(spectra: Array, imagined: Labels) -> float:
    band = (MU_HZ[0] <= FREQUENCIES_HZ) & (MU_HZ[1] >= FREQUENCIES_HZ)
    return float(erd_pct(spectra, imagined)[np.isin(ELECTRODES, MU_ELECTRODES)][:, band].mean())


class ImagerySelector:
    """Asks for target 0 when `votes` of the last `of` epochs look like imagery."""

    def __init__(self, votes: int = 8, of: int = 10) -> None:
        self._needed = check_count("votes", votes)
        self._votes: deque[bool] = deque(maxlen=check_count("of", of, votes))
        self._svm: SVC | None = None
        self._stream: ImagerySpectra | None = None

    @property
    def frequencies_hz(self) -> dict[str, float]:
        """The one that was chosen for each electrode."""
        self._fitted()
        return dict(zip(ELECTRODES, FREQUENCIES_HZ[self._chosen].tolist(), strict=True))

    def fit(self, spectra: ArrayLike, imagined: ArrayLike) -> Self:
        """Takes what `cued_spectra` gives. Epochs overlap, so test on other runs, never on a shuffled share."""
        power, labels = _checked(spectra), np.asarray(imagined)
        if labels.shape != (len(power),) or set(labels.tolist()) != {False, True}:
            raise InputError(f"imagined needs True or False for each of the {len(power)} epochs, and some of both.")
        labels = labels.astype(bool)
        relative = power / power.mean(axis=0)
        self._chosen = np.abs(relative[labels].mean(axis=0) - relative[~labels].mean(axis=0)).argmax(axis=1)
        scaler = StandardScaler().fit(self._features(power))
        self._centre, self._scale = scaler.mean_, scaler.scale_
        self._svm = SVC().fit(scaler.transform(self._features(power)), labels)
        return self

    def predict(self, spectra: ArrayLike) -> Labels:
        svm = self._fitted()
        return np.asarray(svm.predict((self._features(_checked(spectra)) - self._centre) / self._scale), dtype=bool)

    def reset(self, device: Device) -> None:
        self._fitted()
        self._stream = ImagerySpectra(device)
        self._votes.clear()

    def push(self, eeg: ArrayLike) -> int | None:
        if self._stream is None:
            raise InputError("Call reset(device) on the selector first.")
        spectra, asked = self._stream.push(eeg), False
        if len(spectra):
            # Dead electrodes have the least power of all, which must not pass for imagery.
            for vote in self.predict(spectra) & (spectra.min(axis=(1, 2)) > LEAST_POWER):
                self._votes.append(bool(vote))
                asked |= sum(self._votes) >= self._needed
        return 0 if asked else None

    def _features(self, power: Array) -> Array:
        return np.asarray(np.log(power[:, np.arange(len(ELECTRODES)), self._chosen]))

    def _fitted(self) -> SVC:
        if self._svm is None:
            raise InputError("The selector has not been fitted. Call fit(spectra, imagined) first.")
        return self._svm


def _checked(spectra: ArrayLike) -> Array:
    power, shape = np.asarray(spectra, dtype=float), (len(ELECTRODES), len(FREQUENCIES_HZ))
    if power.shape[1:] != shape or not len(power) or not np.isfinite(power).all():
        raise InputError(
            f"spectra must be finite, and one or more epochs x {shape[0]} x {shape[1]}; got {power.shape}."
        )
    return np.asarray(np.maximum(power, LEAST_POWER))
