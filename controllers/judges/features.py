"""What the judge reads from an epoch. It is never told which way the push went."""

from collections.abc import Sequence

import numpy as np
from scipy.linalg import eigh

from ...core.arrays import Array
from ...core.montage import electrode_positions
from .epochs import Epoch

BASELINE_S, REACTION_S, POTENTIAL_S = (-0.4, 0.04), (0.16, 0.8), (0.12, 0.8)
# A dense cap is first averaged around these places, since 100 trials cannot estimate 256 weights.
POOLING_SITES = ("Fpz", "Fz", "FCz", "Cz", "CPz", "FC3", "FC4", "C3", "C4", "T7", "T8", "Pz", "PO7", "PO8")
POOLING_RADIUS, COVARIANCE_SHRINKAGE = 0.16, 0.02


def usable(samples: Array, names: Sequence[str], needed: Sequence[str]) -> bool:
    """Every needed channel is there and alive, and nothing is NaN."""
    if not needed or not set(needed) <= set(names) or not np.isfinite(samples).all():
        return False
    return bool(np.ptp(samples[:, [names.index(name) for name in needed]], axis=0).all())


def emg_features(epoch: Epoch, channels: Sequence[str]) -> Array:
    """Over time: how the working muscles changed, how all did, and how active even the quietest became."""
    level = np.log(epoch.emg_rms[:, [epoch.emg_channels.index(name) for name in channels]] + 1e-9)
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


def pooling(channels: Sequence[str]) -> Array:
    positions = electrode_positions()
    if len(channels) <= len(POOLING_SITES) or not set(channels) <= set(positions):
        return np.eye(len(channels))
    gaps = np.array([positions[name] for name in channels])[:, None] - [positions[name] for name in POOLING_SITES]
    weights = np.exp(-0.5 * np.square(gaps).sum(axis=2) / POOLING_RADIUS**2)
    return np.asarray(weights / weights.sum(axis=0))


def spatial_filter(waves: Array, wrong: Array) -> Array:
    """The mix of channels in which the mean error potential stands out most from the rest (as in xDAWN)."""
    difference = waves[wrong > 0].mean(axis=0) - waves[wrong == 0].mean(axis=0)
    noise = np.atleast_2d(np.cov((waves - waves.mean(axis=0)).reshape(-1, waves.shape[2]).T))
    noise += COVARIANCE_SHRINKAGE * np.median(np.diag(noise)) * np.eye(len(noise))
    return np.asarray(eigh(difference.T @ difference, noise)[1][:, -1])
