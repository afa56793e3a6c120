"""Feeds a real EMG recording to a controller, which drives the simulated robot elbow."""

from collections.abc import Mapping
from contextlib import closing
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy.signal import find_peaks, resample_poly

from ...core import EMG_CHANNELS, Controller, InputError, Trial
from ...core.arrays import Array
from ...core.errors import check_choice
from ...models import Subject
from ...models.emg import EMG_RATE
from ...recordings import Recording, match_muscle
from ...signals.spectra import band_pass
from ...sim.rig import Rig
from ..cohort import Recipe
from ..protocols.bout import Bout, Env, blaming_controller, device_of, run_bout
from ..protocols.playback import playback_env
from .analysis import COMPARED_SHARE, find_active_part
from .quality import find_faults, find_obstacle

# Counts have no known gain, so they are scaled until the early work has this RMS, usual for a biceps under load.
NOMINAL_RMS_V = 100e-6
CURL_PROMINENCE_RAD, LEAST_CALIBRATION_S = np.radians(15.0), 3.0


@dataclass(frozen=True)
class Prepared:
    emg: Array
    """Steps x samples x channels, in volts."""
    rate: float
    muscles: dict[str, str]
    early: slice
    """The steps used for calibration."""
    notes: list[str]

    def env(self, render_mode: str | None = None) -> closing[Env]:
        return playback_env(
            {"emg": self.emg},
            Subject(),
            render_mode,
            emg_channels=tuple(self.muscles.values()),
            emg_rate=self.rate,
        )


@dataclass(frozen=True)
class Replay:
    prepared: Prepared
    label: str
    controller: Controller
    bout: Bout

    @property
    def peaks(self) -> NDArray[np.int64]:
        """The step at the top of each curl."""
        return np.asarray(
            find_peaks(self.bout.signals["q"][:, 0], prominence=CURL_PROMINENCE_RAD, distance=round(1 / Rig.dt))[0]
        )

    def to_dict(self) -> dict[str, Any]:
        peaks_deg = np.degrees(self.bout.signals["q"][self.peaks, 0])
        few = max(1, round(COMPARED_SHARE * len(peaks_deg)))
        return {
            "controller": self.label,
            "rate_hz": self.prepared.rate,
            "duration_s": len(self.bout.time) * Rig.dt,
            "channels": self.prepared.muscles,
            "curls": len(peaks_deg),
            "peak_start_deg": float(peaks_deg[:few].mean()) if len(peaks_deg) else None,
            "peak_end_deg": float(peaks_deg[-few:].mean()) if len(peaks_deg) else None,
            "peaks_deg": peaks_deg.tolist(),
            "notes": self.prepared.notes,
        }


def _muscles(recording: Recording, chosen: Mapping[str, str | None]) -> dict[str, str]:
    muscles: dict[str, str] = {}
    for column in chosen or recording.channels:
        check_choice("channel", column, recording.channels)
        given = chosen.get(column)
        muscle = match_muscle(given or column) or (given and check_choice("muscle", given, EMG_CHANNELS))
        if muscle in muscles.values():
            raise InputError(f"Two channels are taken for {muscle}. Choose with --channel 'COLUMN=MUSCLE'.")
        if muscle:
            muscles[column] = muscle
    if not any(muscle.startswith("biceps") for muscle in muscles.values()):
        raise InputError(
            "The robot elbow needs a biceps channel, and none of "
            f"{', '.join(chosen or recording.channels)} is named as one. "
            f"Say which it is, as in --channel '{recording.channels[0]}=biceps'."
        )
    return muscles


def prepare(recording: Recording, chosen: Mapping[str, str | None]) -> Prepared:
    muscles = _muscles(recording, chosen)
    recording, notes = recording.select(muscles), list(recording.notes)
    data, rate = recording.data - recording.data.mean(axis=0), recording.rate
    for name, unit, raw in zip(recording.channels, recording.units, recording.data.T, strict=True):
        if obstacle := find_obstacle(raw, rate, unit):
            raise InputError(f"Channel {name!r} cannot be replayed. {obstacle}")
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
    start_s = active.start / rate
    if abs(rate * Rig.dt - round(rate * Rig.dt)) > 1e-6:
        ratio = Fraction(EMG_RATE / rate).limit_denominator(2000)
        notes.append(f"Resampled from {rate:g} to {EMG_RATE:g} Hz, for a whole number of samples in a step.")
        data, rate = resample_poly(data, ratio.numerator, ratio.denominator), EMG_RATE
    block = round(rate * Rig.dt)
    emg = data[: len(data) // block * block].reshape(-1, block, len(muscles))
    return Prepared(emg, rate, muscles, slice(round(start_s / Rig.dt), round((start_s + early_s) / Rig.dt)), notes)


def replay(prepared: Prepared, recipe: Recipe) -> Replay:
    controller = recipe.make()
    with prepared.env() as env:
        if hasattr(controller, "calibrate"):
            if "fatigue" in getattr(controller, "trial_kinds", ()):
                raise InputError(
                    f"{recipe.label} is calibrated on tiring bouts with a measured elbow "
                    "angle, which a recording of EMG "
                    "alone does not have. Use --controller power-assist."
                )
            emg, (obs, _) = prepared.emg[prepared.early], env.reset(seed=0)
            signals = {key: np.repeat(value[None], len(emg), axis=0) for key, value in obs.items()} | {"emg": emg}
            with blaming_controller("calibrate"):
                controller.calibrate([Trial("fresh", device_of(env), signals, np.zeros(len(emg)))])
            start_s, end_s = prepared.early.start * Rig.dt, prepared.early.stop * Rig.dt
            prepared.notes.append(f"The controller was calibrated on {start_s:.1f} to {end_s:.1f} s of this recording.")
        return Replay(prepared, recipe.label, controller, run_bout(env, controller, 0))
