"""A grasp on an unknown object, from one point cloud. After Ubeda et al. (2018); the constants are assumed."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy.spatial import KDTree
from sklearn.cluster import DBSCAN
from sklearn.linear_model import RANSACRegressor

from ...core.arrays import Array
from ...core.depth import moved
from ...core.errors import InputError
from .clouds import checked_pose, checked_rows, principal_axes, thinned

PLANE_POINTS, ABOVE_PLANE_M, VOXEL_M, GAP_M, FEWEST_POINTS = 600, 0.008, 0.006, 0.015, 50
BAND_M, EDGE_SHARE_OF_WIDTH, NEIGHBOURS = 0.01, 0.1, 20


@dataclass(frozen=True, eq=False)
class Grasp:
    """Where and how to take hold of an object, as `plan_grasp` gives it: arrays in the robot's base frame."""

    contacts: Array
    """Two points: the thumb's, and the fingers'."""
    centre: Array
    """Where the middle of the hand goes."""
    axis: Array
    """The object's long axis."""
    approach: Array
    """The unit direction in which the hand advances."""


def _largest_object(points: Array) -> Array:
    some = thinned(points, PLANE_POINTS)
    plane = RANSACRegressor(residual_threshold=ABOVE_PLANE_M, random_state=0).fit(some[:, :2], some[:, 2])
    above = points[points[:, 2] > plane.predict(points[:, :2]) + ABOVE_PLANE_M]
    if len(above) >= FEWEST_POINTS:
        # One point a voxel, or the parts that face the camera would weigh more than the rest.
        above = above[np.unique(np.floor(above / VOXEL_M), axis=0, return_index=True)[1]]
        clusters = DBSCAN(eps=GAP_M).fit_predict(above)
        sizes = np.bincount(clusters[clusters >= 0], minlength=1)
        if sizes.max() >= FEWEST_POINTS:
            return np.asarray(above[clusters == sizes.argmax()])
    raise InputError("No object stands out from the supporting surface. Are the points in metres?")


def _normals_and_curvature(cloud: Array, points: Array) -> tuple[Array, Array]:
    patches = cloud[KDTree(cloud).query(points, NEIGHBOURS)[1]]
    patches = patches - patches.mean(axis=1, keepdims=True)
    spreads, axes = np.linalg.eigh(patches.transpose(0, 2, 1) @ patches)
    curvature = spreads[:, 0] / spreads.sum(axis=1)
    return axes[:, :, 0], curvature / max(curvature.max(), 1e-9)


def _centre(section: Array, contacts: Array, approach: Array) -> Array:
    """A camera sees less than half of a round object, so go on to the centre of the arc through its near face."""
    middle, half_chord = contacts.mean(axis=0), np.linalg.norm(contacts[1] - contacts[0]) / 2
    bulge = max(float(np.percentile((middle - section) @ approach, 85)), 1e-9)
    return np.asarray(middle + approach * np.clip((half_chord**2 - bulge**2) / (2 * bulge), 0, half_chord / 2))


def plan_grasp(points: ArrayLike, camera_to_base: ArrayLike) -> Grasp:
    """On the largest object. `points` are in the camera's frame, and most are of a roughly level support."""
    pose = checked_pose("camera_to_base", camera_to_base)
    cloud = _largest_object(moved(pose, checked_rows("points", points, FEWEST_POINTS)))
    axis = principal_axes(cloud)[:, -1]
    sight = cloud.mean(axis=0) - pose[:3, 3]
    across = np.cross(axis, sight) / np.linalg.norm(np.cross(axis, sight))

    # The cut is midway along the object: an end that the camera sees would draw the centroid toward it.
    along = cloud @ axis
    off_plane = np.abs(along - np.percentile(along, [1, 99]).mean())
    band = max(BAND_M, np.sort(off_plane)[NEIGHBOURS])
    near, off_plane = cloud[off_plane <= band], off_plane[off_plane <= band] / band
    sideways = near @ across
    margin = EDGE_SHARE_OF_WIDTH * np.ptp(sideways)
    one = np.flatnonzero(sideways <= sideways.min() + margin)[:, None]
    other = np.flatnonzero(sideways >= sideways.max() - margin)[None, :]

    normals, curvature = _normals_and_curvature(cloud, near)
    line = near[other] - near[one]
    line /= np.maximum(np.linalg.norm(line, axis=-1, keepdims=True), 1e-9)
    opposed = np.abs(np.sum(normals[one] * line, axis=-1) * np.sum(normals[other] * line, axis=-1))
    flaws = (off_plane + curvature) / 2
    score = opposed - flaws[one] - flaws[other] - np.abs(line @ axis)
    row, column = np.unravel_index(score.argmax(), score.shape)
    contacts, approach = near[[one[row, 0], other[0, column]]], np.cross(across, axis)
    return Grasp(contacts, _centre(near, contacts, approach), axis, approach)
