"""Predicts fatigue from how hard each muscle has worked, with the rates that the literature gives."""

from collections.abc import Sequence

import numpy as np

from ...core.arrays import Array
from ...core.jit import kernel
from ...core.mechanics.vectors import clip

# Fatigue and recovery per second, and how much faster recovery is at rest (Frey-Law 2012, Looft 2018).
_ELBOW, _SHOULDER, _GRIP = (0.00912, 0.00094, 15.0), (0.0182, 0.00168, 15.0), (0.0098, 0.00064, 30.0)
# Assumed: the effort that counts as rest, and how the spectrum follows work, saturates and recovers.
REST_EFFORT, WORK_EFFORT, EFFORT_SMOOTHING_S = 0.01, 0.035, 2.0
SPECTRUM_FADES_AT_WORK_S, SPECTRUM_FADES_AT_REST_S, SPECTRUM_SATURATES_AT = 180.0, 40.0, 0.15

# Rows of the state. The first is the log of the extra drive that the same force now takes.
DRIVE_RISE, RECENT_WORK, RECENT_EFFORT = range(3)


def textbook_rates(channels: Sequence[str]) -> Array:
    def region(name: str) -> tuple[float, float, float]:
        if name.startswith(("deltoid", "pectoralis", "teres", "infraspinatus")):
            return _SHOULDER
        return _GRIP if name.startswith(("flexor", "extensor", "pronator", "supinator")) else _ELBOW

    return np.array([region(name) for name in channels])


@kernel
def compression(recent_work: Array) -> Array:
    """How far the spectrum has gone toward its limit, from 0 to 1."""
    return 1.0 - np.exp(-recent_work / SPECTRUM_SATURATES_AT)


@kernel
def advance(state: Array, amplitude: Array, full_v: Array, drift: Array, rates: Array, dt: float) -> None:
    """`drift` is the log of the amplitude that a fully compressed spectrum adds at equal drive."""
    for c in range(len(amplitude)):
        effort = min(1.5, amplitude[c] / full_v[c] * np.exp(-drift[c] * compression(state[RECENT_WORK, c])))
        state[RECENT_EFFORT, c] += (effort - state[RECENT_EFFORT, c]) * dt / (EFFORT_SMOOTHING_S + dt)
        rest = clip((WORK_EFFORT - max(effort, state[RECENT_EFFORT, c])) / (WORK_EFFORT - REST_EFFORT), 0.0, 1.0)
        tiring, recovery = rates[c, 0] * effort, rates[c, 1] * (1.0 + rest * (rates[c, 2] - 1.0))
        fading = (1.0 - rest) / SPECTRUM_FADES_AT_WORK_S + rest / SPECTRUM_FADES_AT_REST_S
        state[RECENT_WORK, c] += dt * (tiring * np.exp(-state[DRIVE_RISE, c]) - fading * state[RECENT_WORK, c])
        state[DRIVE_RISE, c] += dt * (tiring - recovery * np.expm1(state[DRIVE_RISE, c]))


@kernel
def replay_history(amplitudes: Array, full_v: Array, drift: Array, rates: Array, dt: float) -> Array:
    """The state before each row of `amplitudes`, from rested."""
    states, state = np.zeros((len(amplitudes), 3, len(full_v))), np.zeros((3, len(full_v)))
    for row in range(len(amplitudes)):
        for k in range(3):
            for c in range(len(full_v)):
                states[row, k, c] = state[k, c]
        advance(state, amplitudes[row], full_v, drift, rates, dt)
    return states
