"""Measurements on a finished signal. Time, or frequency, runs along the first axis; channels are optional."""

import numpy as np
import scipy
from numpy.typing import ArrayLike

from ..core.arrays import Array
from ..core.errors import InputError, check_range
from ..core.jit import kernel
from .blocks import NOT_FINITE
from .filters import emg_sos

WELCH_WINDOW_S = 0.5


def _check_signal(data: ArrayLike) -> Array:
    samples = np.asarray(data, np.float64)
    if samples.ndim == 0 or len(samples) < 2:
        raise InputError(f"The signal needs at least two samples, got the shape {samples.shape}.")
    if not np.isfinite(samples).all():
        raise InputError(NOT_FINITE)
    return samples


def band_pass(data: ArrayLike, rate: float, mains_hz: float | tuple[float, ...] | None = None) -> Array:
    """The EMG filter run forwards and backwards, which delays nothing but needs the future."""
    samples, sos = _check_signal(data), emg_sos(rate, mains_hz)
    padding = min(len(samples) - 1, round(0.1 * rate))
    # Without its offset, a constant signal comes out as exactly zero.
    return np.asarray(scipy.signal.sosfiltfilt(sos, samples - samples[0], axis=0, padlen=padding))


def welch_spectrum(data: ArrayLike, rate: float, window_s: float = WELCH_WINDOW_S) -> tuple[Array, Array]:
    """Frequencies in Hz and power per Hz, from Hann windows that overlap by half."""
    samples = _check_signal(data)
    length = round(check_range("window_s", window_s, 0) * check_range("rate", rate, 1e-9))
    frequencies, power = scipy.signal.welch(samples, rate, "hann", min(max(length, 2), len(samples)), axis=0)
    return frequencies, power


def divide_or_zero(numerator: Array, denominator: Array) -> Array:
    return np.divide(numerator, denominator, out=np.zeros(np.shape(numerator)), where=denominator > 0)


@kernel
def _centroids(frequencies: Array, power: Array) -> Array:
    moment, total = np.zeros(power.shape[1]), np.zeros(power.shape[1])
    for row in range(power.shape[0]):
        for channel in range(power.shape[1]):
            moment[channel] += frequencies[row] * power[row, channel]
            total[channel] += power[row, channel]
    for channel in range(power.shape[1]):
        moment[channel] = moment[channel] / total[channel] if total[channel] > 0 else 0.0
    return moment


def mean_frequency(frequencies: Array, power: Array) -> Array:
    """sum(f P) / sum(P) for each channel; zero where there is no power."""
    columns = np.ascontiguousarray(power.reshape(len(frequencies), -1))
    return _centroids(frequencies, columns).reshape(power.shape[1:])


def quantile_frequency(frequencies: Array, power: Array, quantile: float) -> Array:
    """The frequency below which this share of the power lies (0.5: the median); zero without power."""
    cumulative = power.cumsum(axis=0)
    wanted = check_range("quantile", quantile, 0, 1) * cumulative[-1]
    bins = np.expand_dims((cumulative < wanted).sum(axis=0), 0)
    # A bin's power is taken as spread over its width, so the result does not move in steps.
    excess = divide_or_zero(np.take_along_axis(cumulative, bins, 0)[0] - wanted, np.take_along_axis(power, bins, 0)[0])
    found = frequencies[bins[0]] + (0.5 - excess) * (frequencies[1] - frequencies[0])
    return np.where(cumulative[-1] > 0, np.clip(found, frequencies[0], frequencies[-1]), 0.0)
