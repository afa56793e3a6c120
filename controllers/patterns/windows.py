"""Cuts a finished signal into windows, and computes features of many at once."""

from collections.abc import Callable

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from ...core.arrays import Array

BATCH_SAMPLES = 2**16


def cut(signal: Array, length: int, hop: int) -> Array:
    """A view of samples x channels as windows x samples x channels."""
    return sliding_window_view(signal, length, axis=0)[::hop].transpose(0, 2, 1)


def describe_all(describe: Callable[[Array], Array], windows: Array) -> Array:
    """`describe` takes samples x columns to columns x features. The result is windows x channels x features."""
    _, length, channels = windows.shape
    size = max(1, BATCH_SAMPLES // (length * channels))
    batches = (windows[k : k + size].swapaxes(0, 1).copy().reshape(length, -1) for k in range(0, len(windows), size))
    return np.concatenate([describe(batch) for batch in batches]).reshape(len(windows), channels, -1)
