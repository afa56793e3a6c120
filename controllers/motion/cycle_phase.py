"""Progress through a cycle from one IMU, after the gait network of Vu et al., Sensors 18, 2389 (2018)."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike

from ...core.arrays import Array
from ...core.errors import InputError, check_range
from ...signals.blocks import NOT_FINITE, check_count, copy_block
from .branch_network import BranchNetwork

# One reading of the source's exponential window of 1.6, for its 10 ms samples and strides of about 1.1 s.
LAGS_IN_CYCLES = np.r_[0, np.round(1.6 ** np.arange(10))] * 0.01 / 1.1
AXES = 6
# Of the gyroscope's and the accelerometer's x, y and z, those in the plane of movement.
SAGITTAL = ((1,), (3, 5))


def cycle_share(time_s: Array, starts_s: Array) -> Array:
    """Rises from 0 to 1 between successive starts. NaN outside them."""
    return np.asarray(np.interp(time_s, starts_s, np.arange(len(starts_s)), np.nan, np.nan) % 1.0)


def _samples(imu: ArrayLike) -> Array:
    samples = copy_block(imu, AXES)
    if not np.isfinite(samples).all():
        raise InputError(NOT_FINITE)
    return samples


class CyclePhase:
    """Gives the share of the cycle, 0 to 1, `ahead_s` from now. An IMU block is samples x 6, the gyroscope first.

    `circular=True` is our variant: it learns the sine and cosine of the phase, which have no jump at the cycle's end.
    """

    def __init__(self, rate: float, *, circular: bool = False, ahead_s: float = 0.01, seed: int = 0) -> None:
        self.rate = check_range("rate", rate, 1)
        self._circular, self._ahead_s = circular, check_range("ahead_s", ahead_s, 0)
        self._seed = check_count("seed", seed, 0)
        self._network: BranchNetwork | None = None
        self.reset()

    def fit(self, recordings: Sequence[tuple[ArrayLike, ArrayLike]], updates: int = 20_000) -> "CyclePhase":
        """Each recording is an IMU block, and the times in seconds from its first sample at which cycles start."""
        check_count("updates", updates)
        blocks = [_samples(imu) for imu, _ in recordings]
        starts = [np.array(times, dtype=float) for _, times in recordings]
        if not starts or not all(times.ndim == 1 and len(times) > 1 and (np.diff(times) > 0).all() for times in starts):
            raise InputError("Each recording needs two or more cycle starts, each later than the one before.")
        if any(times[0] < 0 or times[-1] > len(block) / self.rate for block, times in zip(blocks, starts, strict=True)):
            raise InputError("A cycle starts outside its recording. Give the times in seconds from its first sample.")
        period_s = np.median(np.concatenate([np.diff(times) for times in starts]))
        self._lags = np.unique(np.round(LAGS_IN_CYCLES * period_s * self.rate).astype(int))
        inputs = np.vstack([self._inputs(block, block[:1]) for block in blocks])
        ahead = [np.arange(len(block)) / self.rate + self._ahead_s for block in blocks]
        share = np.concatenate(list(map(cycle_share, ahead, starts)))
        inputs, share = inputs[np.isfinite(share)], share[np.isfinite(share), np.newaxis]
        if not len(inputs) or not np.ptp(inputs, axis=0).any():
            raise InputError("The IMU does not move during the cycles.")
        self._mean, self._spread = inputs.mean(axis=0), np.where(np.ptp(inputs, axis=0) > 0, inputs.std(axis=0), 1.0)
        targets = np.hstack([np.sin(2 * np.pi * share), np.cos(2 * np.pi * share)]) if self._circular else share
        widths = [len(axes) * len(self._lags) for axes in SAGITTAL]
        self._network = BranchNetwork(widths, targets.shape[1], np.random.default_rng(self._seed))
        self._network.train((inputs - self._mean) / self._spread, targets, updates)
        self.reset()
        return self

    def reset(self) -> None:
        """Forgets the samples pushed so far."""
        self._past = np.empty((0, AXES))
        self.share = 0.0

    def push(self, imu: ArrayLike) -> Array:
        """One estimate for each sample; `share` keeps the last. Block size never changes a result."""
        if self._network is None:
            raise InputError("Call fit() before push().")
        block = _samples(imu)
        if not len(block):
            return np.empty(0)
        past = self._past if len(self._past) else block[:1]
        outputs = self._network.predict((self._inputs(block, past) - self._mean) / self._spread)
        self._past = np.vstack([past, block])[-1 - self._lags[-1] :]
        shares = np.arctan2(*outputs.T) / (2 * np.pi) % 1.0 if self._circular else outputs[:, 0].clip(0, 1)
        self.share = float(shares[-1])
        return np.asarray(shares)

    def _inputs(self, block: Array, past: Array) -> Array:
        """A lag that reaches before `past` takes its first sample."""
        rows = np.maximum(len(past) + np.arange(len(block))[:, np.newaxis] - self._lags, 0)
        history = np.vstack([past, block])
        return np.hstack([history[rows, axis] for axes in SAGITTAL for axis in axes])
