"""Tracks fatigue as a slow state: load history predicts it, and the spectrum corrects the pace.

The spectrum alone is a poor gauge, because it saturates, recovers early and moves with force and posture. So it
only feeds a Kalman filter over what differs from the day of calibration. The measured angle is used to correct
the spectrum for muscle length, and never to set the gain.
"""

from typing import Literal

import numpy as np
from numpy.typing import NDArray
from pydantic import Field

from ...core.arrays import Array
from ...core.device import Device
from ...core.stored import Stored
from ...signals import FeatureStream
from ..assist.posture import posture_names
from .load_history import DRIVE_RISE, RECENT_WORK, SPECTRUM_SATURATES_AT, advance, compression, textbook_rates

WINDOW_S = 0.256
# Assumed standard deviations, in log units: the pace of fatigue, the depth of compression, and each electrode's
# frequency; how far the last wanders in a second; and one window's error.
PACE_SD, DEPTH_SD, OFFSET_SD, OFFSET_WANDER_SD, WINDOW_SD = 0.12, 0.2, 0.05, 0.003, 0.12
MAX_LOG_PACE, GAIN_BOUNDS = 0.7, (0.3, 1.6)
_PACE, _DEPTH, _OFFSETS = 0, 1, 2


class ChannelFatigue(Stored):
    full_v: float = Field(gt=0)
    """The amplitude at which this muscle would tire at the textbook's rate for full effort."""
    active_v: float
    """Below this amplitude, the spectrum is too much that of the noise."""
    drift: float
    log_mpf: float
    depth: float
    """The fall in log MPF at full compression."""
    per_effort: float
    per_angle: dict[str, float]


class TrackerFatigue(Stored):
    kind: Literal["tracker"] = "tracker"
    channels: tuple[ChannelFatigue, ...]
    amplitude_per_frequency: float = 0.0
    """How far the whitened amplitude moves with the spectrum, log against log."""

    def start(self, device: Device) -> "Tracker":
        return Tracker(self, device)


def window_steps(device: Device) -> int:
    return max(1, round(WINDOW_S / device.dt))


def spectrum_stream(device: Device) -> FeatureStream:
    window = round(window_steps(device) * device.dt * device.emg_rate)
    return FeatureStream(["MPF"], device.emg_rate, len(device.emg_channels), window, window)


class Tracker:
    def __init__(self, fitted: TrackerFatigue, device: Device) -> None:
        count, names = len(fitted.channels), posture_names(device)
        self._full_v, self._active_v, self._drift, self._log_mpf, self._depth, self._per_effort = (
            np.array([getattr(channel, name) for channel in fitted.channels])
            for name in ("full_v", "active_v", "drift", "log_mpf", "depth", "per_effort")
        )
        self._per_posture = np.array([[c.per_angle.get(name, 0.0) for name in names] for c in fitted.channels])
        self._amplitude_per_frequency = fitted.amplitude_per_frequency
        self._rates, self._dt = textbook_rates(device.emg_channels), device.dt
        self._spectrum = spectrum_stream(device)
        self._history = np.zeros((3, count))
        self._today = np.zeros(_OFFSETS + count)
        self._doubt = np.diag(np.square([PACE_SD, DEPTH_SD, *[OFFSET_SD] * count]))
        self._amplitude_sum, self._posture_sum, self._steps = np.zeros(count), np.zeros(len(names)), 0
        self._gain = np.ones(count)
        self.fatigue: Array = np.zeros(count)

    def gain(self, clean: Array, amplitude: Array, posture: Array) -> Array:
        self._amplitude_sum += amplitude
        self._posture_sum += posture
        self._steps += 1
        mpf = self._spectrum.push(clean)["MPF"]
        if len(mpf):
            self._update(
                mpf[-1],
                self._amplitude_sum / self._steps,
                self._posture_sum / self._steps,
                self._steps * self._dt,
            )
            self._amplitude_sum[:], self._posture_sum[:], self._steps = 0.0, 0.0, 0
        return self._gain

    def _update(self, mpf: Array, amplitude: Array, posture: Array, seconds: float) -> None:
        effort = amplitude / self._full_v
        rested = self._log_mpf + self._per_effort * effort + self._per_posture @ posture
        self._correct(np.log(np.maximum(mpf, 1.0)) - rested, amplitude > self._active_v, seconds)
        advance(self._history, amplitude, self._full_v, self._drift, self._rates, seconds)
        rise, work = self._pace() * self._history[[DRIVE_RISE, RECENT_WORK]]
        self.fatigue = -np.expm1(-rise)
        compressed = compression(work)
        spectrum_today = self._today[_OFFSETS:] - self._today[_DEPTH] * self._depth * compressed
        excess = rise + self._drift * compressed + self._amplitude_per_frequency * spectrum_today
        self._gain = np.clip(np.exp(-excess), *GAIN_BOUNDS)

    def _pace(self) -> float:
        return float(np.exp(np.clip(self._today[_PACE], -MAX_LOG_PACE, MAX_LOG_PACE)))

    def _correct(self, log_shift: Array, active: NDArray[np.bool_], seconds: float) -> None:
        """An extended Kalman update from the channels that are active enough to have a spectrum of their own."""
        offsets = np.arange(_OFFSETS, len(self._today))
        self._doubt[offsets, offsets] += OFFSET_WANDER_SD**2 * seconds
        if not active.any():
            return
        work = self._pace() * self._history[RECENT_WORK]
        depth, compressed = self._depth * (1.0 + self._today[_DEPTH]), compression(work)
        surprise = np.clip(log_shift - self._today[offsets] + depth * compressed, -3 * WINDOW_SD, 3 * WINDOW_SD)
        by_pace = -depth * (1.0 - compressed) * work / SPECTRUM_SATURATES_AT
        slopes = np.column_stack([by_pace, -self._depth * compressed, np.eye(len(work))])[active]
        spread = slopes @ self._doubt
        kalman = np.linalg.solve(spread @ slopes.T + WINDOW_SD**2 * np.eye(len(slopes)), spread).T
        self._today += kalman @ surprise[active]
        self._doubt -= kalman @ spread
        self._doubt = (self._doubt + self._doubt.T) / 2
