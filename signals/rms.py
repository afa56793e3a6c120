"""The moving root mean square."""

import math

import numpy as np
from numpy.typing import ArrayLike

from ..core.arrays import Array
from ..core.errors import InputError
from ..core.jit import kernel
from .blocks import NOT_FINITE, all_finite, check_count, copy_block


@kernel
def advance_rms(sums: Array, seen: int, block: Array, rms: Array) -> bool:
    """Nothing is ever subtracted, so no rounding error outlives the window.

    `sums` is a ring, and one more row for the total of this lap. Rows behind the write position hold this
    lap's squares; each row from there on holds the sum of the last lap's squares from that row to the end.
    """
    if not all_finite(block):
        return False
    window, channels = sums.shape[0] - 1, sums.shape[1]
    position = seen % window
    for sample in range(block.shape[0]):
        for channel in range(channels):
            square = block[sample, channel] * block[sample, channel]
            sums[position, channel] = square
            sums[window, channel] += square
        position += 1
        if position == window:
            position = 0
            for row in range(window - 2, -1, -1):
                for channel in range(channels):
                    sums[row, channel] += sums[row + 1, channel]
            for channel in range(channels):
                sums[window, channel] = 0.0
    count = max(1, min(window, seen + block.shape[0]))
    for channel in range(channels):
        rms[channel] = math.sqrt((sums[window, channel] + sums[position, channel]) / count)
    return True


class MovingRms:
    """The RMS of the last `window` samples, or of all so far while there are fewer. It starts at zero."""

    def __init__(self, window: int, channels: int) -> None:
        self._channels = check_count("channels", channels)
        self._sums = np.zeros((check_count("window (in samples)", window) + 1, self._channels))
        self._seen = 0

    def push(self, block: ArrayLike) -> Array:
        """The RMS of each channel at the end of this block, shape (channels,)."""
        samples = copy_block(block, self._channels)
        rms = np.empty(self._channels)
        if not advance_rms(self._sums, self._seen, samples, rms):
            raise InputError(NOT_FINITE)
        self._seen += len(samples)
        return rms
