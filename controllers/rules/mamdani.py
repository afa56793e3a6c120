"""Nine Mamdani rules from two inputs to an angle: minimum for AND, maximum to join, and the centre of area."""

from itertools import product
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from ...core.arrays import Array

# Three by three. Rows are the first input's sets and columns the second's; entries index the bands.
Rules: TypeAlias = NDArray[np.int64]

BANDS = ("very low", "low", "medium", "high", "very high")
BAND_RAD = np.radians(34.0)
CENTRES_RAD = (np.arange(len(BANDS)) + 0.5) * BAND_RAD
PRINTED: Rules = np.array([[0, 2, 3], [1, 3, 0], [0, 2, 3]])
# Assumed: below this share of the largest singular value, the data say too little about a mix of rules.
RARELY_FIRED = 0.02


def strengths(inputs: Array) -> Array:
    """Rows x 3 x 3, for rows of two inputs that run from 0 to 1. The outer sets stay at 1 beyond that."""
    degrees = np.maximum(0.0, 1 - np.abs(2 * np.clip(inputs, 0, 1)[:, :, None] - np.arange(3)))
    return np.asarray(np.minimum(degrees[:, 0, :, None], degrees[:, 1, None, :]))


def centre_of_area(fired: Array, rules: Rules) -> Array:
    """Each band's triangle is cut off at its strongest rule. They do not overlap, so their areas add."""
    height = (fired.reshape(len(fired), -1, 1) * np.eye(len(BANDS))[rules.ravel()]).max(axis=1)
    area = height * (2 - height)
    return np.asarray(area @ CENTRES_RAD / area.sum(axis=1))


def fit_rules(fired: Array, angle: Array) -> Rules:
    """Starts from the bands nearest to a least-squares fit. Then one rule at a time moves while the error falls."""
    shares = fired.reshape(len(fired), -1) / fired.sum(axis=(1, 2))[:, None]
    # A rule that never fires stays on the plane that rises with both inputs.
    usual = CENTRES_RAD[np.add.outer(range(3), range(3))].ravel()
    start = usual + np.linalg.lstsq(shares, angle - shares @ usual, rcond=RARELY_FIRED)[0]
    rules: Rules = np.abs(start.reshape(3, 3, 1) - CENTRES_RAD).argmin(axis=-1)

    def error(candidate: Rules) -> float:
        return float(np.mean((centre_of_area(fired, candidate) - angle) ** 2))

    least, improved = error(rules), True
    while improved:
        improved = False
        for cell, band in product(np.ndindex(3, 3), range(len(BANDS))):
            candidate = rules.copy()
            candidate[cell] = band
            if (found := error(candidate)) < least:
                rules, least, improved = candidate, found, True
    return rules
