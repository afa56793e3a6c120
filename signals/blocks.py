"""Checks shared by everything that takes blocks of samples."""

from numbers import Integral

import numpy as np
from numpy.typing import ArrayLike

from ..core.arrays import Array
from ..core.errors import InputError
from ..core.jit import kernel

NOT_FINITE = "The signal holds a sample that is NaN or infinite."


def check_count(what: str, given: object, low: int = 1) -> int:
    if isinstance(given, Integral) and not isinstance(given, bool) and int(given) >= low:
        return int(given)
    raise InputError(f"{what} must be a whole number of at least {low}, got {given!r}.")


def copy_block(block: ArrayLike, channels: int) -> Array:
    """Kernels get one array type, so they compile once, and a checked shape, as they check no index."""
    try:
        samples = np.array(block, np.float64, order="C")
    except (TypeError, ValueError) as error:
        raise InputError(f"A block must be an array of numbers: {error}.") from None
    if samples.ndim != 2 or samples.shape[1] != channels:
        raise InputError(f"A block must have the shape (samples, {channels}), got {samples.shape}.")
    return samples


@kernel
def all_finite(block: Array) -> bool:
    finite = True
    for sample in range(block.shape[0]):
        for channel in range(block.shape[1]):
            finite &= abs(block[sample, channel]) < np.inf
    return finite
