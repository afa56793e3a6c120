"""Hill-type muscles on rigid tendons: from activation and posture to joint torque."""

from dataclasses import dataclass

import numpy as np
from numpy.polynomial import Polynomial

from ...core.arrays import Array, Record, layout
from ...core.jit import kernel
from ...core.mechanics.rigid_body import MAX_JOINTS
from ...core.mechanics.vectors import clip
from ...core.names import JOINTS
from ..people.subject import Subject
from .anatomy import MUSCLE_COUNT, MUSCLES, OPTIMAL_DEG, SPAN_DEG

# All assumed, at values usual for Hill models.
ACTIVATION_S, DEACTIVATION_S = 0.015, 0.045
FORCE_LENGTH_WIDTH = 0.85
TOP_SPEED_FIBRES_S = 12.0
HILL_CURVATURE = 0.35
ECCENTRIC_GAIN = 0.4
# The tendon's give smooths the speed that fibres feel.
TENDON_S = 0.01
# Stretch beyond the intended length recruits force before any reflex arrives: share of force per fibre length.
SHORT_RANGE_STIFFNESS, SHORT_RANGE_REACH = 12.0, 0.5
JOINT_DAMPING_NM_S = np.array([0.5, 0.5, 0.3, 0.2, 0.08, 0.08, 0.08])
JOINT_STIFFNESS_NM = np.array([0.0, 0.0, 0.0, 0.0, 0.15, 0.4, 0.6])

_PATHS = sum(len(muscle.moment_arms_cm) for muscle in MUSCLES.values())
GEOMETRY = layout(arm=_PATHS, length=MUSCLE_COUNT, velocity=MUSCLE_COUNT)
MUSCLE_SET = layout(
    path_muscle=(np.int64, _PATHS),
    path_joint=(np.int64, _PATHS),
    arm_polynomial=(_PATHS, 4),
    length_polynomial=(_PATHS, 5),
    per_fibre=_PATHS,
    peak_force=MUSCLE_COUNT,
    activation=MUSCLE_COUNT,
    capacity=MUSCLE_COUNT,
    recruited=MUSCLE_COUNT,
    felt_velocity=MUSCLE_COUNT,
    stretch=MUSCLE_COUNT,
    force=MUSCLE_COUNT,
    actual=GEOMETRY,
    torque=MAX_JOINTS,
)


@dataclass(frozen=True)
class _Path:
    muscle: int
    joint: int
    arm: Array
    length: Array
    fibre_m: float


def _paths() -> list[_Path]:
    paths = []
    for index, muscle in enumerate(MUSCLES.values()):
        fibre = muscle.fibre_cm / 100
        for joint, arms_cm in muscle.moment_arms_cm.items():
            arms = np.atleast_1d(arms_cm) / 100
            angles = np.radians(np.linspace(*SPAN_DEG[joint], len(arms)))
            arm = np.zeros(4)
            fitted = np.polynomial.polynomial.polyfit(angles, arms, min(3, len(arms) - 1))
            arm[: len(fitted)] = fitted
            # Length is the integral of the moment arm, so a muscle does no work around a closed path.
            length = np.r_[0.0, -arm / np.arange(1, 5) / fibre]
            length[0] = -Polynomial(length)(np.radians(OPTIMAL_DEG[joint]))
            paths.append(_Path(index, JOINTS.index(joint), arm, length, fibre))
    return paths


def build_muscles(muscles: Record, subject: Subject) -> None:
    for index, path in enumerate(_paths()):
        muscles["path_muscle"][index], muscles["path_joint"][index] = path.muscle, path.joint
        muscles["arm_polynomial"][index], muscles["length_polynomial"][index] = path.arm, path.length
        muscles["per_fibre"][index] = 1 / path.fibre_m
    muscles["peak_force"] = [
        muscle.peak_force_n * subject.strength * subject.traits(name).strength for name, muscle in MUSCLES.items()
    ]
    muscles["capacity"] = 1.0


@kernel
def measure(muscles: Record, q: Array, qd: Array, geometry: Record) -> None:
    """Moment arms, and each fibre's length and speed in optimal lengths."""
    for i in range(MUSCLE_COUNT):
        geometry.length[i], geometry.velocity[i] = 1.0, 0.0
    a, b = muscles.arm_polynomial, muscles.length_polynomial
    for p in range(_PATHS):
        i, j = muscles.path_muscle[p], muscles.path_joint[p]
        x = q[j]
        arm = geometry.arm[p] = a[p, 0] + x * (a[p, 1] + x * (a[p, 2] + x * a[p, 3]))
        geometry.length[i] += b[p, 0] + x * (b[p, 1] + x * (b[p, 2] + x * (b[p, 3] + x * b[p, 4])))
        geometry.velocity[i] -= arm * muscles.per_fibre[p] * qd[j]


@kernel
def force_share(length: float, velocity: float) -> float:
    """Force-length times force-velocity. Lengthening is positive."""
    off_optimum = (length - 1.0) / FORCE_LENGTH_WIDTH
    force_length = 1.0 / (1.0 + off_optimum * off_optimum) ** 2
    speed = velocity / TOP_SPEED_FIBRES_S
    if speed < 0.0:
        return force_length * max(0.02, (1.0 + speed) / (1.0 - speed / HILL_CURVATURE))
    rise = speed * (1.0 + 1.0 / HILL_CURVATURE)
    return force_length * (1.0 + ECCENTRIC_GAIN * rise / (ECCENTRIC_GAIN + rise))


@kernel
def activate(muscles: Record, drive: Array, dt: float) -> None:
    rising, falling = -np.expm1(-dt / ACTIVATION_S), -np.expm1(-dt / DEACTIVATION_S)
    for i in range(MUSCLE_COUNT):
        gap = drive[i] - muscles.activation[i]
        muscles.activation[i] += gap * (rising if gap > 0.0 else falling)


@kernel
def passive_torque(joint: int, q: float, qd: float) -> float:
    return float(-JOINT_DAMPING_NM_S[joint] * qd - JOINT_STIFFNESS_NM[joint] * q)


@kernel
def contract(muscles: Record, q: Array, qd: Array, intent: Array, dt: float) -> None:
    """Sets `muscles.torque`, the torque of the muscles alone."""
    actual = muscles.actual
    measure(muscles, q, qd, actual)
    for i in range(MUSCLE_COUNT):
        muscles.stretch[i] = 0.0
    for p in range(_PATHS):
        j = muscles.path_joint[p]
        muscles.stretch[muscles.path_muscle[p]] += actual.arm[p] * muscles.per_fibre[p] * (intent[j] - q[j])
    for i in range(MUSCLE_COUNT):
        muscles.felt_velocity[i] += (actual.velocity[i] - muscles.felt_velocity[i]) * dt / (TENDON_S + dt)
        boost = clip(SHORT_RANGE_STIFFNESS * muscles.stretch[i], -SHORT_RANGE_REACH, SHORT_RANGE_REACH)
        muscles.recruited[i] = min(1.0, muscles.activation[i] * (1.0 + boost))
        available = muscles.peak_force[i] * muscles.capacity[i]
        muscles.force[i] = available * muscles.recruited[i] * force_share(actual.length[i], muscles.felt_velocity[i])
    for j in range(MAX_JOINTS):
        muscles.torque[j] = 0.0
    for p in range(_PATHS):
        muscles.torque[muscles.path_joint[p]] += actual.arm[p] * muscles.force[muscles.path_muscle[p]]
