"""What the judge reads from an epoch. It is never told which way the push went."""

from collections.abc import Sequence

import numpy as np
from scipy.fft import dct

from ...core.arrays import Array
from ...core.montage import electrode_positions
from .epochs import Epoch

BASELINE_S, REACTION_S, POTENTIAL_S = (-0.4, 0.04), (0.16, 0.8), (0.12, 0.8)
# Tuned on subjects 0-11. The width is in head radii.
PATTERN_WIDTH, COVARIANCE_SHRINKAGE, SLOW_SHAPES = 0.5, 0.03, 8


def usable(samples: Array, names: Sequence[str], needed: Sequence[str]) -> bool:
    """Every needed channel is there and alive, and nothing is NaN."""
    if not needed or not set(needed) <= set(names) or not np.isfinite(samples).all():
        return False
    return bool(np.ptp(samples[:, [names.index(name) for name in needed]], axis=0).all())


def _log_levels(amplitude: Array, epoch: Epoch, channels: Sequence[str]) -> tuple[Array, Array]:
    """Before the push, and over time after it."""
    level = np.log(amplitude[:, [epoch.emg_channels.index(name) for name in channels]] + 1e-9)
    after = level[epoch.span(*REACTION_S)].reshape(-1, 4, len(channels))
    return level[epoch.span(*BASELINE_S)].mean(axis=0), after.mean(axis=1)


def usual_levels(epochs: Sequence[Epoch], channels: Sequence[str]) -> tuple[float, ...]:
    """Each channel's log amplitude before a push, which takes in its electrode's gain."""
    return tuple(np.mean([_log_levels(epoch.emg_level, epoch, channels)[0] for epoch in epochs], axis=0).tolist())


def emg_features(epoch: Epoch, channels: Sequence[str], usual: Sequence[float]) -> Array:
    """Over time: how the working muscles changed, how all did, and how they then stand against their usual levels.

    Without `usual`, these are the features that judges of format version 1 were fitted to.
    """
    before, after = _log_levels(epoch.emg_level if usual else epoch.emg_rms, epoch, channels)
    change, working = after - before, np.exp(2 * before)
    summaries = [change @ working / working.sum(), change.mean(axis=1), change.min(axis=1), change.max(axis=1)]
    if not usual:
        return np.concatenate([*summaries, after.min(axis=1), after.mean(axis=1)])
    above = after - np.array(usual)
    return np.concatenate([*summaries, above.min(axis=1), above.mean(axis=1), above.max(axis=1)])


def potential(epoch: Epoch, channels: Sequence[str]) -> Array:
    """Time x channels, in microvolts."""
    return np.asarray(
        1e6 * epoch.slow_eeg[epoch.span(*POTENTIAL_S)][:, [epoch.eeg_channels.index(c) for c in channels]]
    )


def spatial_filter(waves: Array, channels: Sequence[str]) -> Array:
    """A minimum-variance beamformer: it passes a broad pattern around FCz, and as little as possible of all else.

    The pattern is assumed rather than learned, since a hundred trials estimate it worse than anatomy does.
    """
    at = electrode_positions()
    gaps = np.array([np.linalg.norm(at[name] - at["FCz"]) if name in at else np.inf for name in channels])
    pattern = np.exp(-0.5 * (gaps / PATTERN_WIDTH) ** 2) if np.isfinite(gaps).any() else np.ones(len(channels))
    noise = np.atleast_2d(np.cov((waves - waves.mean(axis=0)).reshape(-1, len(channels)).T))
    mix = np.linalg.solve(noise + COVARIANCE_SHRINKAGE * np.median(np.diag(noise)) * np.eye(len(noise)), pattern)
    return np.asarray(mix / (mix @ pattern))


def slow_shapes(rows: int) -> Array:
    """Time x shapes: the few slowest cosines, since a hundred trials cannot fit a weight for every sample."""
    return np.asarray(dct(np.eye(rows), norm="ortho")[:, :SLOW_SHAPES])
