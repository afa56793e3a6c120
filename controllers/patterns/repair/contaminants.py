"""Spoils clean windows, to teach the detector. They follow de Moura and Balbinot (2018), not the simulator's faults."""

from collections.abc import Callable

import numpy as np
from scipy import signal

from ....core.arrays import Array

# Assumed: a contaminant's RMS, in units of the window's own or of this many noise floors, whichever is more.
SIZE, LEAST_FLOORS = (1.0, 30.0), 10.0


def spoil(windows: Array, floor_v: float, rate: float, mains_hz: float, rng: np.random.Generator) -> Array:
    """Each column of `windows` gets one contaminant, of a random kind and size."""
    time = np.arange(len(windows)) / rate

    def sines(hz: Array, sizes: Array) -> Array:
        return np.asarray(sizes @ np.sin(2 * np.pi * (np.outer(hz, time) + rng.random((len(hz), 1)))))

    def white() -> Array:
        return rng.standard_normal(len(time))

    def mains() -> Array:
        orders = np.arange(1.0, 8)
        return sines(mains_hz * orders, np.r_[1, rng.random(6) / orders[1:]]) + rng.random() ** 2 * white()

    def heartbeat() -> Array:
        since = (time - rng.uniform(0.05, 0.95) * time[-1]) / rng.uniform(0.008, 0.016)
        return np.asarray((1 - rng.random() * since**2) * np.exp(-(since**2) / 2))

    def motion() -> Array:
        keep = np.exp(-2 * np.pi * rng.uniform(2, 20) / rate)
        return np.asarray(signal.lfilter([1], np.poly([keep, keep]), np.r_[white(), white()])[len(time) :])

    added: list[Callable[[], Array]] = [
        white,
        lambda: sines(rng.uniform(200, 240, 6), np.ones(6)),
        mains,
        heartbeat,
        motion,
    ]
    spoiled = windows.copy()
    for column in spoiled.T:
        kind = rng.integers(len(added) + 2)
        if kind < len(added):
            noise = added[kind]()
            size = SIZE[0] * (SIZE[1] / SIZE[0]) ** rng.random() ** 2 * max(column.std(), LEAST_FLOORS * floor_v)
            column += size * noise / noise.std()
        elif kind == len(added):
            np.minimum(column, np.quantile(column, rng.uniform(0, 0.85)), out=column)
        else:
            column[round(len(column) * max(0.0, rng.uniform(-0.3, 0.85))) :] = 0.0
    return spoiled
