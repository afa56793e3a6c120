"""The joint axes and cuff positions that the arm and the exoskeleton have in common.

The origin is the centre of the right shoulder; x points forward, y left and z up. At zero the arm hangs with
the thumb forward. Flexion, abduction, inward rotation, pronation and radial deviation are positive.
"""

from .anthropometry import Body
from .builder import ORIGIN, Point


def below(distance: float) -> Point:
    return (0.0, 0.0, -distance)


def joint_layout(body: Body) -> dict[str, tuple[Point, Point]]:
    """Each joint's offset from the one before, and its axis."""
    return {
        "shoulder_flexion": (ORIGIN, (0, -1, 0)),
        "shoulder_abduction": (ORIGIN, (-1, 0, 0)),
        "shoulder_rotation": (ORIGIN, (0, 0, 1)),
        "elbow_flexion": (below(body.upper_arm.length_m), (0, -1, 0)),
        "forearm_pronation": (ORIGIN, (0, 0, 1)),
        "wrist_flexion": (below(body.forearm.length_m), (1, 0, 0)),
        "wrist_deviation": (ORIGIN, (0, -1, 0)),
    }


def marker_layout(body: Body) -> dict[str, tuple[str, Point]]:
    """The link that carries each cuff and the grip, and where on it."""
    return {
        "cuff_upper_arm": ("shoulder_rotation_link", below(0.6 * body.upper_arm.length_m)),
        "cuff_forearm": ("forearm_pronation_link", below(0.7 * body.forearm.length_m)),
        "cuff_hand": ("wrist_deviation_link", below(body.grip_m)),
        "grip": ("wrist_deviation_link", below(body.grip_m)),
    }
