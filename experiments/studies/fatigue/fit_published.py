"""Calibrates the presets A, B and C to their published rows. Rerun it when the wearer model changes."""

import numpy as np

from ....core.arrays import Array
from ....models.people.presets import with_drifts
from ...cohort import FIRST_REPORTED_SUBJECT
from .fatigue_signature import MOTIONS, PUBLISHED, change_pct

USUAL, NUDGE = np.array([0.0, 1.0]), np.array([0.1, 0.2])


def _log_changes(drifts: Array) -> Array:
    subject = with_drifts("trial", [drifts.tolist()] * len(MOTIONS))
    return np.log1p([change_pct(subject, motion, FIRST_REPORTED_SUBJECT) / 100 for motion in MOTIONS.values()])


if __name__ == "__main__":
    # Neither drift changes the movement, and the changes are close to log-linear in them: one Newton step does.
    usual = _log_changes(USUAL)
    slopes = np.stack([(_log_changes(USUAL + step) - usual) / step.sum() for step in np.diag(NUDGE)], axis=-1)
    for name, row in PUBLISHED.items():
        fitted = USUAL + np.linalg.solve(slopes, (np.log1p(np.divide(row, 100)) - usual)[..., None])[..., 0]
        print(f'    "{name}": {tuple(map(tuple, fitted.round(3).tolist()))},')
