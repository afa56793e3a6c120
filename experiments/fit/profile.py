"""The figures of one EMG channel that a fit tries to match. Real and synthetic EMG are measured alike."""

from dataclasses import dataclass

import numpy as np
from scipy.stats import kurtosis

from ...core.arrays import Array
from ...signals.filters import emg_band
from ...signals.spectra import mean_frequency, welch_spectrum
from ..recorded.analysis import ACTIVE_SHARE_OF_PEAK, COMPARED_SHARE

# The first and last stretches are those that `analyze` compares.
EDGES = np.r_[0.0, np.linspace(COMPARED_SHARE, 1 - COMPARED_SHARE, 6), 1.0]
WINDOW_S = 0.25
PAUSE_SHARE = 0.4  # assumed: lifting and lowering takes the envelope below this share of its peak


@dataclass(frozen=True, eq=False)
class Profile:
    signal: Array
    """Band-passed, over the work."""
    rate: float
    rms: Array
    mpf_hz: Array
    """One for each stretch."""
    kurtosis: float

    def figures(self) -> dict[str, float]:
        return {
            "rms_start_uv": float(1e6 * self.rms[0]),
            "rms_ratio": float(self.rms[-1] / self.rms[0]),
            "mpf_start_hz": float(self.mpf_hz[0]),
            "mpf_end_hz": float(self.mpf_hz[-1]),
            "kurtosis": self.kurtosis,
        }


def stretches(values: Array) -> list[Array]:
    return np.split(values, np.round(EDGES[1:-1] * len(values)).astype(int))


def windows(signal: Array, rate: float) -> Array:
    length = round(WINDOW_S * rate)
    return signal[: len(signal) // length * length].reshape(-1, length)


def describe(signal: Array, rate: float) -> Profile:
    parts, short = stretches(signal), windows(signal, rate)
    # In a pause, the kurtosis is that of the amplifier, or of a contraction's edge.
    loud = short[short.std(axis=1) >= np.median(short.std(axis=1))]
    return Profile(
        signal,
        rate,
        np.array([part.std() for part in parts]),
        np.array([mean_frequency(*welch_spectrum(part, rate)) for part in parts]),
        float(np.median(kurtosis(loud, axis=1, fisher=False))),
    )


def is_cyclic(profile: Profile) -> bool:
    envelope = windows(profile.signal, profile.rate).std(axis=1)
    swings = [np.percentile(part, 10) / np.percentile(part, 90) for part in np.array_split(envelope, 3)]
    return bool(np.median(swings) < PAUSE_SHARE)


def noise_density(raw: Array, filtered: Array, rate: float) -> float | None:
    """Power per Hz at rest, at the top of the band, where a resting muscle adds little. None without a rest."""
    level = windows(filtered, rate).std(axis=1)
    resting = (level < ACTIVE_SHARE_OF_PEAK * np.percentile(level, 95)) & (windows(raw, rate).std(axis=1) > 0)
    if resting.sum() < 4:
        return None
    frequencies, power = welch_spectrum(windows(raw, rate)[resting].T, rate, WINDOW_S)
    top = emg_band(rate)[1]
    return float(np.median(power[(frequencies > 0.75 * top) & (frequencies < top)].mean(axis=0)))
