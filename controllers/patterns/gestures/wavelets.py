"""The discrete wavelet transform with Daubechies' wavelet of four vanishing moments."""

import numpy as np
from scipy.signal import upfirdn

from ....core.arrays import Array

DB4_LOW = np.array(
    [
        -0.010597401785069032,
        0.0328830116668852,
        0.030841381835560764,
        -0.18703481171909309,
        -0.027983769416859854,
        0.6308807679298589,
        0.7148465705529157,
        0.2303778133088965,
    ]
)
DB4_HIGH = DB4_LOW[::-1] * np.resize([-1.0, 1.0], len(DB4_LOW))


def db4_bands(samples: Array, levels: int) -> list[Array]:
    """The details D1 onward and then the approximation, for samples x columns. Edges are mirrored."""
    bands, taps = [], len(DB4_LOW)
    for _ in range(levels):
        kept = slice(taps // 2, taps // 2 + (len(samples) + taps - 1) // 2)
        padded = np.pad(samples, ((taps - 1, taps - 1), (0, 0)), "symmetric")
        detail, samples = (upfirdn(one, padded, down=2, axis=0)[kept] for one in (DB4_HIGH, DB4_LOW))
        bands.append(detail)
    return [*bands, samples]
