"""The chair and the rest of the seated person. They are drawn, not simulated."""

from .anthropometry import Body
from .builder import Shape, ball, box, rod, still_life, tube


def _person(middle: float, seat: float, floor: float) -> list[Shape]:
    hip = seat + 0.075
    shapes = [
        *tube([(-0.01, 0.03, -0.005), (-0.01, 2 * middle, -0.005)], 0.056, "shirt"),
        box((-0.01, middle, (hip - 0.03) / 2), (0.17, 0.12, -hip - 0.03), "shirt"),
        *tube([(0, middle, 0.02), (0.005, middle, 0.13)], 0.045, "skin"),
        *tube([(0.015, middle, 0.165), (0.01, middle, 0.205)], 0.078, "skin"),
        ball((-0.008, middle, 0.222), 0.084, "hair"),
        ball((0.094, middle, 0.17), 0.014, "skin"),
        *tube([(-0.01, 2 * middle, -0.01), (0.0, 2 * middle + 0.02, -0.11)], 0.052, "shirt"),
        *tube([(0.0, 2 * middle + 0.02, -0.11), (0.03, 2 * middle + 0.03, -0.28)], 0.04, "skin"),
        *tube([(0.03, 2 * middle + 0.03, -0.28), (0.27, middle + 0.11, hip + 0.1)], 0.033, "skin"),
        box((0.33, middle + 0.1, hip + 0.09), (0.11, 0.075, 0.028), "skin"),
    ]
    for side in (-1, 1):
        leg = middle + side * 0.08
        shapes += [
            ball((0.081, middle + side * 0.028, 0.197), 0.008, "hair"),
            ball((0.005, middle + side * 0.078, 0.18), 0.016, "skin"),
            *tube(
                [(-0.01, middle + side * 0.055, -0.035), (-0.01, middle + side * 0.055, hip + 0.06)],
                0.085,
                "shirt",
            ),
            *tube([(0.0, leg, hip), (0.4, leg, hip)], 0.072, "trousers"),
            *tube([(0.41, leg, hip - 0.01), (0.43, leg, floor + 0.1)], 0.054, "trousers"),
            *tube([(0.42, leg, floor + 0.04), (0.56, leg, floor + 0.04)], 0.04, "strap"),
        ]
    return shapes


def _chair(middle: float, seat: float, floor: float) -> list[Shape]:
    shapes = [
        box((0.08, middle, seat - 0.025), (0.44, 0.36, 0.05), "chair"),
        box((-0.125, middle + 0.02, seat + 0.3), (0.04, 0.3, 0.36), "chair"),
        *tube([(-0.2, 0.0, -0.6), (-0.2, 0.0, seat - 0.04), (-0.12, middle, seat - 0.04)], 0.018, "frame"),
        box((0.15, middle - 0.2, floor - 0.005), (1.3, 1.6, 0.01), "floor"),
    ]
    for y in (middle - 0.16, middle + 0.16):
        shapes += [rod((0.27, y, seat - 0.04), (0.29, y, floor), 0.015, "chair")]
        shapes += [rod((-0.125, y + 0.02, seat + 0.2), (-0.14, y, floor), 0.015, "chair")]
    return shapes


def scenery_urdf(body: Body) -> str:
    middle, seat = -0.015 + 0.12 * body.stature_m, -0.3 * body.stature_m
    floor = seat - 0.25 * body.stature_m
    return still_life("scenery", _person(middle, seat, floor) + _chair(middle, seat, floor))
