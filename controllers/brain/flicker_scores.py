"""The three detectors that Floriano et al. (2018) compare, and the measures of their paper."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike
from scipy import linalg, ndimage, special

from ...core.arrays import Array
from ...core.errors import InputError, check_choice, check_range
from ...signals.blocks import NOT_FINITE
from ...signals.spectra import divide_or_zero

METHODS = ("psda", "cca", "tmsi")
NEIGHBOURS = 8
# Not published. TMSI's range is 24 samples at 256 Hz.
HARMONICS, LOCAL_S = 2, 24 / 256
SHORTEST_S = 0.5


def snr(eeg: Array, rate: float, hz: float) -> Array:
    """For each channel, the amplitude at `hz` over the mean of the eight bins around it. Noise gives about 1."""
    offsets = np.arange(-NEIGHBOURS // 2, NEIGHBOURS // 2 + 1)
    cycles = np.outer(hz / rate + offsets / len(eeg), np.arange(len(eeg)))
    amplitude = np.abs(np.exp(-2j * np.pi * cycles) @ (eeg - eeg.mean(axis=0)))
    return divide_or_zero(amplitude[offsets == 0][0], amplitude[offsets != 0].mean(axis=0))


def _references(samples: int, rate: float, hz: float) -> Array:
    harmonics = [h * hz for h in range(1, HARMONICS + 1) if h * hz < rate / 2]
    angles = 2 * np.pi * np.outer(np.arange(samples) / rate, harmonics)
    return np.hstack([np.sin(angles), np.cos(angles)])


def _laplacian_times(both: Array, rate: float) -> Array:
    """L Z, without forming L: W is a convolution with the tricube window."""
    reach = LOCAL_S * rate
    window = (1 - np.abs(np.arange(-int(reach), int(reach) + 1) / reach) ** 3) ** 3
    near = ndimage.convolve1d(np.column_stack([both, np.ones(len(both))]), window, axis=0, mode="constant")
    return np.asarray(near[:, -1:] * both - near[:, :-1])


def _whitener(covariance: Array) -> Array:
    """Drops what has no variance of its own, such as a flat or a doubled channel."""
    variances, directions = linalg.eigh(covariance)
    alive = variances > 1e-10 * variances[-1]
    return np.asarray(directions[:, alive] / np.sqrt(variances[alive]))


def _score(eeg: Array, rate: float, hz: float, method: str) -> float:
    if method == "psda":
        return float(snr(eeg, rate, hz).mean())
    both, count = np.hstack([eeg, _references(len(eeg), rate, hz)]), eeg.shape[1]
    both -= both.mean(axis=0)
    covariance = both.T @ (both if method == "cca" else _laplacian_times(both, rate))
    x, y = _whitener(covariance[:count, :count]), _whitener(covariance[count:, count:])
    correlations = np.minimum(linalg.svdvals(x.T @ covariance[:count, count:] @ y), 1)
    if method == "cca":
        return float(correlations[0])
    # The eigenvalues of R are 1 plus and minus each correlation, and otherwise 1.
    size = x.shape[1] + y.shape[1]
    eigenvalues = np.r_[1 + correlations, 1 - correlations, np.ones(size - 2 * len(correlations))]
    return float(1 - special.entr(eigenvalues / size).sum() / np.log(size))


def check_lights(lights_hz: Sequence[float], highest_hz: float) -> tuple[float, ...]:
    lights = tuple(check_range("A flicker frequency in Hz", hz, 1, highest_hz) for hz in np.ravel(lights_hz).tolist())
    if not lights or len(set(lights)) < len(lights):
        raise InputError(f"Give each flicker frequency once, and at least one; got {list(lights)}.")
    return lights


def flicker_scores(eeg: ArrayLike, rate: float, lights_hz: Sequence[float], method: str = "tmsi") -> Array:
    """A score for each light, from one window of samples x channels. The highest is the one that was looked at.

    `method` is "psda", "cca" or "tmsi". Flat channels are left out; with no other, every score is 0.
    """
    check_choice("method", method, METHODS)
    lights = check_lights(lights_hz, 0.45 * check_range("rate", rate, 32))
    window = np.asarray(eeg, dtype=float)
    if window.ndim != 2 or len(window) < SHORTEST_S * rate:
        raise InputError(f"The EEG must be samples x channels and last {SHORTEST_S:g} s or more, got {window.shape}.")
    if not np.isfinite(window).all():
        raise InputError(NOT_FINITE)
    alive = window[:, np.ptp(window, axis=0) > 0]
    if not alive.size:
        return np.zeros(len(lights))
    return np.array([_score(alive / alive.std(axis=0), rate, hz, method) for hz in lights])


def bits_per_minute(accuracy: float, choices: int, seconds: float) -> float:
    """Wolpaw's information transfer rate. Below chance it is 0."""
    hit = max(accuracy, 1 / choices)
    doubt = special.entr(hit) + (choices - 1) * special.entr((1 - hit) / (choices - 1))
    return float(60 / seconds * (np.log(choices) - doubt) / np.log(2))
