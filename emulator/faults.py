"""The faults that the emulator can inject. docs/hardware.md says what each does."""

import numpy as np

from ..core.arrays import Array

_SILENT = ("stale", "lost")
FAULTS = (
    *(f"{key}-{kind}" for key in ("emg", "eeg") for kind in (*_SILENT, "nan", "railed", "detached", "hum", "gap")),
    *(f"cuff-{kind}" for kind in (*_SILENT, "force")),
    *("drive-error", "drive-silent", "none"),
)
RANGE_V = {"emg": 5e-3, "eeg": 0.1}
GAP_S, HUM_V, EXCESS_N = 0.06, 2e-3, 300.0


def corrupt(key: str, kind: str, samples: Array, times: Array, since_s: float, mains_hz: float) -> Array:
    """What a stream sends in place of `samples`, this long after a fault of this kind began."""
    if kind in _SILENT or (kind == "gap" and since_s < GAP_S):
        return samples[:0]
    if kind == "hum":
        samples[:, 0] = HUM_V * np.sin(2 * np.pi * mains_hz * times)
    elif kind == "railed":
        samples[:, 0] = RANGE_V[key]
    elif kind != "gap":
        samples[:, 0] = {"nan": np.nan, "detached": 0.0, "force": EXCESS_N}[kind]
    return samples
