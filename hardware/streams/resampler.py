"""Gives a fixed number of samples for each step from a stream on a clock of its own."""

import math

import numpy as np

from ...core.arrays import Array
from .clock import SampleClock

LOBES, KEEP_S = 4, 1.0
# The read position is steered toward the clock, and never by more than this share of its speed.
STEER_S, MAX_STEER = 1.0, 0.02


class Resampler:
    """Lanczos interpolation `delay_s` behind the loop. It waits for late samples; it never skips or repeats one."""

    def __init__(self, clock: SampleClock, channels: int, rate: float, dt: float, delay_s: float) -> None:
        self.clock, self.received = clock, 0
        self._dt, count = dt, round(rate * dt)
        self._shares = np.arange(1, count + 1) / count
        # A wider kernel is also the low-pass filter that a lower rate needs.
        self._stretch = max(1.0, clock.rate / rate)
        self._reach = math.ceil(LOBES * self._stretch)
        self._delay_s = delay_s
        self._held = np.empty((0, channels))
        self._position: float | None = None

    def add(self, samples: Array, newest_at: float) -> None:
        wanted = self.clock.rate * KEEP_S + (0 if self._position is None else max(0, self.received - self._position))
        self._held = np.concatenate((self._held[-math.ceil(wanted) :], samples))
        self.received += len(samples)
        self.clock.observe(self.received - 1, newest_at)

    def seek(self, time: float | None) -> None:
        """Reads on from the step that ends at `time`. None stops reading, so that samples do not pile up."""
        self._position = None if time is None else self.clock.index_at(time - self._delay_s)

    def _span(self, time: float) -> tuple[float, float]:
        assert self._position is not None
        usual = self.clock.rate * self._dt
        error = self.clock.index_at(time - self._delay_s) - self._position - usual
        steer = min(max(error * self._dt / STEER_S, -MAX_STEER * usual), MAX_STEER * usual)
        return self._position, self._position + usual + steer

    def ready(self, time: float) -> bool:
        return math.floor(self._span(time)[1]) + self._reach < self.received

    def take(self, time: float) -> Array:
        """The block of the step that ends at `time`, once it is `ready`."""
        start, self._position = self._span(time)
        taps = np.arange(math.floor(start) - self._reach + 1, math.floor(self._position) + self._reach + 1)
        distance = ((start + (self._position - start) * self._shares)[:, None] - taps) / self._stretch
        weights = np.sinc(distance) * np.sinc(distance / LOBES) * (np.abs(distance) < LOBES)
        window = self._held.take(taps - (self.received - len(self._held)), axis=0, mode="clip")
        return np.asarray(weights / weights.sum(axis=1, keepdims=True) @ window)

    @property
    def taken_at(self) -> float:
        """When the last sample given out was taken."""
        return self.clock.time_of(self._position or 0.0)
