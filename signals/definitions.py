"""What each feature abbreviation computes from one window."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from ..core.arrays import Array
from ..core.jit import kernel
from .spectra import divide_or_zero, mean_frequency, quantile_frequency


@dataclass
class Window:
    """Samples x channels, and the intermediate results that features share."""

    samples: Array
    rate: float
    wamp_threshold: float

    @cached_property
    def steps(self) -> Array:
        return np.diff(self.samples, axis=0)

    @cached_property
    def centred(self) -> Array:
        # The mean of a constant can be off by a rounding error; the mean of zeros cannot.
        shifted: Array = self.samples - self.samples[0]
        return shifted - _mean(shifted)

    @cached_property
    def spectrum(self) -> tuple[Array, Array]:
        """Without the offset. Taking the first sample off makes that of a constant exactly zero."""
        frequencies, power = _periodogram(_less_first(self.samples), len(self.samples), self.rate)
        power[0] = 0.0
        return frequencies, power


@kernel
def _less_first(samples: Array) -> Array:
    shifted = np.empty(samples.shape)
    for row in range(samples.shape[0]):
        for channel in range(samples.shape[1]):
            shifted[row, channel] = samples[row, channel] - samples[0, channel]
    return shifted


@kernel
def _power(bins: NDArray[np.complex128]) -> Array:
    power = np.empty(bins.shape)
    for row in range(bins.shape[0]):
        for channel in range(bins.shape[1]):
            power[row, channel] = bins[row, channel].real ** 2 + bins[row, channel].imag ** 2
    return power


def _periodogram(samples: Array, length: int, rate: float) -> tuple[Array, Array]:
    power = _power(np.fft.rfft(samples, length, axis=0))
    return np.arange(len(power), dtype=np.float64) * (rate / length), power


def _padded_mean_frequency(window: Window) -> Array:
    """As LibEMG has it: padded to a power of two, with the offset, and without the Nyquist frequency."""
    frequencies, power = _periodogram(window.samples, 1 << (len(window.samples) - 1).bit_length(), window.rate)
    return mean_frequency(frequencies[:-1], power[:-1])


@kernel
def _rms(samples: Array) -> Array:
    total = np.zeros(samples.shape[1])
    for row in range(samples.shape[0]):
        for channel in range(samples.shape[1]):
            total[channel] += samples[row, channel] ** 2
    for channel in range(samples.shape[1]):
        total[channel] = np.sqrt(total[channel] / samples.shape[0])
    return total


def _sum(values: Array) -> Array:
    return np.asarray(values.sum(axis=0))


def _mean(values: Array) -> Array:
    return _sum(values) / len(values)


def _sign_changes(values: Array) -> Array:
    return np.asarray((values[1:] * values[:-1] < 0).sum(axis=0))


def _kurtosis(window: Window) -> Array:
    squares = window.centred**2
    return divide_or_zero(_mean(squares**2), _mean(squares) ** 2)


def _weighted_mav(window: Window, taper: bool) -> Array:
    """The outer quarters count half, or fade linearly to nothing."""
    position = (np.arange(len(window.samples)) + 0.5) / len(window.samples)
    inside = 4 * np.minimum(position, 1 - position)
    weights = np.minimum(inside, 1.0) if taper else np.where(inside < 1, 0.5, 1.0)
    return _mean((np.abs(window.samples).T * weights).T)


def _fractal_length(window: Window) -> Array:
    length = np.sqrt(_sum(window.steps**2))
    return np.log10(length, out=np.zeros_like(length), where=length > 0)


FEATURES: dict[str, Callable[[Window], Array]] = {
    "RMS": lambda window: _rms(window.samples),
    "MAV": lambda window: _mean(np.abs(window.samples)),
    "IAV": lambda window: _sum(np.abs(window.samples)),
    "VAR": lambda window: _mean(window.centred**2),
    "WL": lambda window: _sum(np.abs(window.steps)),
    "ZC": lambda window: _sign_changes(window.samples),
    "SSC": lambda window: _sign_changes(window.steps),
    "WAMP": lambda window: (np.abs(window.steps) > window.wamp_threshold).sum(axis=0),
    "KURT": _kurtosis,
    "MPF": lambda window: mean_frequency(*window.spectrum),
    "MNF": _padded_mean_frequency,
    "MDF": lambda window: quantile_frequency(*window.spectrum, 0.5),
    "PWR": lambda window: _mean(window.samples**2),
    "SSI": lambda window: _sum(window.samples**2),
    "MMAV1": lambda window: _weighted_mav(window, taper=False),
    "MMAV2": lambda window: _weighted_mav(window, taper=True),
    "MFL": _fractal_length,
}
