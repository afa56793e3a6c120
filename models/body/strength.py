"""Isometric joint strength."""

import numpy as np

from ...core.arrays import Array, Record, new_record
from ...core.mechanics.rigid_body import MAX_JOINTS
from ...core.names import JOINTS
from ..people.subject import Subject
from .muscles import GEOMETRY, MUSCLE_SET, build_muscles, force_share, measure

TEST_POSTURE = np.radians([30.0, 30.0, 0.0, 90.0, 0.0, 0.0, 0.0])


def joint_strength(muscles: Record, posture: Array = TEST_POSTURE) -> Array:
    """Rested peak torque of each joint, N m: the positive direction above the negative one."""
    geometry = new_record(GEOMETRY)
    measure(muscles, posture, np.zeros(MAX_JOINTS), geometry)
    force = muscles["peak_force"] * [force_share(length, 0.0) for length in geometry["length"]]
    torque = geometry["arm"] * force[muscles["path_muscle"]]
    return np.array([np.bincount(muscles["path_joint"], pick(torque, 0)) for pick in (np.maximum, np.minimum)])


def elbow_strength_nm(subject: Subject) -> float:
    """What a dynamometer would read at 90 degrees."""
    muscles = new_record(MUSCLE_SET)
    build_muscles(muscles, subject)
    return float(joint_strength(muscles, np.radians([0.0, 0, 0, 90, 0, 0, 0]))[0, JOINTS.index("elbow_flexion")])
