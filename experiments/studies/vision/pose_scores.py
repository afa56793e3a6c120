"""The scores of a pose that Ivorra et al. (2018) use, in their forms for symmetric objects."""

import numpy as np
from scipy.spatial import KDTree

from ....core.arrays import Array
from ....core.depth import moved
from ....models.tasks.desk import Thing

AD_SHARE_OF_DIAMETER, WITHIN_M, WITHIN_DEG = 0.1, 0.05, 5.0


def average_distance_m(thing: Thing, pose: Array) -> float:
    """From each point of the true object to the nearest one of the estimated object."""
    model = thing.solid.surface[:, :3]
    return float(KDTree(moved(pose, model)).query(moved(thing.pose, model))[0].mean())


def turn_deg(thing: Thing, pose: Array) -> float:
    """The least turn from the true pose to one that looks the same as the estimate."""
    relative = thing.pose[:3, :3].T @ pose[:3, :3]
    if thing.solid.shape == "cylinder":
        cosine = abs(relative[2, 2])
    else:
        half_turns = np.array([[1, 1, 1], [1, -1, -1], [-1, 1, -1], [-1, -1, 1]])
        cosine = ((half_turns @ np.diag(relative)).max() - 1) / 2
    return float(np.degrees(np.arccos(min(1.0, cosine))))


def pose_scores(thing: Thing, pose: Array) -> dict[str, float]:
    shift, turn = float(np.linalg.norm(pose[:3, 3] - thing.centre)), turn_deg(thing, pose)
    return {
        "pose_ad_pct": 100.0 * (average_distance_m(thing, pose) <= AD_SHARE_OF_DIAMETER * thing.solid.diameter_m),
        "pose_5cm_5deg_pct": 100.0 * (shift < WITHIN_M and turn < WITHIN_DEG),
        "pose_error_mm": 1000 * shift,
        "pose_error_deg": turn,
    }
