"""Where the camera stands, from a marker that the robot carries: the "standard" method of Ivorra et al. (2018)."""

import numpy as np
from numpy.typing import ArrayLike
from scipy.optimize import least_squares
from scipy.spatial.transform import Rotation

from ...core.arrays import Array
from ...core.depth import pose_of
from ...core.errors import InputError
from .clouds import checked_rows

LEAST_SPREAD_M = 0.005


def locate_ball(points: ArrayLike, radius_m: float) -> Array:
    """The centre of a ball of known size, from its near side in the camera's frame."""
    seen = checked_rows("The marker's cloud", points, 10)
    middle = seen.mean(axis=0)
    behind = middle * (1 + radius_m / np.linalg.norm(middle))
    return np.asarray(least_squares(lambda centre: np.linalg.norm(seen - centre, axis=1) - radius_m, behind).x)


def calibrate_camera(in_camera: ArrayLike, in_base: ArrayLike) -> Array:
    """The 4 x 4 pose that takes the camera's points to the robot's base, fitted to the same places in both frames."""
    seen, known = checked_rows("in_camera", in_camera, 3), checked_rows("in_base", in_base, 3)
    if len(seen) != len(known):
        raise InputError(f"in_camera and in_base must pair up, but have {len(seen)} and {len(known)} points.")
    if min(np.linalg.eigvalsh(np.cov(points.T))[1] for points in (seen, known)) < LEAST_SPREAD_M**2:
        raise InputError("The points lie on one line, which leaves the turn about it unknown. Spread them out.")
    rotation = Rotation.align_vectors(known - known.mean(axis=0), seen - seen.mean(axis=0))[0].as_matrix()
    return pose_of(rotation, known.mean(axis=0) - rotation @ seen.mean(axis=0))
