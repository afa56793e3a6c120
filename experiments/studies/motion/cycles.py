"""Cyclic elbow flexion with an IMU on the forearm, labelled from the robot's encoder."""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
from scipy import signal

from ....controllers.motion.cycle_phase import cycle_share
from ....core import Controller, ExolimbError
from ....core.arrays import Array
from ....models import Subject, Task
from ....sim.fittings.imu import ForearmImu
from ...protocols.bout import Bout
from ...protocols.elbow_cycles import ELBOW
from .rigs import DT, run_on, simulator

JITTER, POINTS_IN_A_CYCLE = 0.03, 24
# The first full extension after the start opens the first whole cycle, and the task's end has to come to rest.
SPARE_CYCLES = 2


class Cycles(NamedTuple):
    bout: Bout
    starts_s: Array
    watched: Array

    @property
    def imu(self) -> Array:
        return self.bout.signals["imu"][:, 0]

    def share(self, ahead_s: float) -> Array:
        return cycle_share(self.bout.time + ahead_s, self.starts_s)


def _task(period_s: float, count: int, rng: np.random.Generator) -> Task:
    """A lopsided swing between about 18 and 102 deg. Each cycle has a period of its own."""
    ends_s = np.r_[0, np.cumsum(period_s * (1 + JITTER * rng.standard_normal(count)))]
    cycles = np.arange(count * POINTS_IN_A_CYCLE + 1) / POINTS_IN_A_CYCLE
    # The curve is lowest a little before its own zero. Starting there starts it at rest.
    turn = 2 * np.pi * cycles - 0.325
    angle = np.radians(60 - 40 * np.cos(turn) + 8 * np.sin(2 * turn))
    return Task.from_samples(np.interp(cycles, np.arange(count + 1), ends_s), {ELBOW: angle}, name="cyclic flexion")


def full_extensions_s(angle: Array, period_s: float) -> Array:
    """The encoder stands in for a foot switch: it is needed only for labels."""
    smooth = signal.sosfiltfilt(signal.butter(2, 6 / period_s, fs=1 / DT, output="sos"), angle)
    peaks, _ = signal.find_peaks(-smooth, prominence=np.ptp(smooth) / 3)
    before, at, after = smooth[peaks - 1], smooth[peaks], smooth[peaks + 1]
    return np.asarray(DT * (peaks + (before - after) / (2 * (before - 2 * at + after))))


def record_cycles(
    subject: Subject,
    controller: Controller,
    seed: int,
    period_s: float,
    count: int,
    load_kg: float = 0.0,
    watch: Callable[[], Any] = tuple,
) -> Cycles:
    task = _task(period_s, count + SPARE_CYCLES, np.random.default_rng(seed))
    rig = ForearmImu(simulator(subject, task, load_kg=load_kg))
    bout, watched = run_on(rig, controller, seed, task.duration_s, watch)
    starts_s = full_extensions_s(bout.signals["q"][:, 0], period_s)
    if len(starts_s) < 2:
        raise ExolimbError(f"{subject.name} gave up before finishing one cycle of {period_s:g} s with {load_kg:g} kg.")
    return Cycles(bout, starts_s, watched)
