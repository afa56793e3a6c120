"""Feeds a real EMG recording to a controller, which drives the simulated robot elbow."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy.signal import find_peaks

from ...core import Controller, Trial
from ...core.arrays import Array
from ...sim.rig import Rig
from ..cohort import Recipe
from ..protocols.bout import Bout, blaming_controller, device_of, run_bout
from .analysis import CLEAR_RMS_CHANGE, COMPARED_SHARE
from .prepared import Prepared

CURL_PROMINENCE_RAD = np.radians(15.0)
UNCOMPENSATED = "power-assist"


@dataclass(frozen=True)
class Pass:
    """One controller through the whole recording."""

    label: str
    controller: Controller
    seen: slice | None
    """The steps that its calibration saw."""
    bout: Bout
    torque: Array | None
    """Its `estimated_torque` at each step, if it has one."""

    @property
    def peaks(self) -> NDArray[np.int64]:
        """The step at the top of each curl."""
        return np.asarray(
            find_peaks(self.bout.signals["q"][:, 0], prominence=CURL_PROMINENCE_RAD, distance=round(1 / Rig.dt))[0]
        )

    def level(self, steps: slice) -> float:
        return 0.0 if self.torque is None else float(np.sqrt(np.mean(self.torque[steps] ** 2)))


@dataclass(frozen=True)
class Replay:
    prepared: Prepared
    played: Pass
    uncompensated: Pass | None = None
    hindsight: Pass | None = None
    """The same controller, calibrated on all of the work."""

    @property
    def passes(self) -> list[Pass]:
        return [one for one in (self.uncompensated, self.played, self.hindsight) if one and one.torque is not None]

    def drift(self, one: Pass | None) -> float | None:
        """How far the RMS of the estimated torque rose from the start of the work to its end."""
        early, late = self.prepared.early, self.prepared.late
        if not one or early.stop > late.start or not one.level(early):
            return None
        return one.level(late) / one.level(early) - 1

    def score(self, one: Pass) -> dict[str, Any]:
        drift, usual = self.drift(one), self.drift(self.uncompensated)
        compared = one is not self.uncompensated and drift is not None and usual and abs(usual) >= CLEAR_RMS_CHANGE
        return {
            "controller": one.label,
            "calibrated_on_s": one.seen and [round(step * Rig.dt, 3) for step in (one.seen.start, one.seen.stop)],
            "held_out": not one.seen or one.seen.stop <= self.prepared.late.start,
            "drift_pct": None if drift is None else 100 * drift,
            # Overshooting into a drift the other way counts against it.
            "removed_pct": 100 * (1 - abs((drift or 0) / usual)) if usual and compared else None,
        }

    def to_dict(self) -> dict[str, Any]:
        peaks_deg = np.degrees(self.played.bout.signals["q"][self.played.peaks, 0])
        few = max(1, round(COMPARED_SHARE * len(peaks_deg)))
        return {
            "controller": self.played.label,
            "rate_hz": self.prepared.rate,
            "duration_s": len(self.played.bout.time) * Rig.dt,
            "channels": self.prepared.muscles,
            "curls": len(peaks_deg),
            "peak_start_deg": float(peaks_deg[:few].mean()) if len(peaks_deg) else None,
            "peak_end_deg": float(peaks_deg[-few:].mean()) if len(peaks_deg) else None,
            "peaks_deg": peaks_deg.tolist(),
            "torque": [self.score(one) for one in self.passes],
            "notes": self.prepared.notes,
        }


def _learns_fatigue(controller: Controller) -> bool:
    return hasattr(controller, "calibrate") and "fatigue" in getattr(controller, "trial_kinds", ())


def play(prepared: Prepared, recipe: Recipe, tiring: slice) -> Pass:
    """A controller that learns fatigue does so from the `tiring` steps."""
    controller, seen, torques = recipe.make(), None, []

    def watch(info: dict[str, Any]) -> bool:
        if hasattr(controller, "estimated_torque"):
            torques.append(float(np.ravel(controller.estimated_torque)[0]))
        return False

    with prepared.env() as env:
        if hasattr(controller, "calibrate") and not recipe.options.get("calibration"):
            obs, _ = env.reset(seed=0)
            stretches = {"fresh": prepared.early} | ({"fatigue": tiring} if _learns_fatigue(controller) else {})
            trials = []
            for kind, seen in stretches.items():
                emg = prepared.emg[seen]
                signals = {key: np.repeat(value[None], len(emg), axis=0) for key, value in obs.items()} | {"emg": emg}
                trials.append(Trial(kind, device_of(env), signals, np.zeros(len(emg))))
            with blaming_controller("calibrate"):
                controller.calibrate(trials)
        bout = run_bout(env, controller, 0, until=watch)
    return Pass(recipe.label, controller, seen, bout, np.array(torques) if torques else None)


def replay(prepared: Prepared, recipe: Recipe) -> Replay:
    """A compensator learns from the first half of the work, so the end, where it is scored, is new to it."""
    work = prepared.work
    first_half = slice(work.start, max(prepared.early.stop, (work.start + work.stop) // 2))
    played = play(prepared, recipe, first_half)
    if played.seen:
        start_s, end_s = played.seen.start * Rig.dt, played.seen.stop * Rig.dt
        prepared.notes.append(f"The controller was calibrated on {start_s:.1f} to {end_s:.1f} s of this recording.")
    if played.torque is None:
        prepared.notes.append("The controller has no `estimated_torque`, so only the robot's angle is shown.")
        return Replay(prepared, played)
    learns = _learns_fatigue(played.controller)
    if recipe.label == UNCOMPENSATED and not learns:
        return Replay(prepared, played)
    if learns and played.seen:
        prepared.notes.append("With no measured angle, calibration assumes that the work stayed the same throughout.")
    hindsight = play(prepared, recipe, work) if learns and played.seen else None
    return Replay(prepared, played, play(prepared, Recipe(UNCOMPENSATED), work), hindsight)
