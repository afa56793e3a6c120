"""What can be wrong with a recorded EMG channel. Every threshold here is assumed."""

import numpy as np
from scipy import ndimage

from ...core.arrays import Array
from ...signals.filters import EMG_BAND_HZ, LOWEST_EMG_RATE_HZ, emg_band
from ...signals.spectra import WELCH_WINDOW_S, welch_spectrum

EMG_UNITS = ("v", "counts", "", "a.u.", "au", "bits", "%mvc")
CLIPPED_SHARE = 0.001
DROPOUT_S = 0.05
MAINS_HZ = (50, 60)
MAINS_PROMINENCE = 5.0


def find_obstacle(raw: Array, rate: float, unit: str) -> str | None:
    """Why this channel cannot be measured at all."""
    if unit.casefold() not in EMG_UNITS:
        return f"The unit {unit!r} is not one of EMG, which is in volts or counts."
    if rate < LOWEST_EMG_RATE_HZ:
        return f"The rate of {rate:g} Hz is too low for raw EMG, which needs about 1000 Hz."
    if len(raw) < WELCH_WINDOW_S * rate:
        return f"The recording is too short: {len(raw) / rate:.2g} s."
    if np.ptp(raw) == 0:
        return "The signal is flat. Check that the sensor was connected."
    return None


def find_faults(raw: Array, filtered: Array, rate: float) -> list[str]:
    """Warnings about the active part of a channel, given before and after filtering."""
    faults = [_clipping(raw), _dropouts(raw, rate), _mains(filtered, rate)]
    if (upper := emg_band(rate)[1]) < EMG_BAND_HZ[1]:
        faults.append(f"The rate is too low for the whole EMG band: power above {upper:.0f} Hz is left out.")
    if filtered.var() < 0.01 * raw.var():
        faults.append("Under 1% of the power is in the EMG band. This may be an envelope, or not EMG.")
    return [fault for fault in faults if fault]


def _clipping(raw: Array) -> str | None:
    at_limit = int((raw == raw.min()).sum() + (raw == raw.max()).sum())
    if at_limit < max(10, CLIPPED_SHARE * len(raw)):
        return None
    return f"The signal is clipped in {at_limit / len(raw):.1%} of its samples, which understates the RMS."


def _dropouts(raw: Array, rate: float) -> str | None:
    """Straight stretches: a lost link, or a gap that was bridged in reading."""
    straight = np.abs(np.diff(raw, 2)) <= 1e-9 * np.ptp(raw)
    runs, _ = ndimage.label(straight)
    lengths = np.bincount(runs)[1:]
    lost = lengths[lengths >= max(DROPOUT_S * rate, 20)].sum()
    return f"The signal drops out for {lost / rate:.2f} s in all, which understates the RMS." if lost else None


def find_hum(filtered: Array, rate: float) -> tuple[int, float] | None:
    """The mains frequency and its share of the power, if it stands out."""
    frequencies, power = welch_spectrum(filtered, rate, window_s=1.0)
    for line in MAINS_HZ:
        distance = np.abs(frequencies - line)
        peak, around = power[distance < 1.5], power[(distance > 2.5) & (distance < 8.5)]
        stands_out = len(peak) and len(around) and peak.max() > MAINS_PROMINENCE * np.median(around)
        if stands_out and (share := peak.sum() / power.sum()) > 0.01:
            return line, float(share)
    return None


def _mains(filtered: Array, rate: float) -> str | None:
    hum = find_hum(filtered, rate)
    return hum and f"Mains hum at {hum[0]} Hz holds about {hum[1]:.0%} of the power and biases the figures."
