"""What stands on the desk in the camera's experiments, and where the camera is. Figures are assumed unless cited.

Places are in metres from the shoulder, for the reference arm; `scale` fits them to a wearer.
"""

from dataclasses import dataclass

import numpy as np
from scipy.spatial.transform import Rotation

from ...core.arrays import Array
from ...core.depth import pose_of
from ...urdf.solids import Solid

HOME, DESK_TOP_M = np.array([0.27, 0.0, -0.18]), -0.31
EYE, LOOKING_AT = np.array([0.09, 0.19, 0.2]), np.array([0.4, 0.0, -0.24])
MOUNT_SPREAD_M, MOUNT_SPREAD_DEG = 0.015, 2.0
MARKER = Solid("ball", (0.04, 0.04, 0.04))

# The three objects of Ivorra et al. (2018), as plain shapes.
TABLEWARE = {
    "glass": Solid("cylinder", (0.07, 0.07, 0.1)),
    "bottle": Solid("cylinder", (0.06, 0.06, 0.18)),
    "fork": Solid("box", (0.16, 0.025, 0.012)),
}
# Wide apart as seen from the hand, so that none hides another and a tap toward each feels different.
BEARINGS_DEG, BEARING_SPREAD_DEG, DISTANCE_M = np.array([-70.0, 0.0, 70.0]), 8.0, (0.19, 0.22)

# The cylinder and orientations of Ubeda et al. (2018). It leans to the left, by degrees from upright.
CAN = Solid("cylinder", (0.08, 0.08, 0.23))
LEANS_DEG = {"vertical": 0.0, "horizontal": 90.0, "diagonal": 45.0}
CAN_PLACE, CAN_SPREAD_M, CAN_TURN_DEG = np.array([0.45, 0.0]), np.array([0.02, 0.06]), 15.0


@dataclass(frozen=True, eq=False)
class Thing:
    solid: Solid
    pose: Array

    @property
    def centre(self) -> Array:
        return self.pose[:3, 3]


def draw_mount(rng: np.random.Generator, scale: float) -> Array:
    """The camera's pose. It is at the wearer's eye, but never mounted twice the same."""
    ahead = (LOOKING_AT - EYE) / np.linalg.norm(LOOKING_AT - EYE)
    right = np.cross(ahead, [0, 0, 1]) / np.hypot(*ahead[:2])
    askew = Rotation.from_rotvec(rng.normal(0, MOUNT_SPREAD_DEG, 3), degrees=True).as_matrix()
    facing = np.column_stack([right, np.cross(ahead, right), ahead])
    return pose_of(askew @ facing, scale * EYE + rng.normal(0, MOUNT_SPREAD_M, 3))


def _resting(solid: Solid, place: Array, lean_deg: float, turn_deg: float, scale: float) -> Thing:
    rotation = Rotation.from_euler("xz", [-lean_deg, turn_deg], degrees=True).as_matrix()
    height = np.abs(rotation[2]) @ solid.size_m / 2
    return Thing(solid, pose_of(rotation, [*(scale * place), scale * DESK_TOP_M + height]))


def draw_tableware(rng: np.random.Generator, scale: float) -> list[Thing]:
    """In the order of TABLEWARE."""
    bearings = np.radians(rng.permutation(BEARINGS_DEG) + rng.uniform(-1, 1, 3) * BEARING_SPREAD_DEG)
    places = HOME[:2] + rng.uniform(*DISTANCE_M, (3, 1)) * np.column_stack([np.cos(bearings), np.sin(bearings)])
    return [
        _resting(solid, place, 0.0, rng.uniform(0, 360), scale)
        for solid, place in zip(TABLEWARE.values(), places, strict=True)
    ]


def draw_can(rng: np.random.Generator, orientation: str, scale: float) -> Thing:
    place = CAN_PLACE + rng.uniform(-1, 1, 2) * CAN_SPREAD_M
    return _resting(CAN, place, LEANS_DEG[orientation], rng.uniform(-CAN_TURN_DEG, CAN_TURN_DEG), scale)
