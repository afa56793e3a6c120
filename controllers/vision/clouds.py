"""Checks and small operations on point clouds, which are rows of (x, y, z) in metres."""

import numpy as np
from numpy.typing import ArrayLike

from ...core.arrays import Array
from ...core.errors import InputError


def checked_rows(what: str, given: ArrayLike, fewest: int, columns: int = 3) -> Array:
    try:
        rows = np.asarray(given, dtype=float)
    except (TypeError, ValueError):
        raise InputError(f"{what} must be an array of numbers.") from None
    if rows.ndim != 2 or rows.shape[1] != columns or len(rows) < fewest:
        raise InputError(f"{what} must be at least {fewest} rows of {columns} numbers, got the shape {rows.shape}.")
    if not np.isfinite(rows).all():
        raise InputError(f"{what} holds a number that is NaN or infinite.")
    return rows


def checked_pose(what: str, given: ArrayLike) -> Array:
    pose = checked_rows(what, given, 4, 4)
    rotation = pose[:3, :3]
    if len(pose) != 4 or not np.allclose(rotation @ rotation.T, np.eye(3), atol=1e-3) or np.linalg.det(rotation) < 0:
        raise InputError(f"{what} must be a 4 x 4 matrix of a rotation and a translation.")
    return pose


def principal_axes(points: Array) -> Array:
    """A rotation whose columns run from the thinnest direction to the longest."""
    axes = np.linalg.eigh(np.cov(points.T))[1]
    return np.asarray(axes * np.linalg.det(axes))


def thinned(points: Array, count: int) -> Array:
    """At most `count`, drawn at random, since every n-th pixel could fall on one column."""
    return points[np.random.default_rng(0).permutation(len(points))[:count]]
