"""Coloured noise for kernels."""

import numpy as np

from ..core.arrays import Array
from ..core.jit import kernel


@kernel
def wander(state: Array, white: Array, time_constant: float, dt: float) -> None:
    """Advances Ornstein-Uhlenbeck processes of unit variance by one exact step."""
    keep = np.exp(-dt / time_constant)
    fresh = np.sqrt(1.0 - keep * keep)
    for i in range(len(state)):
        state[i] = keep * state[i] + fresh * white[i]
