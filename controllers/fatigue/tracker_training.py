"""Fits the tracker to bouts that go from rested to tired.

How fast each spectrum falls tells how hard that muscle worked. How far the rested torque model drifts then sets the
pace for the person as a whole. Torque alone cannot tell the muscles apart, as they share load differently when tired.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy.optimize import least_squares

from ...core.arrays import Array
from ...core.device import Device
from ..assist.amplitude import filtered
from ..assist.anatomy import TYPICAL_FULL_EFFORT_V
from ..assist.posture import posture_names
from ..assist.training import Lesson
from .load_history import DRIVE_RISE, RECENT_WORK, compression, replay_history, textbook_rates
from .tracker import WINDOW_SD, ChannelFatigue, TrackerFatigue, spectrum_stream, window_steps

# What is expected before any trial, tuned on subjects 0-7. Amplitudes and frequencies are in log units.
FULL_SD, USUAL_DEPTH, DEPTH_SD, CONFOUND_SD = 0.45, 0.29, 0.04, 0.1
# The whitened amplitude moves with the spectrum by this much, so compression alone lowers it.
AMPLITUDE_PER_FREQUENCY = 0.85
# How far the torque may move the full amplitude and the drift: for the person, and for each channel.
PERSON_SD, CHANNEL_SD = np.array([0.25, 0.06]), np.array([0.05, 0.01])
ACTIVE_OVER_REST = 2.0
# Errors in torque are taken to be this share of it, and independent after this long.
TORQUE_ERROR, INDEPENDENT_S = 0.15, 2.0


def _window_means(values: Array, device: Device) -> Array:
    steps = window_steps(device)
    count = len(values) // steps
    return np.asarray(values[: count * steps].reshape(count, steps, values.shape[1]).mean(axis=1))


@dataclass(frozen=True)
class _Windows:
    """The lessons at the tracker's own slow rate."""

    device: Device
    amplitudes: list[Array]
    active_v: Array
    angles: Array
    log_mpf: Array

    def history(self, full_v: Array, drift: Array) -> tuple[Array, Array]:
        """The rise in drive and the compression of the spectrum, windows x channels."""
        rates, dt = textbook_rates(self.device.emg_channels), window_steps(self.device) * self.device.dt
        states = np.vstack([replay_history(amplitude, full_v, drift, rates, dt) for amplitude in self.amplitudes])
        return states[:, DRIVE_RISE], compression(np.ascontiguousarray(states[:, RECENT_WORK]))

    def explain_spectrum(self, full_v: Array, drift: Array) -> tuple[Array, Array]:
        """For each channel: level, depth, and slopes on effort and angles; and how badly those fit."""
        compressed, amplitude = self.history(full_v, drift)[1], np.vstack(self.amplitudes)
        ridge = np.square([0.0, 1 / DEPTH_SD, *[1 / CONFOUND_SD] * (1 + self.angles.shape[1])])
        fits, misfits = [], []
        for c in range(len(full_v)):
            # Quiet windows keep a little weight, so that a muscle that never worked still gets its level.
            weight = np.where(amplitude[:, c] > self.active_v[c], 1.0, 1e-4) / WINDOW_SD**2
            terms = np.column_stack([np.ones(len(weight)), -compressed[:, c], amplitude[:, c] / full_v[c], self.angles])
            beyond_usual = self.log_mpf[:, c] + USUAL_DEPTH * compressed[:, c]
            fit = np.linalg.solve((terms.T * weight) @ terms + np.diag(ridge), (terms.T * weight) @ beyond_usual)
            misfits.append(weight @ (terms @ fit - beyond_usual) ** 2 + ridge @ fit**2)
            fit[1] += USUAL_DEPTH
            fits.append(fit)
        return np.array(fits), np.array(misfits)


def _from_spectrum(windows: _Windows) -> tuple[Array, Array]:
    ones = np.ones(len(windows.device.emg_channels))
    drift, deviates = -AMPLITUDE_PER_FREQUENCY * USUAL_DEPTH * ones, np.linspace(-4, 4, 33)
    tried = TYPICAL_FULL_EFFORT_V * np.exp(FULL_SD * deviates)
    misfit = np.array([windows.explain_spectrum(full * ones, drift)[1] for full in tried]) + deviates[:, None] ** 2
    likelihood = np.exp(-0.5 * (misfit - misfit.min(axis=0)))
    full_v = np.exp(np.log(tried) @ likelihood / likelihood.sum(axis=0))
    return full_v, -AMPLITUDE_PER_FREQUENCY * windows.explain_spectrum(full_v, drift)[0][:, 1]


def _from_torque(windows: _Windows, lessons: Sequence[Lesson], pulls: Sequence[Array]) -> tuple[Array, Array]:
    """The full amplitude and drift of each channel with which the rested model keeps explaining the trials."""
    device, (first_full_v, first_drift) = windows.device, _from_spectrum(windows)
    response = np.vstack([lesson.respond(pull) for lesson, pull in zip(lessons, pulls, strict=True)])
    ends = np.cumsum([len(amplitude) for amplitude in windows.amplitudes])
    window = np.concatenate(
        [
            np.minimum(start + lesson.compared_steps() // window_steps(device), end - 1)
            for lesson, start, end in zip(lessons, [0, *ends], ends, strict=False)
        ]
    )
    target = np.vstack([lesson.target for lesson in lessons])
    rows_per_look = len(target) * INDEPENDENT_S / (sum(len(lesson.trial) for lesson in lessons) * device.dt)
    emphasis = np.concatenate([lesson.emphasis for lesson in lessons])[:, None]
    error_size = TORQUE_ERROR * np.sqrt(np.mean(emphasis * target**2, axis=0) * rows_per_look / emphasis)

    def unpack(deviates: Array) -> tuple[Array, Array]:
        log_full, drift = (deviates[:2] * PERSON_SD + deviates[2:].reshape(-1, 2) * CHANNEL_SD).T
        return first_full_v * np.exp(log_full), first_drift + drift

    def residuals(deviates: Array) -> Array:
        full_v, drift = unpack(deviates)
        rise, compressed = windows.history(full_v, drift)
        # The gain changes so slowly that it can be applied after the response.
        estimate = np.einsum("tjc,tc->tj", response, np.exp(-rise - drift * compressed)[window])
        return np.concatenate([((estimate - target) / error_size).ravel(), deviates])

    return unpack(least_squares(residuals, np.zeros(2 + 2 * len(device.emg_channels)), ftol=1e-5).x)


def fit_tracker(lessons: Sequence[Lesson], pulls: Sequence[Array], rest_v: Array) -> TrackerFatigue:
    device = lessons[0].trial.device
    angle_names = posture_names(device)[: len(posture_names(device)) // 2]
    mpf = np.vstack([spectrum_stream(device).push(filtered(lesson.trial))["MPF"] for lesson in lessons])
    windows = _Windows(
        device,
        [_window_means(lesson.amplitude, device) for lesson in lessons],
        ACTIVE_OVER_REST * rest_v,
        np.vstack([_window_means(lesson.inputs(angle_names), device) for lesson in lessons]),
        np.log(np.maximum(mpf, 1.0)),
    )
    full_v, drift = _from_torque(windows, lessons, pulls)
    channels = tuple(
        ChannelFatigue(
            full_v=full_v[c],
            active_v=windows.active_v[c],
            drift=drift[c],
            log_mpf=level,
            depth=depth,
            per_effort=per_effort,
            per_angle=dict(zip(angle_names, per_angle, strict=True)),
        )
        for c, (level, depth, per_effort, *per_angle) in enumerate(windows.explain_spectrum(full_v, drift)[0].tolist())
    )
    return TrackerFatigue(channels=channels, amplitude_per_frequency=AMPLITUDE_PER_FREQUENCY)
