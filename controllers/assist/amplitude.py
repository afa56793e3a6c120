"""From raw EMG to each channel's amplitude."""

from collections.abc import Sequence
from typing import TypeAlias

import numpy as np
import scipy
from scipy.linalg import solve_toeplitz, toeplitz

from ...core.arrays import Array
from ...core.device import Device
from ...core.errors import InputError
from ...core.jit import kernel
from ...core.trial import Trial
from ...signals.blocks import NOT_FINITE, copy_block
from ...signals.design import rest_state
from ...signals.filters import emg_filter, emg_sos, filter_in_place
from ...signals.rms import advance_rms

WINDOW_S = 0.05
WHITENING_ORDER = 4
# Whitening treats the signal as if it held this share of white noise, so that it does not lift the noise floor.
WHITENING_FLOOR = 0.02
# Whitening lifts the broad noise of a poor contact about fourfold. On subjects 0-2 no muscle came out above this
# multiple of its plain RMS plus that of its rest level. A channel that does is read unwhitened for a while.
MOST_LIFT, REST_MARGIN, UNWHITENED_S = 2.5, 2.0, 1.0
RMS_PER_MAV = float(np.sqrt(np.pi / 2))
# A remote elbow has no arm in it to absorb bursts. So this share of each reading, in log units, is taken from the
# level of the last few seconds' contractions. A lasting change in EMG still comes through whole.
SHRINKAGE, LEVEL_S = 0.25, 2.0

_Design: TypeAlias = tuple[Array, int, Array, float]
_State: TypeAlias = tuple[Array, Array, Array]


@kernel
def _shrink(amplitude: Array, moments: Array, keep: float, share: float) -> None:
    for c in range(len(amplitude)):
        # Weighting the level by the amplitude itself leaves pauses out of it.
        moments[0, c] = keep * moments[0, c] + amplitude[c]
        moments[1, c] = keep * moments[1, c] + amplitude[c] ** 2
        if amplitude[c] > 0.0:
            amplitude[c] *= (moments[1, c] / moments[0, c] / amplitude[c]) ** share


@kernel
def above_rest(amplitude: Array, rest_v: Array) -> Array:
    return np.sqrt(np.maximum(amplitude * amplitude - rest_v * rest_v, 0.0))


@kernel
def _whiten(clean: Array, seen: int, sos: Array, state: Array, sums: Array) -> Array:
    block, level = clean.copy(), np.empty(clean.shape[1])
    filter_in_place(sos, state, seen == 0, block)
    for sample in range(block.shape[0]):
        for c in range(block.shape[1]):
            block[sample, c] = np.sqrt(np.abs(block[sample, c]))
    advance_rms(sums, seen, block, level)
    for c in range(len(level)):
        level[c] = RMS_PER_MAV * level[c] ** 2
    return level


@kernel
def _measure(clean: Array, seen: int, design: _Design, state: _State, amplitude: Array) -> bool:
    """Filters the block in place, by the first `band` sections; any others whiten it.

    The stages are one call, since each would cost more to call than to run.
    """
    sos, band, rest_v, hold = design
    filters, sums, unwhitened_until = state
    if not filter_in_place(sos[:band], filters[:band], seen == 0, clean):
        return False
    advance_rms(sums[0], seen, clean, amplitude)
    if len(sos) > band:
        whitened = _whiten(clean, seen, sos[band:], filters[band:], sums[1])
        for c in range(len(amplitude)):
            # The noise floor is broad too, so nothing can be told until its level is known.
            if rest_v[c] > 0.0 and whitened[c] > MOST_LIFT * amplitude[c] + REST_MARGIN * rest_v[c]:
                unwhitened_until[c] = seen + hold
            if seen >= unwhitened_until[c]:
                amplitude[c] = whitened[c]
    for c in range(len(amplitude)):
        amplitude[c] = above_rest(amplitude[c], rest_v[c])
    return True


class Amplitude:
    """Band-pass, mains notch and moving RMS, as published.

    With `whitening` taps it is the tracker's steadier estimate: the mean absolute value of the whitened signal, in
    which a motor unit's spike counts for less than in the RMS.
    """

    def __init__(self, device: Device, whitening: Sequence[float], rest_v: Array, band_pass: bool = True) -> None:
        channels, stages = len(device.emg_channels), [emg_sos(device.emg_rate, device.mains_hz)]
        if len(whitening):
            stages.append(scipy.signal.tf2sos(whitening, np.eye(len(whitening))[0]))
        skipped = 0 if band_pass else len(stages[0])
        rest_v = np.array(np.broadcast_to(rest_v, channels), dtype=float)
        self._design = np.vstack(stages)[skipped:], len(stages[0]) - skipped, rest_v, UNWHITENED_S * device.emg_rate
        self._state = (
            np.vstack([rest_state(sos, channels) for sos in stages])[skipped:],
            np.zeros((len(stages), round(WINDOW_S * device.emg_rate) + 1, channels)),
            np.zeros(channels),
        )
        self._seen, self._channels = 0, channels
        self._shrinks = bool(len(whitening) and not device.worn and rest_v.any())
        self._moments, self._keep = np.zeros((2, channels)), float(np.exp(-device.dt / LEVEL_S))

    def push(self, emg: Array) -> tuple[Array, Array]:
        """The filtered block before whitening, and the amplitude above rest at its end."""
        clean, amplitude = copy_block(emg, self._channels), np.empty(self._channels)
        if not _measure(clean, self._seen, self._design, self._state, amplitude):
            raise InputError(NOT_FINITE)
        self._seen += len(clean)
        if self._shrinks:
            _shrink(amplitude, self._moments, self._keep, SHRINKAGE)
        return clean, amplitude


def filtered(trial: Trial) -> Array:
    device = trial.device
    return emg_filter(device.emg_rate, len(device.emg_channels), device.mains_hz).push(trial.emg)


def amplitude_by_step(trial: Trial, whitening: Sequence[float], rest_v: Array) -> Array:
    amplitude = Amplitude(trial.device, whitening, rest_v)
    return np.array([amplitude.push(block)[1] for block in trial.signals["emg"]])


def fit_whitening(trials: Sequence[Trial]) -> tuple[float, ...]:
    """Taps of a linear-prediction error filter that leaves the overall power as it was.

    A flatter spectrum holds more independent samples, so its amplitude is steadier.
    """
    clean = np.vstack([filtered(trial) for trial in trials])
    lags = np.array([np.vdot(clean[lag:], clean[: len(clean) - lag]) for lag in range(WHITENING_ORDER + 1)])
    taps = np.r_[1.0, -solve_toeplitz(np.r_[lags[0] * (1 + WHITENING_FLOOR), lags[1:-1]], lags[1:])]
    return tuple((taps * np.sqrt(lags[0] / (taps @ toeplitz(lags) @ taps))).tolist())
