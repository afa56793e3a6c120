"""Tracks fatigue as a slow state: load history predicts it, and the spectrum corrects the pace.

The spectrum alone is a poor gauge, because it saturates, recovers early and moves with force and posture. So it
only feeds a Kalman filter over what differs from the day of calibration. The measured angle is used to correct
the spectrum for muscle length, and never to set the gain.
"""

from typing import Literal, TypeAlias

import numpy as np
from pydantic import Field

from ...core.arrays import Array
from ...core.device import Device
from ...core.jit import kernel
from ...core.mechanics.vectors import clip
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
_CHANNEL_ROWS = ("full_v", "active_v", "drift", "log_mpf", "depth", "per_effort")
_FULL_V, _ACTIVE_V, _DRIFT, _LOG_MPF, _FULL_DEPTH, _PER_EFFORT = range(len(_CHANNEL_ROWS))
_Fitted: TypeAlias = tuple[Array, Array, Array, float]
_Three: TypeAlias = tuple[Array, Array, Array]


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


@kernel
def _pace(today: Array) -> float:
    return float(np.exp(clip(today[_PACE], -MAX_LOG_PACE, MAX_LOG_PACE)))


@kernel
def _correct(today: Array, doubt: Array, log_shift: Array, active: Array, depths: Array, recent_work: Array) -> None:
    """An extended Kalman update. The channels' errors are independent, so they can enter one by one."""
    before, spread = today.copy(), np.empty(len(today))
    for c in range(len(log_shift)):
        if active[c]:
            own, work = _OFFSETS + c, _pace(before) * recent_work[c]
            depth, compressed = depths[c] * (1.0 + before[_DEPTH]), compression(work)
            surprise = clip(log_shift[c] - before[own] + depth * compressed, -3 * WINDOW_SD, 3 * WINDOW_SD)
            by_pace, by_depth = -depth * (1.0 - compressed) * work / SPECTRUM_SATURATES_AT, -depths[c] * compressed
            surprise -= by_pace * (today[_PACE] - before[_PACE]) + by_depth * (today[_DEPTH] - before[_DEPTH])
            surprise -= today[own] - before[own]
            for i in range(len(today)):
                spread[i] = by_pace * doubt[_PACE, i] + by_depth * doubt[_DEPTH, i] + doubt[own, i]
            variance = by_pace * spread[_PACE] + by_depth * spread[_DEPTH] + spread[own] + WINDOW_SD**2
            for i in range(len(today)):
                today[i] += spread[i] * surprise / variance
                for k in range(len(today)):
                    doubt[i, k] -= spread[i] * spread[k] / variance


@kernel
def _update(fitted: _Fitted, state: _Three, window: _Three, steps: int, dt: float, gain: Array, fatigue: Array) -> None:
    channels, per_posture, rates, amplitude_per_frequency = fitted
    today, doubt, history = state
    mpf, amplitude, posture = window
    log_shift, active = np.empty(len(mpf)), np.empty(len(mpf))
    for c in range(len(mpf)):
        amplitude[c] /= steps
        rested = channels[_LOG_MPF, c] + channels[_PER_EFFORT, c] * amplitude[c] / channels[_FULL_V, c]
        for k in range(len(posture)):
            rested += per_posture[c, k] * posture[k] / steps
        log_shift[c], active[c] = np.log(max(mpf[c], 1.0)) - rested, amplitude[c] > channels[_ACTIVE_V, c]
        doubt[_OFFSETS + c, _OFFSETS + c] += OFFSET_WANDER_SD**2 * steps * dt
    _correct(today, doubt, log_shift, active, channels[_FULL_DEPTH], history[RECENT_WORK])
    advance(history, amplitude, channels[_FULL_V], channels[_DRIFT], rates, steps * dt)
    for c in range(len(mpf)):
        rise, compressed = _pace(today) * history[DRIVE_RISE, c], compression(_pace(today) * history[RECENT_WORK, c])
        spectrum_today = today[_OFFSETS + c] - today[_DEPTH] * channels[_FULL_DEPTH, c] * compressed
        excess = rise + channels[_DRIFT, c] * compressed + amplitude_per_frequency * spectrum_today
        fatigue[c], gain[c] = -np.expm1(-rise), clip(np.exp(-excess), GAIN_BOUNDS[0], GAIN_BOUNDS[1])


class Tracker:
    def __init__(self, fitted: TrackerFatigue, device: Device) -> None:
        count, names = len(fitted.channels), posture_names(device)
        self._fitted = (
            np.array([[getattr(channel, name) for channel in fitted.channels] for name in _CHANNEL_ROWS]),
            np.array([[channel.per_angle.get(name, 0.0) for name in names] for channel in fitted.channels]),
            textbook_rates(device.emg_channels),
            fitted.amplitude_per_frequency,
        )
        self._spectrum, self._dt = spectrum_stream(device), device.dt
        self._window_steps = window_steps(device)
        self._seen: list[tuple[Array, Array, Array]] = []
        doubt = np.diag(np.square([PACE_SD, DEPTH_SD, *[OFFSET_SD] * count]))
        self._state = np.zeros(len(doubt)), doubt, np.zeros((3, count))
        self._gain = np.ones(count)
        self.fatigue: Array = np.zeros(count)

    def gain(self, clean: Array, amplitude: Array, posture: Array) -> Array:
        """Keeps its arguments until the window is full, so most steps cost next to nothing."""
        self._seen.append((clean, amplitude, posture))
        if len(self._seen) >= self._window_steps:
            samples, amplitudes, postures = map(np.concatenate, zip(*self._seen, strict=True))
            steps, mpf = len(self._seen), self._spectrum.push(samples)["MPF"]
            if len(mpf):
                window = mpf[-1], amplitudes.reshape(steps, -1).sum(axis=0), postures.reshape(steps, -1).sum(axis=0)
                _update(self._fitted, self._state, window, steps, self._dt, self._gain, self.fatigue)
            self._seen.clear()
        return self._gain
