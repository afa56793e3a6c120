"""The wearer's right arm."""

from .anthropometry import Body
from .builder import ORIGIN, Robot, Shape, ball, box, rod, tube
from .skeleton import below, joint_layout, marker_layout

# Range in degrees, and the inertia in kg m^2 of the tissue that moves with the joint alone (both assumed).
# That inertia keeps the shoulder well conditioned where two of its axes line up, at 90 degrees of abduction.
_JOINTS = {
    "shoulder_flexion": ((-50, 170), 0.004),
    "shoulder_abduction": ((-20, 150), 0.002),
    "shoulder_rotation": ((-70, 80), 0.002),
    "elbow_flexion": ((-8, 145), 0.0005),
    "forearm_pronation": ((-85, 85), 0.0005),
    "wrist_flexion": ((-65, 75), 0.0003),
    "wrist_deviation": ((-35, 25), 0.0003),
}
_TISSUE_KG = 0.01


def _looks(body: Body) -> dict[str, list[Shape]]:
    upper, fore, palm = body.upper_arm.length_m, body.forearm.length_m, body.grip_m
    fingers = [
        shape
        for x in (-0.027, -0.009, 0.009, 0.027)
        for shape in tube(
            [(x, -0.012, -palm - 0.015), (x, 0.012, -palm - 0.032), (x, 0.032, -palm - 0.008)], 0.009, "skin"
        )
    ]
    return {
        "shoulder_rotation": [
            *tube([ORIGIN, below(0.35 * upper)], 0.052, "shirt"),
            *tube([below(0.35 * upper), below(upper)], 0.04, "skin"),
        ],
        "forearm_pronation": [
            *tube([below(0.01), below(0.45 * fore)], 0.037, "skin"),
            *tube([below(0.45 * fore), below(fore)], 0.028, "skin"),
        ],
        "wrist_deviation": [
            box((0, -0.008, -0.62 * palm), (0.074, 0.028, 1.15 * palm), "skin"),
            *tube([(0.03, 0.0, -0.3 * palm), (0.045, 0.026, -0.85 * palm)], 0.011, "skin"),
            *fingers,
        ],
    }


def arm_urdf(body: Body, load_offset_m: float = 0.0) -> str:
    """The load sits `load_offset_m` from the grip toward the thumb, like the head of a hammer."""
    robot, looks = Robot("arm"), _looks(body)
    segments = {
        "shoulder_rotation": body.upper_arm,
        "forearm_pronation": body.forearm,
        "wrist_deviation": body.hand,
    }
    robot.link("trunk")
    parent = "trunk"
    for name, (offset, axis) in joint_layout(body).items():
        range_deg, tissue = _JOINTS[name]
        if segment := segments.get(name):
            x, y, z = (inertia + tissue for inertia in segment.inertia_kg_m2)
            robot.link(f"{name}_link", looks[name], segment.mass_kg, below(segment.centre_m), (x, y, z))
        else:
            robot.link(f"{name}_link", (), _TISSUE_KG, ORIGIN, (tissue, tissue, tissue))
        robot.hinge(name, (parent, f"{name}_link"), offset, axis, range_deg, effort=200, velocity=30)
        parent = f"{name}_link"
    for name, (link, offset) in marker_layout(body).items():
        robot.marker(name, link, offset)
    if load_offset_m:
        weight = [
            rod((-load_offset_m - 0.05, 0.01, 0), (0, 0.01, 0), 0.012, "load"),
            ball(ORIGIN, 0.045, "load"),
        ]
    else:
        weight = [rod((-0.07, 0.01, 0), (0.07, 0.01, 0), 0.012, "load")]
        weight += [rod((side * 0.062, 0.01, 0), (side * 0.1, 0.01, 0), 0.04, "load") for side in (-1, 1)]
    robot.marker("load", parent, (load_offset_m, 0.0, -body.grip_m), weight)
    return robot.text()
