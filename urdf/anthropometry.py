"""Arm segments from height and weight (de Leva 1996)."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Segment:
    length_m: float
    mass_kg: float
    centre_m: float
    """From the proximal joint."""
    inertia_kg_m2: tuple[float, float, float]
    """About the centre of mass: forward, sideways and long axis."""


@dataclass(frozen=True)
class Body:
    stature_m: float
    upper_arm: Segment
    forearm: Segment
    hand: Segment

    @property
    def grip_m(self) -> float:
        """From the wrist to the middle of the palm (assumed)."""
        return 0.4 * self.hand.length_m


_STATURE_M = {"male": 1.741, "female": 1.735}
# Length in mm at that stature, then in percent: mass, centre of mass and the three radii of gyration.
_SEGMENTS = {
    "male": (
        (281.7, 2.71, 57.7, 28.5, 26.9, 15.8),
        (268.9, 1.62, 45.7, 27.6, 26.5, 12.1),
        (187.9, 0.61, 36.2, 28.8, 23.5, 18.4),
    ),
    "female": (
        (275.1, 2.55, 57.5, 27.8, 26.0, 14.8),
        (264.3, 1.38, 45.6, 26.1, 25.7, 9.4),
        (170.1, 0.56, 34.3, 24.4, 20.8, 15.4),
    ),
}


def scale_body(sex: str = "male", stature_m: float = 1.741, mass_kg: float = 73.0) -> Body:
    segments = []
    for length_mm, mass_pct, centre_pct, *radii_pct in _SEGMENTS[sex]:
        length = length_mm / 1000 * stature_m / _STATURE_M[sex]
        mass = mass_kg * mass_pct / 100
        x, y, z = (mass * (length * radius / 100) ** 2 for radius in radii_pct)
        segments.append(Segment(length, mass, length * centre_pct / 100, (x, y, z)))
    return Body(stature_m, *segments)
