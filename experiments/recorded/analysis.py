"""Looks for fatigue in recorded EMG, by comparing the start of an effort with its end."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy import ndimage

from ...core.arrays import Array
from ...core.montage import electrode_positions
from ...recordings import Recording, match_muscle
from ...signals import extract_features
from ...signals.spectra import WELCH_WINDOW_S, band_pass, mean_frequency, welch_spectrum
from .quality import find_faults, find_obstacle

COMPARED_SHARE = 0.15
FRAME_S = 0.1
ACTIVE_SHARE_OF_PEAK = 0.15  # assumed
RELIABLE_DURATION_S = 10.0  # assumed
CLEAR_MPF_CHANGE = 0.05  # nine in ten recorded biceps holds fall by more
CLEAR_RMS_CHANGE = 0.1  # assumed


@dataclass(frozen=True, eq=False)
class Stretch:
    """One of the two compared parts of an effort."""

    samples: slice
    rms: float
    mpf_hz: float
    frequencies: Array
    power: Array


@dataclass(frozen=True, eq=False)
class ChannelAnalysis:
    """What could not be measured is None, and a warning says why."""

    name: str
    unit: str
    warnings: tuple[str, ...]
    active: slice | None = None
    start: Stretch | None = None
    end: Stretch | None = None

    @property
    def rms_ratio(self) -> float | None:
        return self.end.rms / self.start.rms if self.start and self.end else None

    @property
    def verdict(self) -> str:
        if not (self.start and self.end):
            return "No verdict: this channel could not be measured."
        return word_verdict(self.end.rms / self.start.rms - 1, self.end.mpf_hz / self.start.mpf_hz - 1)

    def to_dict(self, rate: float) -> dict[str, Any]:
        return {
            "name": self.name,
            "muscle": match_muscle(self.name),
            "unit": self.unit,
            "rms_ratio": self.rms_ratio,
            "mpf_start_hz": self.start.mpf_hz if self.start else None,
            "mpf_end_hz": self.end.mpf_hz if self.end else None,
            "active_start_s": self.active.start / rate if self.active else None,
            "active_end_s": self.active.stop / rate if self.active else None,
            "verdict": self.verdict,
            "warnings": list(self.warnings),
        }


@dataclass(frozen=True, eq=False)
class Analysis:
    recording: Recording
    channels: tuple[ChannelAnalysis, ...]
    mains_hz: float | None = None

    def to_dict(self) -> dict[str, Any]:
        return {
            "rate_hz": self.recording.rate,
            "duration_s": self.recording.duration_s,
            "notes": list(self.recording.notes),
            "channels": [channel.to_dict(self.recording.rate) for channel in self.channels],
        }


def analyze(recording: Recording, channels: Iterable[str] | None = None, mains_hz: float | None = None) -> Analysis:
    """Analyse the named channels, or all of them. `mains_hz` filters that hum out first."""
    chosen = recording if channels is None else recording.select(channels)
    columns = zip(chosen.channels, chosen.units, chosen.data.T, strict=True)
    results = (_analyze_channel(name, unit, raw, chosen.rate, mains_hz) for name, unit, raw in columns)
    return Analysis(chosen, tuple(results), mains_hz)


def find_active_part(filtered: Array, rate: float) -> slice:
    """In one band-passed channel, the first contraction to the last, pauses included. Empty if silent."""
    frame = max(2, round(FRAME_S * rate))
    envelope = extract_features(filtered[:, np.newaxis], ["RMS"], rate, frame, frame)["RMS"][:, 0]
    # The median over half a second ignores a knock on the electrode.
    envelope = ndimage.median_filter(envelope, 5, mode="mirror") if len(envelope) >= 5 else envelope
    active = np.flatnonzero(envelope > ACTIVE_SHARE_OF_PEAK * envelope.max(initial=0))
    return slice(int(active[0]) * frame, (int(active[-1]) + 1) * frame) if len(active) else slice(0, 0)


def word_verdict(rms_change: float, mpf_change: float) -> str:
    def moved(change: float, clear: float) -> str:
        return "held steady" if abs(change) < clear else f"{'rose' if change > 0 else 'fell'} {abs(change):.0%}"

    mpf, rms = moved(mpf_change, CLEAR_MPF_CHANGE), moved(rms_change, CLEAR_RMS_CHANGE)
    facts = f"the mean frequency {mpf} and the amplitude {rms}"
    if mpf_change > -CLEAR_MPF_CHANGE:
        return f"No sign of fatigue: {facts}."
    if rms_change >= CLEAR_RMS_CHANGE:
        return f"Signs of fatigue: {facts}, as when a tiring muscle keeps up the same load."
    return f"Possible fatigue: {facts}. A maximal effort looks like this, but so can easing off."


def _analyze_channel(name: str, unit: str, raw: Array, rate: float, mains_hz: float | None) -> ChannelAnalysis:
    if obstacle := find_obstacle(raw, rate, unit):
        return ChannelAnalysis(name, unit, (obstacle,))
    filtered = band_pass(raw, rate, mains_hz)
    active = find_active_part(filtered, rate)
    length = round(COMPARED_SHARE * (active.stop - active.start))
    duration = (active.stop - active.start) / rate
    if length < WELCH_WINDOW_S * rate:
        needed = WELCH_WINDOW_S / COMPARED_SHARE
        warning = f"The active part is too short: {duration:.1f} s, where more than {needed:.1f} s is needed."
        return ChannelAnalysis(name, unit, (warning,), active if duration else None)
    warnings = find_faults(raw[active], filtered[active], rate)
    if name in electrode_positions():
        warnings.append(f"{name} is the name of an EEG electrode. If this is EEG, the figures say nothing of fatigue.")
    if duration < RELIABLE_DURATION_S:
        warnings.append(f"The active part is short ({duration:.1f} s), so the figures may be chance.")
    start = _measure(filtered, slice(active.start, active.start + length), rate)
    end = _measure(filtered, slice(active.stop - length, active.stop), rate)
    if not (start.rms and start.mpf_hz and end.mpf_hz):
        return ChannelAnalysis(name, unit, (*warnings, "The signal is flat where it is compared."), active)
    return ChannelAnalysis(name, unit, tuple(warnings), active, start, end)


def _measure(filtered: Array, samples: slice, rate: float) -> Stretch:
    frequencies, power = welch_spectrum(filtered[samples], rate)
    rms = float(np.sqrt(np.mean(filtered[samples] ** 2)))
    return Stretch(samples, rms, float(mean_frequency(frequencies, power)), frequencies, power)
