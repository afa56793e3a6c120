"""Isometric joint strength."""

import numpy as np

from ...core.arrays import Array, Record, new_record
from ...core.rigid_body import MAX_JOINTS
from .muscles import GEOMETRY, force_share, measure

TEST_POSTURE = np.radians([30.0, 30.0, 0.0, 90.0, 0.0, 0.0, 0.0])


def joint_strength(muscles: Record, posture: Array = TEST_POSTURE) -> Array:
    """Rested peak torque of each joint, N m: the positive direction above the negative one."""
    geometry = new_record(GEOMETRY)
    measure(muscles, posture, np.zeros(MAX_JOINTS), geometry)
    force = muscles["peak_force"] * [force_share(length, 0.0) for length in geometry["length"]]
    torque = geometry["arm"] * force[muscles["path_muscle"]]
    return np.array([np.bincount(muscles["path_joint"], pick(torque, 0)) for pick in (np.maximum, np.minimum)])
