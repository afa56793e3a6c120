"""Where someone looks while choosing an object, as an eye tracker reports it.

The tracker's figures are those of Ivorra et al. (2018). The habits of looking are assumed, and they decide how often
a glance is taken for a choice.
"""

import numpy as np

from ...core.arrays import Array

GAZE_RATE, BIAS_DEG, JITTER_DEG = 100.0, 0.5, 0.3
# Durations are log-normal about these medians. A search of one to three glances comes first.
GLANCE_S, STARE_S, DURATION_SPREAD, MOST_IN_A_SEARCH = 0.35, 1.5, 0.6, 3
AIM_DEG, STRAY_DEG = 0.5, 12.0
BLINK_EVERY_S, BLINK_S = 4.0, 0.15


def tracked_gaze(directions: Array, wanted: int, duration_s: float, rng: np.random.Generator) -> Array:
    """Samples x 2, NaN in a blink. Like `directions`, of the objects, they are (x / z, y / z) in the eye's frame."""
    count, others = round(duration_s * GAZE_RATE), np.delete(directions, wanted, axis=0)
    looks: list[Array] = []

    def look(at: Array, median_s: float) -> None:
        samples = round(GAZE_RATE * rng.lognormal(np.log(median_s), DURATION_SPREAD))
        looks.extend([at + np.radians(rng.normal(0, AIM_DEG, 2))] * samples)

    glances = int(rng.integers(MOST_IN_A_SEARCH)) + 1
    while len(looks) < count:
        for _ in range(glances):
            look(rng.choice([*others, np.radians(rng.normal(0, STRAY_DEG, 2))]), GLANCE_S)
        look(directions[wanted], STARE_S)
        glances = 1
    slant = rng.uniform(0, 2 * np.pi)
    error_deg = BIAS_DEG * np.array([np.cos(slant), np.sin(slant)]) + rng.normal(0, JITTER_DEG / np.sqrt(2), (count, 2))
    gaze = np.array(looks[:count]) + np.radians(error_deg)
    for start in np.flatnonzero(rng.random(count) < 1 / (BLINK_EVERY_S * GAZE_RATE)):
        gaze[start : start + round(BLINK_S * GAZE_RATE)] = np.nan
    return np.asarray(gaze)
