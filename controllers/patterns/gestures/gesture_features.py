"""The 42 features of Sun et al. (2018), and the signal that they are taken from."""

import numpy as np
from scipy.signal import get_window

from ....core.arrays import Array
from ....signals import Filter, emg_filter
from ....signals.definitions import FEATURES, Window
from ....signals.filters import emg_band
from ..windows import cut, describe_all
from .wavelets import db4_bands

PUBLISHED_RATE_HZ, AR_ORDER, LEVELS = 1000.0, 4, 6
# Assumed. Thresholds and the histogram's edges are multiples of the channel's RMS at rest.
ZC_OVER, SSC_OVER, WAMP_OVER, HEMG_EDGES = (1.0, 2.0), 1.0, (0.5, 1.0, 1.5, 2.0, 3.0), (-3.0, -1.0, 0.0, 1.0, 3.0)
STFT_FRAME = 32

_SHARED = ("MAV", "RMS", "VAR", "SSI", "MMAV1", "MMAV2", "WL", "MDF", "MNF")
_COUNTED = {"ZC": len(ZC_OVER), "WAMP": len(WAMP_OVER), "HEMG": len(HEMG_EDGES) + 1, "AR": AR_ORDER}
_BANDS = (*(f"D{level + 1}" for level in range(LEVELS)), f"A{LEVELS}")
NAMES = (
    *_SHARED,
    "SSC",
    "STFT",
    *(f"{name}{number + 1}" for name, count in _COUNTED.items() for number in range(count)),
    *(f"{name}_{band}" for name in ("APWC", "SDWC") for band in _BANDS),
)


def gesture_filter(rate: float, channels: int, mains_hz: float) -> Filter:
    """The usual band-pass, with a notch at every harmonic of the mains in it."""
    return emg_filter(rate, channels, tuple(np.arange(mains_hz, emg_band(rate)[1], mains_hz).tolist()))


def autoregression(samples: Array, order: int = AR_ORDER) -> Array:
    """The Yule-Walker weights of the past samples, as order x columns. Zeros for silence."""
    lags = np.array([np.sum(samples[lag:] * samples[: len(samples) - lag], axis=0) for lag in range(order + 1)]).T
    lags[lags[:, 0] == 0, 0] = 1.0
    apart = np.abs(np.subtract.outer(np.arange(order), np.arange(order)))
    return np.asarray(np.linalg.solve(lags[:, apart], lags[:, 1:, None])[..., 0].T)


def _describe(samples: Array, rate: float) -> Array:
    window = Window(samples, rate, 0)
    steps, sizes = window.steps, np.abs(window.steps)
    crossing = samples[1:] * samples[:-1] < 0
    turning = (steps[1:] * steps[:-1] < 0) & (np.maximum(sizes[1:], sizes[:-1]) > SSC_OVER)
    frames = cut(samples, STFT_FRAME, STFT_FRAME // 2) * get_window("hann", STFT_FRAME)[:, None]
    below = [np.sum(samples < edge, axis=0) for edge in (-np.inf, *HEMG_EDGES, np.inf)]
    bands = db4_bands(samples, LEVELS)
    return np.column_stack(
        [
            *(FEATURES[name](window) for name in _SHARED),
            turning.sum(axis=0),
            # The power in the strongest bin of each frame.
            (np.abs(np.fft.rfft(frames, axis=1)) ** 2).max(axis=1).mean(axis=0),
            *(np.sum(crossing & (sizes > over), axis=0) for over in ZC_OVER),
            *(np.sum(sizes > over, axis=0) for over in WAMP_OVER),
            *np.diff(below, axis=0),
            *autoregression(samples),
            *(np.mean(band**2, axis=0) for band in bands),
            *(band.std(axis=0) for band in bands),
        ]
    )


def gesture_features(windows: Array, rate: float, rest_v: Array) -> Array:
    """From filtered windows x samples x channels to windows x channels x 42, in units of each channel's `rest_v`.

    Samples are thinned to about the published rate, so that the wavelet bands and the counts mean the same.
    """
    every = max(1, int(rate / PUBLISHED_RATE_HZ))
    return describe_all(lambda samples: _describe(samples, rate / every), windows[:, ::every] / rest_v)
