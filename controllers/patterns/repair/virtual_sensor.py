"""The virtual sensor as a stream: raw EMG in, filtered and repaired EMG out."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike

from ....core.arrays import Array
from ....core.errors import InputError, check_choice
from ....signals import Filter
from ....signals.blocks import copy_block
from ....signals.filters import emg_sos
from .detector import MEMORY, MOST_FLAGGED, Detector, Flags
from .rebuilding import MODELS, STATE_SIZE, Rebuilder
from .surge import SurgeWatch

SHORTEST_RECORDING_S, LEAST_TOTAL_S, LOWEST_RATE_HZ = 1.0, 10.0, 500.0
# Assumed. A surge is held until the detector has seen enough of it, and a flag until the next heartbeat.
SURGE_HOLD_S, FLAG_HOLD_S = 0.25, 1.2


def _checked(recordings: Sequence[ArrayLike], rate: float) -> list[Array]:
    if rate < LOWEST_RATE_HZ:
        raise InputError(f"The virtual sensor needs EMG at {LOWEST_RATE_HZ:g} Hz or more, got {rate:g} Hz.")
    shapes = [np.shape(one) for one in recordings]
    if not shapes or any(len(shape) != 2 or shape[1] != shapes[0][1] or shape[1] < 2 for shape in shapes):
        raise InputError("recordings must be a list of arrays of samples x channels, with two or more channels.")
    long = [copy_block(one, shapes[0][1]) for one in recordings if np.shape(one)[0] >= SHORTEST_RECORDING_S * rate]
    if sum(map(len, long)) < LEAST_TOTAL_S * rate:
        raise InputError(
            f"The virtual sensor needs {LEAST_TOTAL_S:g} s of clean EMG, in recordings of {SHORTEST_RECORDING_S:g} s "
            "or more."
        )
    return long


class VirtualSensor:
    """Takes the place of `emg_filter`, and replaces a contaminated channel by one rebuilt from the others.

    `recordings` are raw and clean, each samples x channels, and should cover rest and the movements to come. `model` is
    "regression", "tvarma" or "tvk". With `guard`, a channel is replaced at the first sign of a fault; without it, only
    by the published rule, which takes 2.1 s or more. Block size never changes the result.
    """

    def __init__(
        self,
        recordings: Sequence[ArrayLike],
        rate: float,
        mains_hz: float = 50.0,
        *,
        model: str = "regression",
        guard: bool = True,
    ) -> None:
        self._design, self._rate, self._guard = emg_sos(rate, mains_hz), rate, guard
        raw = _checked(recordings, rate)
        self._channels = raw[0].shape[1]
        clean = [Filter(self._design, self._channels).push(one) for one in raw]
        self._rebuilder = Rebuilder(clean, rate, check_choice("model", model, MODELS))
        self._detector = Detector(raw, rate, mains_hz)
        self.reset()

    @property
    def replaced(self) -> Flags:
        """For each channel, whether it is being replaced now."""
        return self._bad.copy()

    def reset(self) -> None:
        """Starts a new stream, with every channel trusted."""
        count = self._channels
        self._filter = Filter(self._design, count)
        self._seen, self._due = 0, self._detector.length
        self._raw, self._flags = np.zeros((self._detector.length, count)), np.zeros((MEMORY, count), bool)
        self._held_until, self._bad = np.zeros(count), np.zeros(count, bool)
        self._mixing, self._rebuilding = self._rebuilder.mixing(self._bad), np.zeros((count, STATE_SIZE))
        self._surges = SurgeWatch(self._rebuilder.usual_v, self._rate)

    def push(self, block: ArrayLike) -> Array:
        """The band-passed and repaired block. A channel that is not replaced is exactly as `emg_filter` gives it."""
        clean, raw, start = self._filter.push(block), np.asarray(block), 0
        while start < len(clean):
            part, surging = clean[start : start + self._due - self._seen], -1
            if self._guard:
                calm, surging = self._surges.until_surge(part, self._mixing, self._bad)
                part = part[:calm]
            np.copyto(part, self._rebuilder.run(part, self._mixing, self._rebuilding), where=self._bad)
            self._raw[len(self._raw) - (self._due - self._seen) :][: len(part)] = raw[start : start + len(part)]
            start, self._seen = start + len(part), self._seen + len(part)
            if surging >= 0:
                self._held_until[surging] = self._seen + SURGE_HOLD_S * self._rate
                self._replace(self._bad | (np.arange(self._channels) == surging))
            elif self._seen == self._due:
                self._judge_window()
        return clean

    def _judge_window(self) -> None:
        flags, hop = self._detector.flag(self._raw[None])[0], self._detector.hop
        self._flags[self._due // hop % MEMORY] = flags
        self._raw[:-hop], self._due = self._raw[hop:], self._due + hop
        if self._guard:
            self._held_until[flags] = self._seen + FLAG_HOLD_S * self._rate
        self._replace((self._flags.sum(axis=0) > MOST_FLAGGED * MEMORY) | (self._held_until > self._seen))

    def _replace(self, bad: Flags) -> None:
        if (bad != self._bad).any():
            self._bad, self._mixing = bad, self._rebuilder.mixing(bad)
