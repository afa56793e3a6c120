"""The spectra from which Rodriguez-Ugarte et al. (2018) detect imagined movement."""

import numpy as np
from numpy.typing import ArrayLike
from scipy import signal
from scipy.interpolate import CubicSpline
from scipy.spatial.distance import cdist

from ...core.arrays import Array
from ...core.device import Device
from ...core.errors import check_range
from ...core.montage import electrode_positions
from ...signals.spectra import divide_or_zero
from .windows import Windows, columns, with_notch

ELECTRODES = ("Cz", "C1", "C2", "C3", "C4", "CP1", "CP2", "FC1", "FC2")
FREQUENCIES_HZ = np.arange(6.0, 31.0)
EPOCH_S, HOP_S, HIGH_PASS_HZ, LOW_PASS_HZ = 1.0, 0.2, 0.05, 45.0
# Not published.
MODEL_RATE, ORDER = 100.0, 16


def laplacian(channels: tuple[str, ...]) -> Array:
    """Channels x ELECTRODES: each less the mean of all the others, weighted by the inverse of their distance."""
    own, at = columns(ELECTRODES, channels, "The imagery decoder"), electrode_positions()
    # A channel with no known place, such as one for the eyes, is infinitely far away.
    places = np.array([at.get(name, np.full(3, np.inf)) for name in channels])
    distance = cdist(places, places[own])
    nearness = divide_or_zero(np.ones_like(distance), distance)
    return np.asarray(np.eye(len(channels))[:, own] - nearness / nearness.sum(axis=0))


def burg_spectrum(samples: Array, rate: float, frequencies_hz: Array, order: int = ORDER) -> Array:
    """One-sided power per Hz of an autoregressive model, fitted along the last axis by Burg's recursion."""
    forward = backward = samples - samples.mean(axis=-1, keepdims=True)
    variance = np.mean(forward**2, axis=-1, keepdims=True)
    taps = np.zeros((*samples.shape[:-1], order + 1))
    taps[..., 0] = 1.0
    for k in range(1, order + 1):
        forward, backward = forward[..., 1:], backward[..., :-1]
        energy = np.einsum("...n,...n", forward, forward) + np.einsum("...n,...n", backward, backward)
        reflection = divide_or_zero(-2 * np.einsum("...n,...n", forward, backward), energy)[..., None]
        forward, backward = forward + reflection * backward, backward + reflection * forward
        taps[..., : k + 1] += reflection * taps[..., k::-1]
        variance *= 1 - reflection**2
    delays = np.exp(-2j * np.pi * np.outer(np.arange(order + 1), frequencies_hz) / rate)
    return np.asarray(2 * variance / rate / np.abs(taps @ delays) ** 2)


class ImagerySpectra:
    """Five times a second, the spectrum of the last second at each of the nine electrodes."""

    def __init__(self, device: Device) -> None:
        rate = check_range("The EEG rate in Hz", device.eeg_rate, MODEL_RATE)
        edges = ((HIGH_PASS_HZ, "highpass"), (LOW_PASS_HZ, "lowpass"))
        sos = np.vstack([signal.butter(4, *edge, fs=rate, output="sos") for edge in edges])
        length, hop = round(EPOCH_S * rate), round(HOP_S * rate)
        self._windows = Windows(laplacian(device.eeg_channels), with_notch(sos, rate, device.mains_hz), length, hop)
        self.epoch_s, self.hop_s = length / rate, hop / rate
        # The low-pass has run already, so decimating is only interpolation.
        times = np.arange(round(EPOCH_S * MODEL_RATE)) / MODEL_RATE
        self._decimate = CubicSpline(np.arange(length) / rate, np.eye(length))(times).T
        self._none = np.zeros((0, len(ELECTRODES), len(FREQUENCIES_HZ)))

    def push(self, eeg: ArrayLike) -> Array:
        """Epochs x electrodes x frequencies, for the epochs that this block completes."""
        windows = self._windows.push(eeg)
        return burg_spectrum(windows @ self._decimate, MODEL_RATE, FREQUENCIES_HZ) if len(windows) else self._none
