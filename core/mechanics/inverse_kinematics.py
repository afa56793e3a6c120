"""Joint angles that put the grip on a point, in closed form. The wrist stays straight."""

import numpy as np

from ..arrays import Array
from ..errors import InputError
from .chain import Chain

PLACING_JOINTS = ("shoulder_flexion", "shoulder_abduction", "shoulder_rotation", "elbow_flexion")
REACHED_WITHIN_M = 0.002


def placing_angles(upper: float, lower: float, points: Array, height: float) -> dict[str, Array]:
    """For points (x, y) at a height, and lengths to the elbow and on to the grip.

    The elbow swings out for points to the right. A point out of reach gives a posture that comes near it.
    """
    x, y = points.T
    elbow = np.arccos(np.clip((x * x + y * y + height**2 - upper**2 - lower**2) / (2 * upper * lower), -0.7, 0.95))
    abduction = np.maximum(0.17 - 0.9 * y, -0.05)
    across, down = lower * np.sin(elbow), upper + lower * np.cos(elbow)
    rotation = np.arcsin(np.clip((y + down * np.sin(abduction)) / (across * np.cos(abduction)), -0.85, 0.9))
    forward = across * np.cos(rotation)
    below = down * np.cos(abduction) + across * np.sin(rotation) * np.sin(abduction)
    flexion = np.arctan2(x, -height) - np.arctan2(forward, below)
    return dict(zip(PLACING_JOINTS, (flexion, abduction, rotation, elbow), strict=True))


def placing_indices(chain: Chain) -> list[int]:
    if missing := [name for name in PLACING_JOINTS if name not in chain.joints]:
        raise InputError(f"Placing the hand needs {', '.join(missing)}; this rig moves {', '.join(chain.joints)}.")
    return [chain.joints.index(name) for name in PLACING_JOINTS]


def posture_at(chain: Chain, point: Array) -> Array | None:
    """An angle for each of the chain's joints, or None if its own forward kinematics then miss the point."""
    indices, q = placing_indices(chain), np.zeros(len(chain.joints))
    whole, lower = np.linalg.norm(chain.jacobian(q)[:3, [indices[0], indices[-1]]], axis=0)
    q[indices] = list(placing_angles(whole - lower, lower, point[:2], point[2]).values())
    return q if np.linalg.norm(chain.grip_position(q) - point) < REACHED_WITHIN_M else None


def pronation_along(chain: Chain, q: Array, axis: Array) -> float:
    """The turn from `q`, within a quarter either way, that best lays the thumb along an object's axis."""
    turning = chain.jacobian(q)[3:]
    forearm, thumb = (turning[:, chain.joints.index(name)] for name in ("forearm_pronation", "wrist_flexion"))
    angle = np.arctan2(axis @ np.cross(forearm, thumb), axis @ thumb)
    return float((angle + np.pi / 2) % np.pi - np.pi / 2)
