"""The chair-mounted exoskeleton, with its links set to the wearer's length. All figures are assumed."""

from dataclasses import dataclass

from .anthropometry import Body
from .builder import Point, Robot, Shape, box, rod, tube
from .skeleton import below, joint_layout, marker_layout


@dataclass(frozen=True)
class _Drive:
    range_deg: tuple[float, float]
    torque_nm: float
    speed_rad_s: float
    friction_nm: float
    damping_nm_s: float
    rotor_kg_m2: float
    """Reflected through the gear."""


_DRIVES = {
    "shoulder_flexion": _Drive((-40, 150), 70, 6, 0.6, 0.3, 0.04),
    "shoulder_abduction": _Drive((-12, 120), 70, 6, 0.6, 0.3, 0.04),
    "shoulder_rotation": _Drive((-60, 70), 30, 6, 0.4, 0.2, 0.02),
    "elbow_flexion": _Drive((-6, 135), 40, 8, 0.3, 0.15, 0.015),
    "forearm_pronation": _Drive((-80, 80), 10, 10, 0.06, 0.03, 0.004),
    "wrist_flexion": _Drive((-58, 65), 10, 10, 0.05, 0.02, 0.003),
    "wrist_deviation": _Drive((-32, 22), 10, 10, 0.05, 0.02, 0.003),
}
_BAR_M = 0.011


def _bar(*points: Point) -> list[Shape]:
    return tube(points, _BAR_M, "frame")


def _links(body: Body) -> dict[str, tuple[float, Point, Point, list[Shape]]]:
    """Mass, centre of mass, inertia and looks of the link after each joint, with the next joint's motor."""
    upper, fore, palm = body.upper_arm.length_m, body.forearm.length_m, body.grip_m
    return {
        "shoulder_flexion": (
            1.6,
            (-0.09, -0.04, 0.0),
            (0.005, 0.005, 0.008),
            [
                *_bar((0, -0.095, 0), (-0.08, -0.095, 0), (-0.125, -0.04, 0)),
                rod((-0.1, 0, 0), (-0.15, 0, 0), 0.046, "motor"),
            ],
        ),
        "shoulder_abduction": (
            1.1,
            (-0.05, 0.0, -0.08),
            (0.004, 0.005, 0.003),
            [
                *_bar((-0.09, 0, 0), (-0.085, 0, -0.08), (-0.06, 0, -0.42 * upper)),
                rod(below(0.38 * upper), below(0.46 * upper), 0.064, "frame"),
                rod((-0.075, -0.03, -0.32 * upper), (-0.075, -0.03, -0.52 * upper), 0.024, "motor"),
            ],
        ),
        "shoulder_rotation": (
            1.2,
            (0.0, -0.05, -0.8 * upper),
            (0.007, 0.006, 0.002),
            [
                rod(below(0.6 * upper - 0.025), below(0.6 * upper + 0.035), 0.053, "strap"),
                *_bar((0, -0.062, -0.45 * upper), (0, -0.062, -upper)),
                rod((0, -0.056, -upper), (0, -0.1, -upper), 0.038, "motor"),
            ],
        ),
        "elbow_flexion": (
            0.6,
            (0.0, -0.03, -0.3 * fore),
            (0.002, 0.002, 0.001),
            [
                *_bar((0, -0.052, 0), (0, -0.052, -0.42 * fore)),
                rod(below(0.4 * fore), below(0.48 * fore), 0.053, "frame"),
                rod((-0.04, -0.05, -0.3 * fore), (-0.04, -0.05, -0.52 * fore), 0.019, "motor"),
            ],
        ),
        "forearm_pronation": (
            0.4,
            (-0.02, 0.0, -0.8 * fore),
            (0.0012, 0.0013, 0.0006),
            [
                rod(below(0.7 * fore - 0.025), below(0.7 * fore + 0.025), 0.038, "strap"),
                *_bar((-0.046, 0, -0.46 * fore), (-0.046, 0, -fore)),
                rod((-0.044, 0, -fore), (-0.074, 0, -fore), 0.022, "motor"),
            ],
        ),
        "wrist_flexion": (
            0.2,
            (0.0, -0.03, 0.0),
            (0.0002, 0.0002, 0.0003),
            [
                *_bar((-0.04, -0.01, 0), (-0.035, -0.04, 0), (0, -0.045, 0)),
                rod((0, -0.04, 0), (0, -0.068, 0), 0.021, "motor"),
            ],
        ),
        "wrist_deviation": (
            0.12,
            (0.0, -0.02, -0.7 * palm),
            (0.0002, 0.0002, 0.0001),
            [
                box((0, -0.012, 0.018 - palm), (0.08, 0.036, 0.03), "strap"),
                *_bar((0, -0.036, 0), (0, -0.034, -palm)),
            ],
        ),
    }


def exoskeleton_urdf(body: Body) -> str:
    robot, links = Robot("exoskeleton"), _links(body)
    mast: list[Point] = [(-0.2, 0.0, -0.6), (-0.2, 0.0, 0.06), (-0.15, -0.13, 0.08), (0.0, -0.13, 0.03)]
    robot.link("mount", [*tube(mast, 0.018, "frame"), rod((0, -0.1, 0), (0, -0.155, 0), 0.05, "motor")])
    parent = "mount"
    for name, (offset, axis) in joint_layout(body).items():
        drive, (mass, centre, inertia, shapes) = _DRIVES[name], links[name]
        # URDF has no rotor inertia, so the rotor is a thin flywheel on the link that it drives.
        x, y, z = (own + drive.rotor_kg_m2 * (1.0 if along else 0.5) for own, along in zip(inertia, axis, strict=True))
        robot.link(f"{name}_link", shapes, mass, centre, (x, y, z))
        robot.hinge(
            name,
            (parent, f"{name}_link"),
            offset,
            axis,
            drive.range_deg,
            effort=drive.torque_nm,
            velocity=drive.speed_rad_s,
            friction=drive.friction_nm,
            damping=drive.damping_nm_s,
        )
        parent = f"{name}_link"
    for name, (link, offset) in marker_layout(body).items():
        robot.marker(name, link, offset)
    return robot.text()
