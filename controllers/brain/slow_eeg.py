"""The slow EEG from which Kiguchi and Hayashi estimate the hand's motion."""

from collections.abc import Sequence

import numpy as np
from scipy import signal

from ...core.arrays import Array
from ...core.device import Device
from ...core.errors import InputError
from ...core.trial import Trial
from ...signals import Filter
from .windows import columns

BAND_HZ, MEAN_S, PICKED = (0.3, 4.0), 0.2, 40
# Arm motion lies near the lower edge of the band, where a causal filter advances the phase. So the filter is of the
# first order, and the mean is taken this long ago. Tuned on subjects 0-2.
DELAY_S = 0.3


def _band_pass(device: Device, channels: int) -> Filter:
    return Filter(signal.butter(1, BAND_HZ, "bandpass", fs=device.eeg_rate, output="sos"), channels)


def least_alike(gram: Array, count: int) -> list[int]:
    """Picks channels one by one, each with the least sum of absolute cosines to those picked; the first, to all."""
    norms = np.sqrt(np.diag(gram))
    cosines = np.abs(gram / np.outer(norms, norms))
    picked = [int(cosines.sum(axis=1).argmin())]
    while len(picked) < count:
        likeness = cosines[:, picked].sum(axis=1)
        likeness[picked] = np.inf
        picked.append(int(likeness.argmin()))
    return picked


class SlowEeg:
    """The mean over 200 ms of the 40 `channels` that were least alike in the trials."""

    def __init__(self, trials: Sequence[Trial]) -> None:
        device = trials[0].device
        count = len(device.eeg_channels)
        recorded = [trial.signals["eeg"].reshape(-1, count) for trial in trials] if count else []
        alive = np.flatnonzero(np.all([np.ptp(eeg, axis=0) != 0 for eeg in recorded], axis=0) & (count > 0))
        if len(alive) < PICKED:
            raise InputError(f"The estimator needs {PICKED} or more live EEG channels, but there are {len(alive)}.")
        slow = (_band_pass(device, len(alive)).push(eeg[:, alive]) for eeg in recorded)
        gram = np.sum([one.T @ one for one in slow], axis=0)
        self.channels = tuple(device.eeg_channels[alive[index]] for index in least_alike(gram, PICKED))
        self.reset(device)

    def reset(self, device: Device) -> None:
        self._columns = columns(self.channels, device.eeg_channels, "The estimator")
        self._filter, self._window = _band_pass(device, PICKED), round(MEAN_S * device.eeg_rate)
        self._recent = np.zeros((self._window + round(DELAY_S * device.eeg_rate), PICKED))

    def push(self, eeg: Array) -> Array:
        """From steps x samples x recorded channels, the features at the end of each step."""
        ends = np.arange(1, len(eeg) + 1) * eeg.shape[1] - 1
        samples = np.vstack([self._recent, self._filter.push(eeg[:, :, self._columns].reshape(-1, PICKED))])
        self._recent, sums = samples[-len(self._recent) :].copy(), samples.cumsum(axis=0)
        return np.asarray((sums[ends + self._window] - sums[ends]) / self._window)
