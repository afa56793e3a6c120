"""Selects the object on which the gaze rests. The source gives no rule, so the constants are assumed."""

import math
from collections import deque
from collections.abc import Mapping
from statistics import median

from ...core.arrays import Array

MEDIAN_SAMPLES, DWELL_S, LONGEST_BLINK_S = 5, 1.0, 0.3


class DwellSelector:
    """A blink pauses the dwell, and a longer loss ends it. Where boxes overlap, the nearer middle wins."""

    def __init__(self, boxes: Mapping[int, Array], rate: float) -> None:
        self._boxes = {label: box.tolist() for label, box in boxes.items()}
        self._needed, self._may_lose = round(DWELL_S * rate), round(LONGEST_BLINK_S * rate)
        self._recent: deque[list[float]] = deque(maxlen=MEDIAN_SAMPLES)
        self._label: int | None = None
        self._dwelt = self._lost = 0

    def push(self, samples: Array) -> int | None:
        """The label whose dwell these samples complete, if any."""
        selected = None
        for sample in samples.tolist():
            if not math.isfinite(sum(sample)):
                self._lost += 1
                self._dwelt *= self._lost <= self._may_lose
                continue
            self._recent.append(sample)
            label = self._under(*map(median, zip(*self._recent, strict=True)))
            self._dwelt = self._dwelt + 1 if label == self._label else 1
            self._label, self._lost = label, 0
            if self._dwelt == self._needed and selected is None:
                selected = label
        return selected

    def _under(self, x: float, y: float) -> int | None:
        hits = {
            label: math.hypot(left + right - 2 * x, top + bottom - 2 * y)
            for label, ((left, top), (right, bottom)) in self._boxes.items()
            if left <= x <= right and top <= y <= bottom
        }
        return min(hits, key=hits.__getitem__, default=None)
