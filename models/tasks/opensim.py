"""From the coordinates of OpenSim's common arm models to our joints.

OpenSim's x points forward, y up and z right, so our flexion, abduction and rotation turn about z, -x and y.
The trunk's own motion is left out, as the simulated trunk is still.
"""

import warnings
from collections.abc import Mapping

import numpy as np
from scipy.spatial.transform import Rotation

from ...core.arrays import Array
from ...core.names import JOINTS

_FLEX, _ABDUCT, _ROTATE, _ELBOW, _PRONATE, _WRIST, _DEVIATE = JOINTS
# The coordinate, our joint, the sign, and our angle where the coordinate is zero.
_HINGES = {
    # arm26
    "r_shoulder_elev": (_FLEX, 1, 0.0),
    "r_elbow_flex": (_ELBOW, 1, 0.0),
    # Rajagopal (2016), whose palm faces forward at zero
    "arm_flex_r": (_FLEX, 1, 0.0),
    "arm_add_r": (_ABDUCT, -1, 0.0),
    "arm_rot_r": (_ROTATE, 1, 0.0),
    "elbow_flex_r": (_ELBOW, 1, 0.0),
    "pro_sup_r": (_PRONATE, 1, -np.pi / 2),
    # Holzbaur (2005) and Wu (2016)
    "elbow_flexion": (_ELBOW, 1, 0.0),
    "pro_sup": (_PRONATE, 1, 0.0),
    "flexion": (_WRIST, 1, 0.0),
    "deviation": (_DEVIATE, -1, 0.0),
    "hand_r_flex": (_WRIST, 1, 0.0),
    "hand_r_add": (_DEVIATE, 1, 0.0),
}
_X, _Y, _Z = np.eye(3)
# From wu.osim in pyomeca/pyosim: the clavicle's axes, and the frames of the acromion and the glenoid.
_CLAVICLE_AXES = np.array([[0.0153, 0.9893, -0.1451], [-0.9945, 0.0, -0.1050], [-0.1038, 0.1454, 0.9839]])
_ACROMION = Rotation.from_euler("XYZ", [-0.52, 0.52, 0.0])
_GLENOID = Rotation.from_euler("XYZ", [0.0748, 0.5327, -0.7991])
_SHOULDERS = ("elv_angle", "shoulder_elv", "shoulder_rot", "shoulder_plane", "shoulder_ele")


def is_opensim(names: tuple[str, ...]) -> bool:
    return any(_coordinate(name) in (*_HINGES, *_SHOULDERS) and name not in JOINTS for name in names)


def _coordinate(name: str) -> str:
    """A states file writes /jointset/elbow/elbow_flexion/value."""
    return name.lower().removesuffix("/value").rpartition("/")[2]


def joint_angles(columns: Mapping[str, Array]) -> dict[str, Array]:
    """Radians in, radians out. A coordinate that the file lacks is at zero."""
    given = {_coordinate(name): values for name, values in columns.items()}
    still = np.zeros(len(next(iter(given.values()))))

    def turn(axis: Array, coordinate: str) -> Rotation:
        return Rotation.from_rotvec(np.outer(given.get(coordinate, still), axis))

    def chain(axes: Array, *coordinates: str) -> Rotation:
        first, second, third = map(turn, axes, coordinates)
        return first * second * third

    angles = {joint: sign * given[name] + zero for name, (joint, sign, zero) in _HINGES.items() if name in given}
    if "shoulder_ele" in given:
        clavicle = chain(_CLAVICLE_AXES, *(f"sternoclavicular_r{k}" for k in (1, 2, 3)))
        scapula = chain(np.array([_Z, _Y, -_X]), *(f"acromioclavicular_r{k}" for k in (1, 2, 3)))
        socket = chain(np.array([_Y, _Z, _Y]), "shoulder_plane", "shoulder_ele", "shoulder_rotation")
        humerus = clavicle * _ACROMION * scapula * _ACROMION.inv() * _GLENOID * socket
    elif {"shoulder_elv", "shoulder_rot"} & set(given):
        plane = turn(_Y, "elv_angle")
        humerus = plane * turn(-_X, "shoulder_elv") * plane.inv() * turn(_Y, "shoulder_rot")
    else:
        return angles
    return angles | dict(zip((_FLEX, _ABDUCT, _ROTATE), _shoulder(humerus).T, strict=True))


def _shoulder(humerus: Rotation) -> Array:
    """Of the two sets of angles for each posture, the one nearer the last, so that abduction can pass 90 deg."""
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", UserWarning)  # at exactly 90 deg, which is handled below
        usual = np.asarray(humerus.as_euler("ZXY") * [1, -1, 1])
    angles, last = np.empty_like(usual), np.zeros(3)
    for row, (flexion, abduction, rotation) in enumerate(usual):
        if np.cos(abduction) < 1e-4:
            # Only flexion minus rotation is known here, so flexion stays where it was.
            flexion, rotation = last[0], rotation + np.sign(abduction) * (last[0] - flexion)
        both = np.array([[flexion, abduction, rotation], [flexion + np.pi, np.pi - abduction, rotation + np.pi]])
        moves = (both - last + np.pi) % (2 * np.pi) - np.pi
        last = angles[row] = last + moves[np.abs(moves).sum(axis=1).argmin()]
    return angles
