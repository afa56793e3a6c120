"""Cuts a real EMG recording into the steps of the loop."""

from collections.abc import Mapping
from contextlib import closing
from dataclasses import dataclass
from fractions import Fraction

from scipy.signal import resample_poly

from ...core import InputError
from ...core.arrays import Array
from ...models import Subject
from ...models.emg import EMG_RATE
from ...recordings import Recording
from ...signals.spectra import band_pass
from ...sim.rig import Rig
from ..protocols.bout import Env
from ..protocols.playback import playback_env
from .analysis import COMPARED_SHARE, find_active_part
from .channels import choose_muscles
from .quality import find_faults, find_hum

# Counts have no known gain, so they are scaled until the early work has this RMS, usual for a biceps under load.
NOMINAL_RMS_V = 100e-6
LEAST_CALIBRATION_S = 3.0


@dataclass(frozen=True)
class Prepared:
    emg: Array
    """Steps x samples x channels, in volts."""
    rate: float
    muscles: dict[str, str]
    early: slice
    """The first steps of the work, in which the muscle is taken to be rested."""
    work: slice
    mains_hz: float
    notes: list[str]

    @property
    def late(self) -> slice:
        return slice(self.work.stop - (self.early.stop - self.early.start), self.work.stop)

    def env(self, render_mode: str | None = None) -> closing[Env]:
        return playback_env(
            {"emg": self.emg},
            Subject(),
            render_mode,
            emg_channels=tuple(self.muscles.values()),
            emg_rate=self.rate,
            mains_hz=self.mains_hz,
        )


def resample(data: Array, rate: float, new_rate: float) -> Array:
    ratio = Fraction(new_rate / rate).limit_denominator(2000)
    resampled: Array = resample_poly(data, ratio.numerator, ratio.denominator)
    return resampled


def prepare(recording: Recording, chosen: Mapping[str, str | None]) -> Prepared:
    notes = list(recording.notes)
    muscles = choose_muscles(recording, chosen, notes)
    if not any(muscle.startswith("biceps") for muscle in muscles.values()):
        raise InputError(
            f"The robot elbow needs a biceps channel, and none of {', '.join(chosen or recording.channels)} is one "
            f"with a signal. Say which it is, as in --channel '{next(iter(muscles))}=biceps'."
        )
    recording = recording.select(muscles)
    data, rate = recording.data - recording.data.mean(axis=0), recording.rate
    for name, raw in zip(recording.channels, recording.data.T, strict=True):
        notes += [f"{name}: {fault}" for fault in find_faults(raw, band_pass(raw, rate), rate)]
    biceps = next(index for index, muscle in enumerate(muscles.values()) if muscle.startswith("biceps"))
    filtered = band_pass(data[:, biceps], rate)
    active = find_active_part(filtered, rate)
    early_s = max(LEAST_CALIBRATION_S, COMPARED_SHARE * (active.stop - active.start) / rate)
    if (active.stop - active.start) / rate < early_s:
        raise InputError(
            f"The biceps is active for under {LEAST_CALIBRATION_S:g} s, which is too short to calibrate on."
        )
    if set(recording.units) != {"V"}:
        if "V" in recording.units:
            raise InputError("Some channels are in volts and some are not. Choose channels of one kind with --channel.")
        data *= NOMINAL_RMS_V / filtered[active.start : active.start + round(early_s * rate)].std()
        notes.append(
            f"The file is not in volts, so it was scaled to an early biceps RMS of {1e6 * NOMINAL_RMS_V:g} uV."
        )
    hum = find_hum(filtered, rate)
    start, stop = (round(sample / rate / Rig.dt) for sample in (active.start, active.stop))
    if abs(rate * Rig.dt - round(rate * Rig.dt)) > 1e-6:
        notes.append(f"Resampled from {rate:g} to {EMG_RATE:g} Hz, for a whole number of samples in a step.")
        data, rate = resample(data, rate, EMG_RATE), EMG_RATE
    block = round(rate * Rig.dt)
    emg = data[: len(data) // block * block].reshape(-1, block, len(muscles))
    early, work = slice(start, start + round(early_s / Rig.dt)), slice(start, min(stop, len(emg)))
    return Prepared(emg, rate, muscles, early, work, hum[0] if hum else Subject.mains_hz, notes)
