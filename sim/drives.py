"""The motors and what the robot's sensors report. All figures are assumed."""

from collections.abc import Sequence

import numpy as np

from ..core.arrays import Array, Record, layout
from ..core.jit import kernel
from ..core.mechanics.description import Hinge
from ..core.mechanics.rigid_body import MAX_JOINTS
from ..core.mechanics.vectors import clip

MOTOR_LAG_S = 0.005
FRICTION_ONSET_RAD_S = 0.05
ENCODER_STEP_RAD, ENCODER_NOISE_RAD = 2 * np.pi / 2**14, 1e-4
SPEED_STEP_RAD_S, SPEED_NOISE_RAD_S = 0.002, 0.004
FORCE_STEP_N, FORCE_NOISE_N = 0.02, 0.08
MOMENT_STEP_NM, MOMENT_NOISE_NM = 0.001, 0.004
# Motion capture of a person who is outside the robot.
TRACKER_NOISE_RAD, TRACKER_NOISE_RAD_S = 0.002, 0.02

DRIVES = layout(**dict.fromkeys(("limit", "friction", "damping", "command", "torque"), MAX_JOINTS))


def build_drives(drives: Record, hinges: Sequence[Hinge], holding_torque: Array) -> None:
    count = len(hinges)
    drives["limit"][:count] = limit = np.array([hinge.effort for hinge in hinges])
    drives["friction"][:count] = [hinge.friction for hinge in hinges]
    drives["damping"][:count] = [hinge.damping for hinge in hinges]
    drives["torque"][:count] = drives["command"][:count] = np.clip(holding_torque, -limit, limit)


@kernel
def run_drives(drives: Record, count: int, qd: Array, dt: float, torque: Array) -> None:
    follow = -np.expm1(-dt / MOTOR_LAG_S)
    for j in range(count):
        drives.torque[j] += follow * (clip(drives.command[j], -drives.limit[j], drives.limit[j]) - drives.torque[j])
        sliding = clip(qd[j] / FRICTION_ONSET_RAD_S, -1.0, 1.0)
        torque[j] = drives.torque[j] - drives.friction[j] * sliding - drives.damping[j] * qd[j]


@kernel
def _read(value: float, noise: float, step: float) -> float:
    return float(np.rint((value + noise) / step) * step)


@kernel
def read_joints(q: Array, qd: Array, noise: Array, measured_q: Array, measured_qd: Array) -> None:
    for j in range(len(measured_q)):
        measured_q[j] = _read(q[j], ENCODER_NOISE_RAD * noise[2 * j], ENCODER_STEP_RAD)
        measured_qd[j] = _read(qd[j], SPEED_NOISE_RAD_S * noise[2 * j + 1], SPEED_STEP_RAD_S)


@kernel
def read_cuffs(wrench: Array, noise: Array, measured: Array) -> None:
    for c in range(len(measured) // 6):
        for k in range(6):
            spread, step = (FORCE_NOISE_N, FORCE_STEP_N) if k < 3 else (MOMENT_NOISE_NM, MOMENT_STEP_NM)
            measured[6 * c + k] = _read(wrench[c, k], spread * noise[6 * c + k], step)
