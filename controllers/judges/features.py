"""What the judge reads from an epoch. It is never told which way the push went."""

from collections.abc import Sequence

import numpy as np

from ...core.arrays import Array
from ...core.montage import electrode_positions
from .epochs import Epoch

BASELINE_S, REACTION_S, POTENTIAL_S = (-0.4, 0.04), (0.16, 0.8), (0.12, 0.8)
# Tuned on subjects 0-5. The width is in head radii.
PATTERN_WIDTH, COVARIANCE_SHRINKAGE = 0.5, 0.03


def usable(samples: Array, names: Sequence[str], needed: Sequence[str]) -> bool:
    """Every needed channel is there and alive, and nothing is NaN."""
    if not needed or not set(needed) <= set(names) or not np.isfinite(samples).all():
        return False
    return bool(np.ptp(samples[:, [names.index(name) for name in needed]], axis=0).all())


def emg_features(epoch: Epoch, channels: Sequence[str], whitened: bool) -> Array:
    """Over time: how the working muscles changed, how all did, and how active even the quietest became."""
    amplitude = epoch.emg_level if whitened else epoch.emg_rms
    level = np.log(amplitude[:, [epoch.emg_channels.index(name) for name in channels]] + 1e-9)
    before = level[epoch.span(*BASELINE_S)].mean(axis=0)
    after = level[epoch.span(*REACTION_S)]
    after = after.reshape(-1, 4, len(channels)).mean(axis=1)
    change, working = after - before, np.exp(2 * before)
    summaries = (change @ working / working.sum(), change.mean(axis=1), change.min(axis=1), change.max(axis=1))
    return np.concatenate([*summaries, after.min(axis=1), after.mean(axis=1)])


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
