"""Fits the tracker to bouts that go from rested to tired."""

from collections.abc import Sequence

import numpy as np
from scipy.optimize import least_squares

from ...core.arrays import Array
from ...core.device import Device
from ..assist.amplitude import filtered
from ..assist.anatomy import TYPICAL_FULL_EFFORT_V
from ..assist.posture import posture_names
from ..assist.training import Lesson
from .load_history import DRIVE_RISE, RECENT_WORK, compression, replay_history, textbook_rates
from .tracker import ACTIVE_EFFORT, ChannelFatigue, TrackerFatigue, spectrum_stream, window_steps

# Assumed spreads, for a person and for a channel within that person, of log full amplitude and of drift.
PERSON_SD, CHANNEL_SD = np.array([0.6, 0.1]), np.array([0.3, 0.04])
# A compressed spectrum passes less of itself through the whitening filter.
USUAL_DRIFT, AMPLITUDE_PER_FREQUENCY = -0.25, 1.1
# Errors in torque are taken to be this share of it, and independent after this long.
TORQUE_ERROR, INDEPENDENT_S = 0.15, 2.0
USUAL_DEPTH, SPECTRUM_RIDGE = 0.25, 1.0


def _window_means(values: Array, device: Device) -> Array:
    steps = window_steps(device)
    return np.asarray(
        values[: len(values) // steps * steps].reshape(len(values) // steps, steps, values.shape[1]).mean(axis=1)
    )


def _history(amplitude: Array, full_v: Array, drift: Array, device: Device) -> tuple[Array, Array]:
    states = replay_history(
        amplitude, full_v, drift, textbook_rates(device.emg_channels), window_steps(device) * device.dt
    )
    return states[:, DRIVE_RISE], compression(np.ascontiguousarray(states[:, RECENT_WORK]))


def _fit_amplitude(lessons: Sequence[Lesson], pulls: Sequence[Array], device: Device) -> tuple[Array, Array]:
    """The full amplitude and drift of each channel with which the rested model keeps explaining the trials."""
    amplitudes = [_window_means(lesson.amplitude, device) for lesson in lessons]
    responses = [lesson.respond(pull) for lesson, pull in zip(lessons, pulls, strict=True)]
    windows = [
        np.minimum(lesson.compared_steps() // window_steps(device), len(amplitude) - 1)
        for lesson, amplitude in zip(lessons, amplitudes, strict=True)
    ]
    target = np.vstack([lesson.target for lesson in lessons])
    rows_per_look = len(target) * INDEPENDENT_S / (sum(len(lesson.trial) for lesson in lessons) * device.dt)
    emphasis = np.concatenate([lesson.emphasis for lesson in lessons])[:, None]
    error_size = TORQUE_ERROR * np.sqrt(np.mean(emphasis * target**2, axis=0) * rows_per_look / emphasis)

    def unpack(deviates: Array) -> tuple[Array, Array]:
        log_full, drift = (deviates[:2] * PERSON_SD + deviates[2:].reshape(-1, 2) * CHANNEL_SD).T
        return TYPICAL_FULL_EFFORT_V * np.exp(log_full), USUAL_DRIFT + drift

    def residuals(deviates: Array) -> Array:
        (full_v, drift), estimates = unpack(deviates), []
        for amplitude, response, window in zip(amplitudes, responses, windows, strict=True):
            rise, compressed = _history(amplitude, full_v, drift, device)
            # The gain changes so slowly that it can be applied after the response.
            estimates.append(np.einsum("tjc,tc->tj", response, np.exp(-rise - drift * compressed)[window]))
        return np.concatenate([((np.vstack(estimates) - target) / error_size).ravel(), deviates])

    return unpack(least_squares(residuals, np.zeros(2 + 2 * len(device.emg_channels)), ftol=1e-5).x)


def fit_tracker(lessons: Sequence[Lesson], pulls: Sequence[Array]) -> TrackerFatigue:
    device = lessons[0].trial.device
    full_v, drift = _fit_amplitude(lessons, pulls, device)
    amplitudes = [_window_means(lesson.amplitude, device) for lesson in lessons]
    compressed = np.vstack([_history(amplitude, full_v, drift, device)[1] for amplitude in amplitudes])
    effort = np.vstack(amplitudes) / full_v
    angle_names = posture_names(device)[: len(posture_names(device)) // 2]
    angles = np.vstack([_window_means(lesson.inputs(angle_names), device) for lesson in lessons])
    mpf = np.vstack([spectrum_stream(device).push(filtered(lesson.trial))["MPF"] for lesson in lessons])
    channels = []
    for c in range(len(full_v)):
        # Quiet windows keep a little weight, so that a muscle that never worked still gets its level.
        weight = np.where(effort[:, c] > ACTIVE_EFFORT, 1.0, 1e-4)
        terms = np.column_stack([np.ones(len(effort)), -compressed[:, c], effort[:, c], angles])
        beyond_usual = np.log(np.maximum(mpf[:, c], 1.0)) + USUAL_DEPTH * compressed[:, c]
        ridge = np.diag([0.0, *[SPECTRUM_RIDGE] * (terms.shape[1] - 1)])
        level, depth, per_effort, *per_angle = np.linalg.solve(
            (terms.T * weight) @ terms + ridge, (terms.T * weight) @ beyond_usual
        ).tolist()
        channels.append(
            ChannelFatigue(
                full_v=full_v[c],
                drift=drift[c],
                log_mpf=level,
                depth=USUAL_DEPTH + depth,
                per_effort=per_effort,
                per_angle=dict(zip(angle_names, per_angle, strict=True)),
            )
        )
    return TrackerFatigue(channels=tuple(channels), amplitude_per_frequency=AMPLITUDE_PER_FREQUENCY)
