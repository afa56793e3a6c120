"""What each feature abbreviation computes from one window."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..core.arrays import Array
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
        bins = np.fft.rfft(self.centred, axis=0)
        frequencies = np.arange(len(bins), dtype=np.float64) * (self.rate / len(self.samples))
        return frequencies, bins.real**2 + bins.imag**2


def _sum(values: Array) -> Array:
    return np.asarray(values.sum(axis=0))


def _mean(values: Array) -> Array:
    return _sum(values) / len(values)


def _sign_changes(values: Array) -> Array:
    return np.asarray((values[1:] * values[:-1] < 0).sum(axis=0))


def _kurtosis(window: Window) -> Array:
    squares = window.centred**2
    return divide_or_zero(_mean(squares**2), _mean(squares) ** 2)


FEATURES: dict[str, Callable[[Window], Array]] = {
    "RMS": lambda window: np.sqrt(_mean(window.samples**2)),
    "MAV": lambda window: _mean(np.abs(window.samples)),
    "IAV": lambda window: _sum(np.abs(window.samples)),
    "VAR": lambda window: _mean(window.centred**2),
    "WL": lambda window: _sum(np.abs(window.steps)),
    "ZC": lambda window: _sign_changes(window.samples),
    "SSC": lambda window: _sign_changes(window.steps),
    "WAMP": lambda window: (np.abs(window.steps) > window.wamp_threshold).sum(axis=0),
    "KURT": _kurtosis,
    "MPF": lambda window: mean_frequency(*window.spectrum),
    "MDF": lambda window: quantile_frequency(*window.spectrum, 0.5),
}
FEATURES["MNF"] = FEATURES["MPF"]
