"""Relates a stream's sample count to this computer's clock."""

from collections import deque

import numpy as np

MEMORY, REFIT_S, SHORTEST_FIT_S, RECENT_S = 2000, 0.25, 0.25, 2.0
# Trigno can report 2000 Hz and send 1926.
RATE_TOLERANCE = 0.06


class SampleClock:
    """Samples arrive late by varying amounts but never early, so the line through the least late ones is the clock.

    If every recent arrival is more than `gap_s` behind that line, that many samples never came; `missed` counts them.
    """

    def __init__(self, nominal_rate: float, gap_s: float) -> None:
        self.rate = self._nominal = nominal_rate
        self.missed, self._gap_s = 0, gap_s
        self._seen: deque[tuple[float, float]] = deque(maxlen=MEMORY)
        self._start, self._fitted_at = np.inf, -np.inf

    def restart(self) -> None:
        """After a break of unknown length. The rate stands until it has been measured again."""
        self._seen.clear()

    def observe(self, index: int, time: float) -> None:
        """Sample `index` existed by `time`."""
        self._start = min(self._start if self._seen else np.inf, time - index / self.rate)
        self._seen.append((index, time))
        if time - self._fitted_at >= REFIT_S:
            self._fitted_at = time
            self._fit()

    def _fit(self) -> None:
        index, time = np.array(self._seen).T
        recent, third = time >= time[-1] - RECENT_S, len(index) // 3
        late = time - self._start - index / self.rate
        if (behind_s := late[recent].min()) > self._gap_s:
            self.missed += round(behind_s * self.rate)
            # Moves the past up to the present, so that the gap is not taken for a slow clock.
            time[late < behind_s] += behind_s
            self._seen = deque(zip(index.tolist(), time.tolist(), strict=True), MEMORY)
        if third and (index[-third] - index[third - 1]) / self.rate >= SHORTEST_FIT_S:
            for _ in range(3):
                late = time - index / self.rate
                first, last = late[:third].argmin(), len(index) - third + late[-third:].argmin()
                ratio = (index[last] - index[first]) / max(time[last] - time[first], 1e-9) / self._nominal
                self.rate = self._nominal * float(np.clip(ratio, 1 - RATE_TOLERANCE, 1 + RATE_TOLERANCE))
        self._start = float((time - index / self.rate)[recent].min())

    def index_at(self, time: float) -> float:
        return (time - self._start) * self.rate

    def time_of(self, index: float) -> float:
        return self._start + index / self.rate
