"""The pose of a known object, by point-to-plane iterative closest point. The constants are assumed."""

import numpy as np
from numpy.typing import ArrayLike
from scipy.spatial import KDTree
from scipy.spatial.transform import Rotation

from ...core.arrays import Array
from ...core.depth import pose_of
from .clouds import checked_rows, principal_axes, thinned

FEWEST_POINTS = 20
# Starts kept, points used and iterations: many rough fits, of which the best go on.
ROUNDS = ((24, 40, 7), (8, 120, 8), (1, 400, 10))
# A little point-to-point distance keeps a flat face from sliding off its edge.
POINT_WEIGHT = 0.1
# A point that lands on a side which the camera cannot see counts as this far off.
HIDDEN_COSINE, HIDDEN_M = 0.3, 0.01
_CUBE_TURNS = Rotation.create_group("O").as_matrix()


def _step(points: Array, surface: Array, tree: KDTree, turns: Array, shifts: Array) -> tuple[Array, Array, Array]:
    """One Gauss-Newton step for each start, and its cost before it. Turns and shifts go from camera to model."""
    rays = points @ turns.transpose(0, 2, 1)
    placed = rays + shifts[:, None]
    nearest = surface[tree.query(placed)[1]]
    gaps, normals = nearest[..., :3] - placed, nearest[..., 3:]
    hidden = np.sum(rays * normals, axis=-1) > HIDDEN_COSINE * np.linalg.norm(points, axis=1)
    along_axes = np.broadcast_to(np.sqrt(POINT_WEIGHT) * np.eye(3), (*gaps.shape, 3))
    directions = np.concatenate([normals[:, :, None], along_axes], axis=2)
    rows = np.concatenate([np.cross(placed[:, :, None], directions), directions], axis=-1).reshape(len(turns), -1, 6)
    residuals = (directions @ gaps[..., None]).reshape(len(turns), -1, 1)
    columns = rows.transpose(0, 2, 1)
    twist = np.linalg.solve(columns @ rows + 1e-12 * np.eye(6), columns @ residuals)[..., 0]
    change = Rotation.from_rotvec(twist[:, :3]).as_matrix()
    cost = np.sum(residuals**2, axis=(1, 2)) + HIDDEN_M**2 * hidden.sum(axis=1)
    return change @ turns, (change @ shifts[..., None])[..., 0] + twist[:, 3:], cost


def estimate_pose(points: ArrayLike, surface: ArrayLike) -> Array:
    """The 4 x 4 pose of an object in the camera's frame.

    `points` are the object's, in that frame. `surface` is its model: rows of a point and its outward unit normal, a
    few millimetres apart. Fits start from the centroid and from every way of matching up the principal axes.
    """
    seen, model = checked_rows("points", points, FEWEST_POINTS), checked_rows("surface", surface, FEWEST_POINTS, 6)
    tree, middle = KDTree(model[:, :3]), seen.mean(axis=0)
    model_axes = principal_axes(model[:, :3])
    # Only the near side is seen, so the centre lies behind it.
    centre = middle * (1 + np.std(model[:, :3] @ model_axes[:, 0]) / np.linalg.norm(middle))
    turns = model_axes @ _CUBE_TURNS @ principal_axes(seen).T
    shifts, cost = model[:, :3].mean(axis=0) - turns @ centre, np.zeros(len(turns))
    for starts, count, iterations in ROUNDS:
        best, some = np.argsort(cost)[:starts], thinned(seen, count)
        turns, shifts = turns[best], shifts[best]
        for _ in range(iterations):
            turns, shifts, cost = _step(some, model, tree, turns, shifts)
    return pose_of(turns[0].T, -shifts[0] @ turns[0])
