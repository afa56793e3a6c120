"""Causal IIR filtering, block by block, and the usual filter for surface EMG."""

import numpy as np
from numpy.typing import ArrayLike

from ..core.arrays import Array
from ..core.errors import InputError, check_range
from ..core.jit import kernel
from .blocks import NOT_FINITE, all_finite, check_count, copy_block
from .design import NOTCH_WIDTH_HZ, band_pass_sections, notch_section, rest_state

EMG_BAND_HZ = (20.0, 450.0)
LOWEST_EMG_RATE_HZ = 100.0
# Left to decay in silence, a filter reaches subnormal numbers, on which processors are far slower.
NEGLIGIBLE = 1e-150


@kernel
def filter_in_place(sos: Array, state: Array, fresh: bool, block: Array) -> bool:
    """While `fresh`, `state` is that of `rest_state`. False, with nothing changed, if a sample is not finite."""
    if not all_finite(block):
        return False
    if fresh and len(block):
        for section in range(sos.shape[0]):
            for channel in range(block.shape[1]):
                state[section, 0, channel] *= block[0, channel]
                state[section, 1, channel] *= block[0, channel]
    for section in range(sos.shape[0]):
        b0, b1, b2 = sos[section, 0], sos[section, 1], sos[section, 2]
        a1, a2 = sos[section, 4], sos[section, 5]
        near, far = state[section, 0], state[section, 1]
        for sample in range(block.shape[0]):
            row = block[sample]
            for channel in range(block.shape[1]):
                x = row[channel]
                y = b0 * x + near[channel]
                y = y if abs(y) > NEGLIGIBLE else 0.0
                near[channel] = b1 * x - a1 * y + far[channel]
                far[channel] = b2 * x - a2 * y
                row[channel] = y
    return True


def _check_sections(sos: ArrayLike) -> Array:
    wanted = "sos must be finite second-order sections, shape (sections, 6) with a0 = 1, as scipy designs them"
    try:
        sections = np.array(sos, np.float64, order="C")
    except (TypeError, ValueError):
        raise InputError(f"{wanted}.") from None
    if sections.ndim != 2 or sections.shape[1] != 6 or not len(sections):
        raise InputError(f"{wanted}; got the shape {sections.shape}.")
    if not np.isfinite(sections).all() or (sections[:, 3] != 1).any():
        raise InputError(f"{wanted}.")
    a1, a2 = sections[:, 4], sections[:, 5]
    if ((np.abs(a2) >= 1) | (np.abs(a1) >= 1 + a2)).any():
        raise InputError("sos is unstable: it has a pole on or outside the unit circle.")
    return sections


class Filter:
    """Filters each channel as if its first sample had always been there, so an offset causes no transient."""

    def __init__(self, sos: ArrayLike, channels: int) -> None:
        self._sos = _check_sections(sos)
        self._channels = check_count("channels", channels)
        self._state, self._fresh = rest_state(self._sos, self._channels), True

    def push(self, block: ArrayLike) -> Array:
        """The filtered block, as a new array. A refused block leaves the filter as it was."""
        samples = copy_block(block, self._channels)
        if not filter_in_place(self._sos, self._state, self._fresh, samples):
            raise InputError(NOT_FINITE)
        self._fresh &= not len(samples)
        return samples


def emg_band(rate: float) -> tuple[float, float]:
    """The pass band in Hz. Its upper edge stays a tenth below the Nyquist frequency."""
    low, high = EMG_BAND_HZ
    return low, min(high, 0.45 * check_range("The EMG rate in Hz", rate, LOWEST_EMG_RATE_HZ))


def emg_sos(rate: float, mains_hz: float | tuple[float, ...] | None = None) -> Array:
    """A fourth-order Butterworth band-pass, then a notch at each of `mains_hz`."""
    sections = [band_pass_sections(emg_band(rate), rate)]
    if mains_hz is not None:
        for given in mains_hz if isinstance(mains_hz, tuple | list) else (mains_hz,):
            line = check_range("mains_hz", given, NOTCH_WIDTH_HZ, rate / 2 - NOTCH_WIDTH_HZ)
            sections.append(notch_section(line, rate))
    return np.vstack(sections)


def emg_filter(rate: float, channels: int, mains_hz: float | tuple[float, ...] | None = None) -> Filter:
    """A 20-450 Hz band-pass for EMG sampled at `rate` Hz, with a narrow notch at each of `mains_hz`."""
    return Filter(emg_sos(rate, mains_hz), channels)
