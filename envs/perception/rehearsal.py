"""Labelled pushes for a judge to learn from, as a lab would stage them.

Prism glasses shift the wearer's view by a known amount, so the experimenter knows which push is right.
"""

import numpy as np

from ...controllers.judges import Epoch
from .session import Session

REHEARSALS, PRISM_M, SEED = 120, 0.08, 8_000_000
PUSH_AT_DECISION = (10, 27)


def rehearse(session: Session, count: int = REHEARSALS) -> tuple[list[Epoch], list[bool]]:
    """Half of the pushes are right. The others go the wrong way, or come when nothing is amiss."""
    rng, epochs, wrong = np.random.default_rng(SEED), [], []
    for trial in range(count):
        side, (prism, toward) = rng.choice([-1, 1]), ((1, 1), (1, -1), (1, 1), (0, 1))[trial % 4]
        start = PUSH_AT_DECISION[trial // 4 % 2]
        session.start(SEED + trial, {"prism_m": side * prism * PRISM_M})
        push, decision, epoch = np.r_[-side * toward * session.table.reach.left, 0.0], 0, None
        while epoch is None:
            epoch = session.advance(push * (decision == start)).epoch
            decision += 1
        epochs.append(epoch)
        wrong.append(prism * toward <= 0)
    return epochs, wrong
