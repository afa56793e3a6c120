"""Second-order sections in closed form. scipy.signal gives the same, but importing it is a third of the start-up."""

import numpy as np

from ..core.arrays import Array

NOTCH_WIDTH_HZ = 2.0


def band_pass_sections(band_hz: tuple[float, float], rate: float) -> Array:
    """A fourth-order Butterworth band-pass, by the bilinear transform."""
    low, high = np.tan(np.pi * np.array(band_hz) / rate)
    half = np.exp(1j * np.pi * np.array([5, 7]) / 8) * (high - low) / 2
    root = np.sqrt(half**2 - low * high)
    # One analogue pole of each conjugate pair.
    poles = np.r_[half + root, half - root]
    sum_of_pair, product = 2 * poles.real, np.abs(poles) ** 2
    zeros = np.tile((high - low) * np.array([1, 0, -1]), (len(poles), 1))
    sections = np.column_stack([zeros, 1 - sum_of_pair + product, 2 * (product - 1), 1 + sum_of_pair + product])
    return np.asarray(sections / sections[:, [3]])


def notch_section(line_hz: float, rate: float) -> Array:
    gain, turn = 1 / (1 + np.tan(np.pi * NOTCH_WIDTH_HZ / rate)), -2 * np.cos(2 * np.pi * line_hz / rate)
    return np.array([gain, gain * turn, gain, 1, gain * turn, 2 * gain - 1])


def rest_state(sos: Array, channels: int) -> Array:
    """The state in which an input of 1 has always been there."""
    outputs = np.cumprod(sos[:, :3].sum(axis=1) / sos[:, 3:].sum(axis=1))
    inputs = np.r_[1.0, outputs[:-1]]
    state = np.column_stack([outputs - sos[:, 0] * inputs, sos[:, 2] * inputs - sos[:, 5] * outputs])
    return np.repeat(state[:, :, np.newaxis], channels, axis=2)
