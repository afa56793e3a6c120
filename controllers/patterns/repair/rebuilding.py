"""Estimates each channel from the healthy others.

Every model is a mix of the other channels' rectified signals, through a linear filter. The result is an envelope; the
same mix of the signed signals carries it, so that what comes out can be treated as EMG.
"""

from collections.abc import Sequence

import numpy as np
from scipy.optimize import nnls

from ....core.arrays import Array
from ....core.jit import kernel
from ....signals.spectra import divide_or_zero
from ..windows import cut
from .detector import HOP_S, Flags

MODELS = ("regression", "tvarma", "tvk")
POLES, ZEROS = 4, 2
# The steady gain of the published Kalman filter with unit noise variances.
KALMAN_GAIN = (np.sqrt(5) - 1) / 2
# Assumed.
ENVELOPE_S, RIDGE, FITTED_SAMPLES = 0.02, 1e-3, 20_000
# The columns of a channel's state: past outputs, present and past inputs, and two envelopes.
_INPUTS, _LEVEL, _CARRIER, STATE_SIZE = POLES, POLES + ZEROS + 1, POLES + ZEROS + 2, POLES + ZEROS + 3


@kernel
def rebuild(clean: Array, mixing: Array, taps: Array, follow: float, state: Array, rebuilt: Array) -> None:
    """`mixing[y, x]` is the weight of x in y. `taps[y]` weighs the outputs and inputs in `state[y]`."""
    for n in range(clean.shape[0]):
        for y in range(clean.shape[1]):
            mixed, carrier, output = 0.0, 0.0, 0.0
            for x in range(clean.shape[1]):
                mixed += mixing[y, x] * abs(clean[n, x])
                carrier += mixing[y, x] * clean[n, x]
            for k in range(_LEVEL - 1, _INPUTS, -1):
                state[y, k] = state[y, k - 1]
            state[y, _INPUTS] = mixed
            for k in range(_LEVEL):
                output += taps[y, k] * state[y, k]
            for k in range(_INPUTS - 1, 0, -1):
                state[y, k] = state[y, k - 1]
            state[y, 0] = output
            state[y, _LEVEL] += follow * (output - state[y, _LEVEL])
            state[y, _CARRIER] += follow * (abs(carrier) - state[y, _CARRIER])
            rebuilt[n, y] = state[y, _LEVEL] * carrier / state[y, _CARRIER] if state[y, _CARRIER] > 1e-100 else 0.0


def fit_arma(inputs: Array, outputs: Array, rows: slice = slice(None)) -> Array:
    """Least-squares taps of the published model with a constant basis. An unstable fit gives way to its input."""
    past_outputs, past_inputs = (cut(one[:, None], POLES + 1, 1)[rows, ::-1, 0] for one in (outputs, inputs))
    terms = np.hstack([past_outputs[:, 1:], past_inputs[:, 1 : ZEROS + 1]])
    taps = np.insert(np.linalg.lstsq(terms, past_outputs[:, 0], rcond=None)[0], POLES, 0.0)
    stable = (np.abs(np.roots(np.r_[1, -taps[:POLES]])) < 1).all()
    return taps if stable else np.eye(len(taps))[POLES]


def kalman_taps() -> Array:
    """The published filter, measuring its own input. Its gain of 1.618 at rest is divided out."""
    return np.array([1 - KALMAN_GAIN, 0, 0, 0, KALMAN_GAIN**2, KALMAN_GAIN * (1 - KALMAN_GAIN), 0])


class Rebuilder:
    """Fitted to recordings that are clean and band-passed."""

    def __init__(self, recordings: Sequence[Array], rate: float, model: str) -> None:
        rectified = np.abs(np.vstack(recordings))
        self._model, self.usual_v = model, rectified.mean(axis=0)
        self._follow, count = -np.expm1(-1 / (ENVELOPE_S * rate)), len(self.usual_v)
        # Channels enter in units of their own mean.
        self._per_mean = divide_or_zero(np.ones(count), self.usual_v)
        envelopes = cut(rectified, round(HOP_S * rate), round(HOP_S * rate)).mean(axis=1) * self._per_mean
        self._root = np.linalg.cholesky(envelopes.T @ envelopes / len(envelopes) + RIDGE * np.eye(count)).T
        covariance = np.atleast_2d(np.cov(rectified.T))
        spread = np.sqrt(np.diag(covariance))
        self._correlation = divide_or_zero(np.abs(covariance), np.outer(spread, spread))
        self._taps = np.tile(kalman_taps() if model == "tvk" else np.eye(_LEVEL)[POLES], (count, 1))
        if model == "tvarma":
            mixed = rectified @ self.mixing(np.zeros(count, bool)).T
            rows = slice(None, None, max(1, len(mixed) // FITTED_SAMPLES))
            self._taps = np.array([fit_arma(mixed[:, y], rectified[:, y], rows) for y in range(count)])

    def mixing(self, bad: Flags) -> Array:
        """Row y holds the weights that give channel y, in volts per volt. Neither y nor a bad channel has any."""
        donors = ~bad & ~np.eye(len(bad), dtype=bool)
        if self._model == "regression":
            weights = np.zeros(donors.shape)
            for y in np.flatnonzero(donors.any(axis=1)):
                weights[y, donors[y]] = nnls(self._root[:, donors[y]], self._root[:, y])[0]
        else:
            related = self._correlation * donors
            weights = divide_or_zero(related, np.broadcast_to(related.sum(axis=1, keepdims=True), donors.shape))
        return np.ascontiguousarray(self.usual_v[:, None] * weights * self._per_mean)

    def run(self, clean: Array, mixing: Array, state: Array | None = None) -> Array:
        """Every channel as rebuilt from the others. `state` is channels x STATE_SIZE, and carries on a stream."""
        rebuilt = np.empty(clean.shape)
        state = np.zeros((len(mixing), STATE_SIZE)) if state is None else state
        rebuild(np.ascontiguousarray(clean), mixing, self._taps, self._follow, state, rebuilt)
        return rebuilt
