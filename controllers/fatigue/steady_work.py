"""Stands in for the measured angle when a tiring bout holds nothing but EMG.

It rests on one assumption: the person did the same work from start to end. Any slow trend in the estimated torque is
then fatigue, and the torque without that trend is what a compensator should give.
"""

from dataclasses import replace

import numpy as np

from ...core.arrays import Array
from ..assist.training import Lesson

# Assumed: a window long enough to hold a few lifts, and how many of them it takes to see the trend bend.
WINDOW_S, FEWEST_WINDOWS, WINDOWS_FOR_A_BEND = 10.0, 3, 8
TREND_BOUNDS = (0.25, 4.0)


def trend(torque: Array, dt: float) -> Array:
    """The level of `torque` at each step, over that at the first."""
    windows = np.array_split(torque, max(FEWEST_WINDOWS, round(len(torque) * dt / WINDOW_S)))
    levels = np.array([np.sqrt(np.mean(window**2)) for window in windows])
    middles = (np.arange(len(windows)) + 0.5) / len(windows)
    curve = np.polyfit(middles, np.log(levels + 1e-9), 2 if len(windows) >= WINDOWS_FOR_A_BEND else 1)
    rise = np.polyval(curve, np.linspace(0, 1, len(torque))) - curve[-1]
    return np.asarray(np.clip(np.exp(rise), *TREND_BOUNDS))


def with_steady_target(lesson: Lesson, pulls: Array) -> Lesson:
    """`pulls` are steps x joints x channels, from the rested model."""
    torque = pulls.sum(axis=2)
    steady = np.column_stack([joint / trend(joint, lesson.trial.device.dt) for joint in torque.T])
    return replace(lesson, target=lesson.respond(steady))
