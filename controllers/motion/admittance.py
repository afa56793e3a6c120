"""Admittance scheduled by phase, after the knee orthosis of Villa-Parra et al., Sensors 17, 2751 (2017)."""

import math

import numpy as np

from ...core.arrays import Array
from ...core.device import Device
from ...core.errors import NOT_RESET, InputError, check_choice, check_range
from ...core.names import JOINTS
from ...core.protocols import Observation
from ...core.safety import FADE_SHARE_OF_SPEED
from ..assist.follow import FRICTION_ONSET_RAD_S
from ..transparent import Transparent
from .cycle_phase import CyclePhase
from .phases import MID_STANCE, EstimatedPhases, InsolePhases, MotionPhases, PhaseSource
from .schedule import PATTERNS, GainSchedule

# The source's virtual inertia and damping at a gain of 1, read as kg m^2 and N m s/rad.
INERTIA, DAMPING = 0.5, 2.5
# Assumed: the inner loop's gains per unit of inertia, and how far its reference may run from the joint.
SPEED_GAIN_PER_S, ANGLE_GAIN_PER_S2, MOST_LEAD_RAD = 30.0, 225.0, 0.1
# Assumed. The speed command falls toward each end of the range, ahead of the safety limits.
APPROACH_PER_S = 8.0
# Assumed. Force feedback cannot hide more of the robot's inertia than this and stay stable on a stiff arm.
LEAST_INERTIA_SHARE = 0.5


class PhaseAdmittance:
    """One joint yields to the wearer with a damping that depends on the phase. The others are transparent.

    `weight_kg` scales the gains: a leg takes the body's weight, and the default suits an elbow. `period_s` times the
    ramps. `phases` is "motion", "insole", a trained `CyclePhase`, or an object whose `reset(device)` and `step(obs)`
    give 0 to 3. After each step, `phase`, `damping` and `speed` hold what was commanded.
    """

    def __init__(
        self,
        pattern: str = "P2",
        weight_kg: float = 1.0,
        period_s: float = 4.0,
        joint: str = "elbow_flexion",
        phases: str | CyclePhase | PhaseSource = "motion",
    ) -> None:
        self._pattern = check_choice("pattern", pattern, PATTERNS)
        self._weight_kg = check_range("weight_kg", weight_kg, 0.01, 300)
        self._period_s = check_range("period_s", period_s, 0.1)
        self._name = check_choice("joint", joint, JOINTS)
        if isinstance(phases, CyclePhase):
            phases = EstimatedPhases(phases)
        elif not isinstance(phases, PhaseSource):
            from_motion = check_choice("source of phases", phases, ("motion", "insole")) == "motion"
            phases = MotionPhases(joint) if from_motion else InsolePhases()
        self._phases: PhaseSource = phases
        self._others = Transparent()

    def reset(self, device: Device) -> None:
        if not device.cuffs:
            raise InputError("Admittance needs the force in the cuffs, so it runs only on a worn robot.")
        self._joint = device.joints.index(check_choice("joint of this rig", self._name, device.joints))
        self._device, self._still = device, np.zeros(len(device.joints))
        self._schedule = GainSchedule(self._pattern, self._weight_kg, self._period_s, device.dt)
        self._phases.reset(device)
        self._others.reset(device)
        self._angle: float | None = None
        self.phase, self.damping, self.speed = MID_STANCE, 0.0, 0.0

    def step(self, obs: Observation) -> Array:
        if not hasattr(self, "_angle"):
            raise InputError(NOT_RESET)
        device, j, q, qd = self._device, self._joint, obs["q"], obs["qd"]
        robot, angle = device.kinematics, float(q[j])
        felt, inertia = float(robot.cuff_torque(q, obs["cuff"])[j]), float(robot.mass_matrix(q)[j, j])
        self.phase = self._phases.step(obs)
        if self.phase not in range(4):
            raise InputError(f"A phase must be 0, 1, 2 or 3, got {self.phase!r}.")
        gain = self._schedule.step(int(self.phase))
        self.damping = DAMPING * gain
        yielding = -math.expm1(-device.dt * self.damping / max(INERTIA * gain, LEAST_INERTIA_SHARE * inertia))
        before = self.speed
        self.speed = self._allowed(before + yielding * (felt / self.damping - before), angle)

        lead = 0.0 if self._angle is None else min(max(self._angle - angle, -MOST_LEAD_RAD), MOST_LEAD_RAD)
        self._angle = angle + lead + self.speed * device.dt
        acceleration = (self.speed - before) / device.dt + SPEED_GAIN_PER_S * (before - qd[j])
        friction = device.friction[j] * min(max(self.speed / FRICTION_ONSET_RAD_S, -1.0), 1.0)
        torque = self._others.step(obs)
        torque[j] = robot.inverse_dynamics(q, qd, self._still)[j] + friction + device.damping[j] * self.speed
        torque[j] += inertia * (acceleration + ANGLE_GAIN_PER_S2 * lead) - felt
        return torque

    def _allowed(self, speed: float, angle: float) -> float:
        limits, j = self._device.limits, self._joint
        top = (1 - FADE_SHARE_OF_SPEED) * limits.speed[j]
        rooms = limits.upper[j] - angle, angle - limits.lower[j]
        up, down = (min(top, APPROACH_PER_S * max(room, 0.0)) for room in rooms)
        return float(min(max(speed, -down), up))
