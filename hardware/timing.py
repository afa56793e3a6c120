"""How well the loop kept time."""

from collections import Counter, defaultdict
from collections.abc import Mapping
from typing import Any

import numpy as np

BINS_PER_MS = 100


class Timing:
    """Histograms, so that memory does not grow with the run."""

    def __init__(self, dt: float) -> None:
        self._dt, self._steps, self._overruns = dt, 0, 0
        self._bins: defaultdict[str, Counter[int]] = defaultdict(Counter)

    def note(self, name: str, seconds: float) -> None:
        self._bins[name][round(seconds * 1e3 * BINS_PER_MS)] += 1

    def commanded(self, now: float, observed_at: float, taken_at: Mapping[str, float]) -> None:
        self.note("controller_ms", now - observed_at)
        for key, time in taken_at.items():
            self.note(f"{key}_latency_ms", now - time)

    def observed(self, late_s: float) -> None:
        self._steps += 1
        self._overruns += late_s > self._dt
        self.note("jitter_ms", late_s)

    def report(self) -> dict[str, Any]:
        found: dict[str, Any] = {"steps": self._steps, "overruns": self._overruns}
        for name, counts in self._bins.items():
            bins, weights = np.array(sorted(counts.items())).T
            places = np.searchsorted(weights.cumsum(), np.array([0.5, 0.99, 1.0]) * weights.sum())
            found[name] = dict(zip(("median", "p99", "max"), (bins[places] / BINS_PER_MS).tolist(), strict=True))
        return found
