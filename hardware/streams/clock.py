"""Relates a stream's sample count to this computer's clock."""

from collections import deque

import numpy as np

MEMORY, REFIT_S, SHORTEST_FIT_S = 2000, 0.25, 0.75
# Trigno can report 2000 Hz and send 1926.
RATE_TOLERANCE = 0.06


class SampleClock:
    """Samples arrive late by varying amounts but never early, so the line through the least late ones is the clock."""

    def __init__(self, nominal_rate: float) -> None:
        self.rate = self._nominal = nominal_rate
        self._seen: deque[tuple[float, float]] = deque(maxlen=MEMORY)
        self._start, self._fitted_at = np.inf, -np.inf

    def observe(self, index: int, time: float) -> None:
        """Sample `index` existed by `time`."""
        self._seen.append((index, time))
        self._start = min(self._start, time - index / self.rate)
        if time - self._fitted_at >= REFIT_S:
            self._fitted_at = time
            self._fit()

    def _fit(self) -> None:
        index, time = np.array(self._seen).T
        third = len(index) // 3
        if third and (index[-third] - index[third - 1]) / self.rate >= SHORTEST_FIT_S / 3:
            for _ in range(3):
                late = time - index / self.rate
                first, last = late[:third].argmin(), len(index) - third + late[-third:].argmin()
                measured = (index[last] - index[first]) / max(time[last] - time[first], 1e-9)
                self.rate = self._nominal * float(np.clip(measured / self._nominal, *1 + RATE_TOLERANCE * np.r_[-1, 1]))
        self._start = float((time - index / self.rate)[len(index) // 2 :].min())

    def index_at(self, time: float) -> float:
        return (time - self._start) * self.rate

    def time_of(self, index: float) -> float:
        return self._start + index / self.rate
