"""From raw EMG to each channel's amplitude."""

from collections.abc import Sequence

import numpy as np
from scipy.linalg import solve_toeplitz, toeplitz
from scipy.signal import tf2sos

from ...core.arrays import Array
from ...core.device import Device
from ...core.jit import kernel
from ...core.trial import Trial
from ...signals import Filter, MovingRms, emg_filter

WINDOW_S = 0.05
WHITENING_ORDER = 4
# Whitening treats the signal as if it held this share of white noise, so that it does not lift the noise floor.
WHITENING_FLOOR = 0.02
RMS_PER_MAV = float(np.sqrt(np.pi / 2))
# A remote elbow has no arm in it to absorb bursts. So this share of each reading, in log units, is taken from the
# level of the last few seconds' contractions. A lasting change in EMG still comes through whole.
SHRINKAGE, LEVEL_S = 0.25, 2.0


@kernel
def _shrink(amplitude: Array, moments: Array, keep: float, share: float) -> None:
    for c in range(len(amplitude)):
        # Weighting the level by the amplitude itself leaves pauses out of it.
        moments[0, c] = keep * moments[0, c] + amplitude[c]
        moments[1, c] = keep * moments[1, c] + amplitude[c] ** 2
        if amplitude[c] > 0.0:
            amplitude[c] *= (moments[1, c] / moments[0, c] / amplitude[c]) ** share


def above_rest(amplitude: Array, rest_v: Array) -> Array:
    return np.sqrt(np.maximum(amplitude * amplitude - rest_v * rest_v, 0.0))


class Amplitude:
    """Band-pass, mains notch and moving RMS, as published.

    With `whitening` taps it is the tracker's steadier estimate: the mean absolute value of the whitened signal, in
    which a motor unit's spike counts for less than in the RMS.
    """

    def __init__(self, device: Device, whitening: Sequence[float], rest_v: Array) -> None:
        channels = len(device.emg_channels)
        self._filter = emg_filter(device.emg_rate, channels, device.mains_hz)
        self._whiten = Filter(tf2sos(whitening, np.eye(len(whitening))[0]), channels) if len(whitening) else None
        self._rms = MovingRms(round(WINDOW_S * device.emg_rate), channels)
        self._rest_v, self._worn = rest_v, device.worn
        self._moments, self._keep = np.zeros((2, channels)), float(np.exp(-device.dt / LEVEL_S))

    def push(self, emg: Array) -> tuple[Array, Array]:
        """The filtered block before whitening, and the amplitude above rest at its end."""
        clean = self._filter.push(emg)
        if self._whiten is None:
            return clean, above_rest(self._rms.push(clean), self._rest_v)
        mean_absolute = self._rms.push(np.sqrt(np.abs(self._whiten.push(clean)))) ** 2
        amplitude = above_rest(RMS_PER_MAV * mean_absolute, self._rest_v)
        if not self._worn and self._rest_v.any():
            _shrink(amplitude, self._moments, self._keep, SHRINKAGE)
        return clean, amplitude


def filtered(trial: Trial) -> Array:
    device = trial.device
    return emg_filter(device.emg_rate, len(device.emg_channels), device.mains_hz).push(trial.emg)


def amplitude_by_step(trial: Trial, whitening: Sequence[float], rest_v: Array) -> Array:
    amplitude = Amplitude(trial.device, whitening, rest_v)
    return np.array([amplitude.push(block)[1] for block in trial.signals["emg"]])


def fit_whitening(trials: Sequence[Trial]) -> tuple[float, ...]:
    """Taps of a linear-prediction error filter that leaves the overall power as it was.

    A flatter spectrum holds more independent samples, so its amplitude is steadier.
    """
    clean = np.vstack([filtered(trial) for trial in trials])
    lags = np.array([np.vdot(clean[lag:], clean[: len(clean) - lag]) for lag in range(WHITENING_ORDER + 1)])
    taps = np.r_[1.0, -solve_toeplitz(np.r_[lags[0] * (1 + WHITENING_FLOOR), lags[1:-1]], lags[1:])]
    return tuple((taps * np.sqrt(lags[0] / (taps @ toeplitz(lags) @ taps))).tolist())
