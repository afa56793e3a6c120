"""An elbow reference that rises only while the wearer tries to flex, after Copaci et al., Sensors 18, 2522 (2018)."""

import math
from collections.abc import Sequence

import numpy as np

from ...core.arrays import Array
from ...core.device import Device
from ...core.errors import NOT_RESET, InputError, check_choice, check_range
from ...core.protocols import Observation
from ...core.trial import Trial
from ..transparent import Transparent
from .intention import DISCARDED_S, Effort, Extremes

CALIBRATION_S = 20.0
# The source's increments, read as degrees per millisecond.
FAST_RAD_S, SLOW_RAD_S, HIGHEST_RAD = np.radians([100.0, 10.0, 120.0]).tolist()
# Assumed: a PID in place of the source's bilinear one. It asks for no more than the wire has.
STIFFNESS_NM, INTEGRAL_NM_PER_S, DAMPING_NM_S, MOST_NM = 20.0, 10.0, 1.0, 7.0
# Assumed. The integral outlasts a flicker of the gate, but not a rest.
FORGETTING_S = 1.0


class GatedReference:
    """Pulls the elbow toward the reference while there is intention, or else is off. Other joints are transparent.

    `logic` is "emg", or "and" or "or" to join the EMG with the pressure in the cuffs. Without `calibrate`, the first
    20 s of each episode calibrate it: the elbow stays off, and the wearer should flex fully after the first 2 s.

    After each step, `level` is the scaled EMG, `intention` the gate and `reference` the angle in rad.
    """

    trial_kinds = ("fresh",)

    def __init__(
        self,
        logic: str = "emg",
        emg_threshold: float = 0.05,
        pressure_threshold: float = 0.05,
        channel: str = "biceps_long",
        assist: float = 0.5,
    ) -> None:
        self._logic = check_choice("logic", logic, ("emg", "and", "or"))
        self.emg_threshold = check_range("emg_threshold", emg_threshold, 0, 1)
        self.pressure_threshold = check_range("pressure_threshold", pressure_threshold, 0, 1)
        self._channel, self._assist = channel, check_range("assist", assist, 0, 1)
        self._calibrated: Extremes | None = None
        self._others = Transparent()

    def calibrate(self, trials: Sequence[Trial]) -> None:
        readings = []
        for trial in trials:
            if trial.kind == "fresh":
                effort = Effort(trial.device, self._channel)
                readings += list(map(effort.read, trial.observations()))[round(DISCARDED_S / trial.device.dt) :]
        self._calibrated = Extremes(np.array(readings), self._logic != "emg")

    def reset(self, device: Device) -> None:
        if self._logic != "emg" and not device.cuffs:
            raise InputError(f'logic="{self._logic}" needs the force in the cuffs, so it runs only on a worn robot.')
        self._device, self._effort, self._extremes = device, Effort(device, self._channel), self._calibrated
        self._others.reset(device)
        self._highest = min(HIGHEST_RAD, float(device.limits.upper[self._effort.joint]))
        self._readings: list[tuple[float, float]] = []
        self._q: Array = np.zeros(len(device.joints))
        self.level, self.intention, self.reference, self._integral = 0.0, False, 0.0, 0.0

    def step(self, obs: Observation) -> Array:
        if not hasattr(self, "_readings"):
            raise InputError(NOT_RESET)
        j, dt, self._q = self._effort.joint, self._device.dt, obs["q"]
        self._decide(self._effort.read(obs))
        angle = float(obs["q"][j])
        pace = (FAST_RAD_S if self.reference < angle else SLOW_RAD_S) if self.intention else -FAST_RAD_S
        self.reference = min(max(self.reference + pace * dt, 0.0), self._highest)
        torque = self._others.step(obs)
        if self.intention:
            error = self.reference - angle
            self._integral = min(max(self._integral + INTEGRAL_NM_PER_S * error * dt, 0.0), MOST_NM)
            pull = self._device.kinematics.gravity_torque(obs["q"])[j] + STIFFNESS_NM * error + self._integral
            torque[j] = min(max(pull - DAMPING_NM_S * obs["qd"][j], 0.0), MOST_NM)
        else:
            self._integral *= math.exp(-dt / FORGETTING_S)
            torque[j] = 0.0
        return torque

    @property
    def torque_reference(self) -> float:
        """The source's second output, N m: `assist` x `level` x the forearm's weight. It drives nothing here."""
        if self._device.arm is None:
            raise InputError("The torque reference needs the wearer's height and weight, so it needs a worn robot.")
        weight_nm = self._device.arm.gravity_torque(self._q)[self._effort.joint]
        return float(self._assist * min(max(self.level, 0.0), 1.0) * weight_nm)

    def _decide(self, reading: tuple[float, float]) -> None:
        if self._extremes is None:
            self._readings.append(reading)
            if len(self._readings) >= round(CALIBRATION_S / self._device.dt):
                kept = self._readings[round(DISCARDED_S / self._device.dt) :]
                self._extremes = Extremes(np.array(kept), self._logic != "emg")
            return
        self.level, pressure = self._extremes.scale(*reading)
        active, pressing = self.level > self.emg_threshold, pressure > self.pressure_threshold
        self.intention = {"emg": active, "and": active and pressing, "or": active or pressing}[self._logic]
