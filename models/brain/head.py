"""How sources in the brain, eyes and scalp muscles reach the electrodes. All positions are assumed."""

import zlib
from collections.abc import Sequence

import numpy as np

from ...core.arrays import Array
from ...core.montage import electrode_positions, on_sphere
from ..people.subject import Subject

BACKGROUND_COUNT = 48
NAMED_SOURCES = ("error", "touch", "alpha_left", "alpha_right", "blink", "muscle_left", "muscle_right", "sway")
SOURCE_COUNT = BACKGROUND_COUNT + len(NAMED_SOURCES)
ERROR, TOUCH, ALPHA, _, BLINK, MUSCLE, _, SWAY = range(BACKGROUND_COUNT, SOURCE_COUNT)

# Degrees down from Cz and round to the left, and distance from the centre. The skull blurs a source as if it lay
# deeper, so cortex is put at about 0.6 of the radius. The right arm is felt in the left hemisphere.
_PLACES = {
    "error": (16, 0, 0.45),
    "touch": (28, 100, 0.55),
    "alpha_left": (58, 160, 0.55),
    "alpha_right": (58, -160, 0.55),
    "blink": (88, 0, 0.72),
    "muscle_left": (80, 80, 0.8),
    "muscle_right": (80, -80, 0.8),
    "sway": (100, -130, 0.3),
}
CORTEX_RADII, PERSONAL_SHIFT = (0.4, 0.72), 0.04
ONGOING_AT_ERROR_SOURCE = 0.3
MASTOIDS = np.array([on_sphere(105, 112), on_sphere(105, -112)])
_HEAD_STREAM = 3


def dipole_potential(electrodes: Array, position: Array, moment: Array) -> Array:
    """On the surface of a uniform unit sphere, up to the factor 1 / (4 pi sigma)."""
    gap = electrodes - position
    distance = np.linalg.norm(gap, axis=1, keepdims=True)
    along = np.sum(electrodes * gap, axis=1, keepdims=True)
    return np.asarray(
        (2 * gap / distance**3 + (electrodes * distance + gap) / (distance * (distance + along))) @ moment
    )


def lead_field(subject: Subject, channels: Sequence[str]) -> Array:
    """Sources x channels, against linked mastoids.

    A named source gives 1 at its strongest electrode, and the background together has unit variance at an average
    one. The scaling uses every position, so a channel reads the same whichever others are recorded.
    """
    rng = np.random.default_rng([_HEAD_STREAM, zlib.crc32(subject.name.encode())])
    dipoles = []
    for _ in range(BACKGROUND_COUNT):
        outward = on_sphere(np.degrees(np.arccos(rng.uniform(-0.1, 1))), rng.uniform(0, 360))
        dipoles.append((outward * rng.uniform(*CORTEX_RADII), outward + 0.6 * rng.normal(size=3)))
    for down, around, radius in _PLACES.values():
        outward = on_sphere(down, around)
        dipoles.append((outward * radius + PERSONAL_SHIFT * rng.normal(size=3), outward + 0.1 * rng.normal(size=3)))
    positions = electrode_positions()
    electrodes = np.vstack([*positions.values(), MASTOIDS])
    field = np.array([dipole_potential(electrodes, *dipole) for dipole in dipoles])
    field = field[:, :-2] - field[:, -2:].mean(axis=1, keepdims=True)
    field[:BACKGROUND_COUNT] /= np.sqrt(np.square(field[:BACKGROUND_COUNT]).sum(axis=0).mean())
    field[BACKGROUND_COUNT:] /= np.abs(field[BACKGROUND_COUNT:]).max(axis=1, keepdims=True)
    # The cortex that signals errors has ongoing activity too, which no spatial filter can remove.
    field[0] = ONGOING_AT_ERROR_SOURCE * field[ERROR]
    return np.ascontiguousarray(field[:, [list(positions).index(name) for name in channels]])
