"""Filtered, overlapping windows from a stream of EEG."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike

from ...core.arrays import Array
from ...core.errors import InputError, check_range
from ...signals import Filter
from ...signals.blocks import copy_block
from ...signals.design import NOTCH_WIDTH_HZ, notch_section


def columns(needed: Sequence[str], offered: Sequence[str], user: str, kind: str = "EEG") -> list[int]:
    if missing := [name for name in needed if name not in offered]:
        raise InputError(f"{user} needs the {kind} channels {', '.join(missing)}, which are not recorded.")
    return [offered.index(name) for name in needed]


def with_notch(sos: Array, rate: float, mains_hz: float | None) -> Array:
    if mains_hz is None or check_range("mains_hz", mains_hz, NOTCH_WIDTH_HZ) + NOTCH_WIDTH_HZ > rate / 2:
        return sos
    return np.vstack([sos, notch_section(mains_hz, rate)])


class Windows:
    """`mix` is recorded channels x derived ones. The filter runs over the whole stream, so it settles only once."""

    def __init__(self, mix: Array, sos: Array, length: int, hop: int) -> None:
        self.length, self.hop = length, hop
        self._mix, self._filter = mix, Filter(sos, mix.shape[1])
        self._waiting: list[Array] = []
        self._kept, self._lacking = np.zeros((0, 2, mix.shape[1])), length
        self._none = np.zeros((0, mix.shape[1], length))

    def push(self, block: ArrayLike) -> Array:
        """The windows that this block completes, as windows x channels x samples."""
        self._waiting.append(copy_block(block, len(self._mix)))
        self._lacking -= len(self._waiting[-1])
        if self._lacking > 0:
            return self._none
        waiting, self._waiting, self._lacking = self._waiting, [], self.length - len(self._kept)
        raw = np.vstack(waiting) @ self._mix
        samples = np.concatenate([self._kept, np.stack([raw, self._filter.push(raw)], axis=1)])
        windows = np.lib.stride_tricks.sliding_window_view(samples, self.length, axis=0)[:: self.hop]
        self._kept = samples[len(windows) * self.hop :]
        self._lacking = self.length - len(self._kept)
        # A stuck channel leaves only the filter's ringing, which a detector would scale up and believe.
        return np.asarray(windows[:, 1] * (np.ptp(windows[:, 0], axis=-1, keepdims=True) > 0))
