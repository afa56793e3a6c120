"""Catches a channel that leaps by itself, long before a window of it can be judged. Every figure is assumed."""

import numpy as np

from ....core.arrays import Array
from ....core.jit import kernel
from .detector import Flags

# A surge is a level this many times its own recent one, and what the other channels imply, and its usual one.
OVER_RECENT, OVER_IMPLIED, OVER_USUAL = 3.0, 3.0, 2.0
FAST_S, RECENT_S = 0.02, 0.5


@kernel
def _watch(clean: Array, mixing: Array, usual: Array, follow: Array, levels: Array, ignored: Flags) -> tuple[int, int]:
    for n in range(clean.shape[0]):
        for y in range(clean.shape[1]):
            if not ignored[y] and levels[0, y] > max(OVER_RECENT * levels[1, y], OVER_USUAL * usual[y]):
                implied = 0.0
                for x in range(clean.shape[1]):
                    implied += mixing[y, x] * levels[0, x]
                if levels[0, y] > OVER_IMPLIED * implied:
                    return n, y
        for y in range(clean.shape[1]):
            for k in range(2):
                levels[k, y] += follow[k] * (abs(clean[n, y]) - levels[k, y])
    return clean.shape[0], -1


class SurgeWatch:
    def __init__(self, usual_v: Array, rate: float) -> None:
        self._usual_v, self._follow = usual_v, -np.expm1(-1 / (rate * np.array([FAST_S, RECENT_S])))
        self._levels = np.array([usual_v, usual_v])

    def until_surge(self, clean: Array, mixing: Array, ignored: Flags) -> tuple[int, int]:
        """Takes in samples up to the first surge. Gives how many, and the channel, or -1 if none surged."""
        return _watch(clean, mixing, self._usual_v, self._follow, self._levels, ignored)
