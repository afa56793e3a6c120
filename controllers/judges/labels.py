"""Checks the labels that a judge is trained on."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ...core.errors import InputError
from .epochs import Epoch

FEWEST_OF_EACH = 4


def checked_labels(epochs: Sequence[Epoch], wrong: ArrayLike) -> NDArray[np.bool_]:
    labels = np.asarray(wrong)
    if labels.shape != (len(epochs),) or not np.isin(labels, (0, 1)).all():
        raise InputError(f"wrong needs True or False for each of the {len(epochs)} epochs.")
    if min(labels.sum(), len(labels) - labels.sum()) < FEWEST_OF_EACH:
        raise InputError(
            f"A judge needs at least {FEWEST_OF_EACH} wrong and {FEWEST_OF_EACH} right pushes to learn from."
        )
    return labels.astype(bool)
