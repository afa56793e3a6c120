"""The EMG and EEG around one push."""

import math
from collections import deque
from dataclasses import dataclass
from functools import cache, cached_property
from typing import Protocol

import numpy as np
from numpy.typing import NDArray
from scipy import signal

from ...core.arrays import Array
from ...core.device import Device
from ...core.errors import InputError, check_range
from ...core.protocols import Observation
from ...signals.spectra import band_pass

BEFORE_S, AFTER_S = 0.48, 0.8
FEATURE_RATE = 25.0
EEG_BAND_HZ, RMS_WINDOW_S = (1.0, 10.0), 0.05
# Whitening takes this share of the sample a millisecond earlier off each. Tuned on subjects 0-5.
EMG_WHITENING = 0.9


@cache
def _eeg_band(rate: float) -> Array:
    return np.asarray(signal.butter(2, EEG_BAND_HZ, "bandpass", fs=rate, output="sos"))


@dataclass(frozen=True, eq=False)
class Epoch:
    """Samples x channels, in volts, from `before_s` ahead of the push. A missing signal has no channels."""

    emg: Array
    emg_rate: float
    emg_channels: tuple[str, ...]
    eeg: Array
    eeg_rate: float
    eeg_channels: tuple[str, ...]
    before_s: float = BEFORE_S

    def span(self, start_s: float, end_s: float) -> slice:
        """The rows of `emg_rms` and `slow_eeg` after `start_s` and up to `end_s`, counted from the push."""
        return slice(*(max(0, round((self.before_s + time) * FEATURE_RATE)) for time in (start_s, end_s)))

    @cached_property
    def emg_rms(self) -> Array:
        """At 25 Hz."""
        energy = np.cumsum(np.square(self._clean_emg), axis=0)
        ends = _row_ends(len(self.emg), self.emg_rate)
        starts = np.maximum(ends - round(RMS_WINDOW_S * self.emg_rate), 0)
        return np.asarray(np.sqrt((energy[ends] - energy[starts]) / (ends - starts)[:, None]))

    @cached_property
    def emg_level(self) -> Array:
        """At 25 Hz: the mean absolute value of the whitened signal, which is far steadier than the RMS."""
        flat = np.abs(signal.lfilter([1.0, -(EMG_WHITENING ** (1000 / self.emg_rate))], 1.0, self._clean_emg, axis=0))
        edges = np.r_[0, _row_ends(len(self.emg), self.emg_rate) + 1]
        return np.asarray(np.add.reduceat(flat[: edges[-1]], edges[:-1]) / np.diff(edges)[:, None])

    @cached_property
    def _clean_emg(self) -> Array:
        return band_pass(self.emg, self.emg_rate)

    @cached_property
    def slow_eeg(self) -> Array:
        """1-10 Hz, at 25 Hz. The filter runs both ways, but only within the epoch."""
        slow = signal.sosfiltfilt(_eeg_band(self.eeg_rate), self.eeg, axis=0, padtype="even", padlen=len(self.eeg) - 1)
        return np.asarray(slow[_row_ends(len(self.eeg), self.eeg_rate)])


def _row_ends(samples: int, rate: float) -> NDArray[np.int64]:
    rows = np.arange(1, int(samples / rate * FEATURE_RATE + 1e-6) + 1)
    return np.asarray(np.minimum(np.rint(rows * rate / FEATURE_RATE), samples).astype(np.int64) - 1)


class EpochRecorder:
    """Cuts epochs from a live stream, using nothing that has not arrived yet."""

    def __init__(self, device: Device, after_s: float = AFTER_S) -> None:
        self._device = device
        self._before = math.ceil(BEFORE_S / device.dt - 1e-9)
        self._after = math.ceil(check_range("after_s", after_s, AFTER_S, 10) / device.dt - 1e-9)
        self._blocks: deque[tuple[Array, Array]] = deque(maxlen=self._before + self._after)
        self._due: deque[int] = deque()
        self._steps = 0

    def mark_push(self) -> bool:
        """Call as a push starts. False if too little came before it for an epoch."""
        if usable := self._steps >= self._before and self._steps + self._after not in self._due:
            self._due.append(self._steps + self._after)
        return usable

    def add(self, obs: Observation) -> Epoch | None:
        """Call with every observation. Gives the epoch that it completes, if any."""
        self._blocks.append((obs["emg"], obs["eeg"]))
        self._steps += 1
        if not self._due or self._due[0] > self._steps:
            return None
        self._due.popleft()
        emg, eeg = (np.concatenate(blocks) for blocks in zip(*self._blocks, strict=True))
        d = self._device
        return Epoch(emg, d.emg_rate, d.emg_channels, eeg, d.eeg_rate, d.eeg_channels, self._before * d.dt)


class Judging(Protocol):
    """A `Judge`, or whatever stands in for one."""

    def error_probability(self, epoch: Epoch) -> float: ...


def check_judge(given: Judging | None, usual: str = "a Judge") -> Judging | None:
    if given is not None and not hasattr(given, "error_probability"):
        raise InputError(f"judge must be {usual}, or have the method error_probability(epoch); got {given!r}.")
    return given
