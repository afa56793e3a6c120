"""From raw EMG to each channel's amplitude."""

from collections.abc import Sequence

import numpy as np
from scipy.linalg import solve_toeplitz
from scipy.signal import tf2sos

from ...core.arrays import Array
from ...core.device import Device
from ...core.trial import Trial
from ...signals import Filter, MovingRms, emg_filter

RMS_WINDOW_S = 0.05
WHITENING_ORDER = 4
POW = 0.5
# Assumed: whitening treats the signal as if it held this share of white noise, so it does not lift the noise floor.
WHITENING_FLOOR = 0.05


class Amplitude:
    """Band-pass, mains notch, an optional whitening filter, and the moving RMS."""

    def __init__(self, device: Device, whitening: Sequence[float] = ()) -> None:
        channels = len(device.emg_channels)
        self._filter = emg_filter(device.emg_rate, channels, device.mains_hz)
        self._whiten = Filter(tf2sos(whitening, np.eye(len(whitening))[0]), channels) if len(whitening) else None
        self._rms = MovingRms(round(RMS_WINDOW_S * device.emg_rate), channels)

    def push(self, emg: Array) -> tuple[Array, Array]:
        """The filtered block before whitening, and the RMS at its end."""
        clean = self._filter.push(emg)
        if self._whiten is None:
            return clean, self._rms.push(clean)
        return clean, 1.25 * self._rms.push(np.abs(self._whiten.push(clean)) ** POW) ** (1 / POW)


def above_rest(rms: Array, rest_v: Array) -> Array:
    return np.sqrt(np.maximum(rms * rms - rest_v * rest_v, 0.0))


def filtered(trial: Trial) -> Array:
    device = trial.device
    return emg_filter(device.emg_rate, len(device.emg_channels), device.mains_hz).push(trial.emg)


def rms_by_step(trial: Trial, whitening: Sequence[float]) -> Array:
    amplitude = Amplitude(trial.device, whitening)
    return np.array([amplitude.push(block)[1] for block in trial.signals["emg"]])


def fit_whitening(trials: Sequence[Trial]) -> tuple[float, ...]:
    """Taps of a linear-prediction error filter that leaves the overall power as it was.

    A flatter spectrum holds more independent samples, so its RMS is steadier.
    """
    clean = np.vstack([filtered(trial) for trial in trials])
    lags = np.array([np.vdot(clean[lag:], clean[: len(clean) - lag]) for lag in range(WHITENING_ORDER + 1)])
    padded = np.r_[lags[0] * (1 + WHITENING_FLOOR), lags[1:-1]]
    taps = np.r_[1.0, -solve_toeplitz(padded, lags[1:])]
    power = taps @ lags[np.abs(np.subtract.outer(*[np.arange(len(taps))] * 2))] @ taps
    return tuple((taps * np.sqrt(lags[0] / power)).tolist())
