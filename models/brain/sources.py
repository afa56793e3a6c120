"""What the optional EEG sources share: the state of mind that drives them, and their way to the scalp."""

import zlib
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Protocol

import numpy as np

from ...core.arrays import Array
from ...core.montage import electrode_positions, on_sphere
from ..people.subject import Subject
from .head import MASTOIDS, PERSONAL_SHIFT, dipole_potential

# Assumed, as for the sources in head.py.
CORTEX_RADIUS = 0.6


@dataclass(slots=True)
class Mind:
    attended_hz: float | None = None
    """The flicker that is being looked at."""
    imagining: bool = False
    """A movement of the right arm."""
    hand_velocity: Array = field(default_factory=lambda: np.zeros(6))
    """As planned for a moment ahead: m/s, then rad/s."""


class Source(Protocol):
    dipoles: list[tuple[Array, Array]]
    """Position and moment of each."""

    def start(self, rng: np.random.Generator) -> None: ...

    def sample(self, mind: Mind, count: int) -> Array:
        """The next samples x dipoles, in volts at each dipole's strongest electrode."""


def personal_rng(subject: Subject, stream: str) -> np.random.Generator:
    """For what a person keeps from one episode to the next."""
    return np.random.default_rng([zlib.crc32(text.encode()) for text in (stream, subject.name)])


def cortical_dipole(
    rng: np.random.Generator, down_deg: float, round_deg: float, tilt: float = 0.1
) -> tuple[Array, Array]:
    """Under that place on the scalp and pointing outward, give or take a person's anatomy."""
    outward = on_sphere(down_deg, round_deg)
    return CORTEX_RADIUS * outward + PERSONAL_SHIFT * rng.normal(size=3), outward + tilt * rng.normal(size=3)


def scalp_field(dipoles: Sequence[tuple[Array, Array]], channels: Sequence[str]) -> Array:
    """Dipoles x channels, against linked mastoids. Each gives 1 at its strongest electrode, recorded or not."""
    positions = electrode_positions()
    everywhere = np.array(list(positions.values()))
    rows = np.array([dipole_potential(everywhere, *one) - dipole_potential(MASTOIDS, *one).mean() for one in dipoles])
    rows /= np.abs(rows).max(axis=1, keepdims=True)
    return np.ascontiguousarray(rows[:, [list(positions).index(name) for name in channels]])
