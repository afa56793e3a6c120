"""Standard normal numbers inside kernels: those that numpy's `Generator` would give next, to within rounding.

A step needs a thousand, and numpy's own took a tenth of a one-joint step. The methods are O'Neill's PCG64 (XSL-RR) and
the ziggurat of Marsaglia and Tsang.
"""

import math

import numpy as np

from ..core.arrays import Array, Record, layout
from ..core.jit import kernel

NORMALS = layout(**dict.fromkeys(("high", "low", "step_high", "step_low"), np.uint64))

_LAYERS, _TAIL, _FULL = 256, 3.6541528853610088, 2.0**52
_TIMES_HIGH, _TIMES_LOW = 2549297995355413924, 4865540595714422341
_SIGNS = np.array([1.0, -1.0])


def _ziggurat() -> tuple[Array, Array, Array]:
    """For each layer: its width per count, the count below which a point is surely inside, and its lower density."""
    area = _TAIL * math.exp(-(_TAIL**2) / 2) + math.sqrt(math.pi / 2) * math.erfc(_TAIL / math.sqrt(2))
    inward = [_TAIL]
    for _ in range(_LAYERS - 2):
        inward.append(math.sqrt(-2 * math.log(area / inward[-1] + math.exp(-(inward[-1] ** 2) / 2))))
    edges = np.array([0.0, *reversed(inward)])
    density = np.exp(-(edges**2) / 2)
    # Layer 0 is the base, with the tail folded into its width.
    widths = np.r_[area / density[-1], edges[1:]]
    return widths / _FULL, np.roll(edges, 1) / widths * _FULL, density


_WIDTH, _INSIDE, _DENSITY = _ziggurat()


def take_over(normals: Record, rng: np.random.Generator) -> None:
    """Continues `rng`'s stream, and moves `rng` far beyond it."""
    source = rng.bit_generator
    if not isinstance(source, np.random.PCG64):
        source = np.random.PCG64(rng.integers(2**63))
    state = source.state["state"]
    normals["high"], normals["low"] = divmod(state["state"], 2**64)
    normals["step_high"], normals["step_low"] = divmod(state["inc"], 2**64)
    source.state = source.jumped().state


@kernel
def _stepped(high: np.uint64, low: np.uint64, step_high: np.uint64, step_low: np.uint64) -> tuple[np.uint64, np.uint64]:
    """state * multiplier + step, in 128 bits."""
    half, mask, times = np.uint64(32), np.uint64(0xFFFFFFFF), np.uint64(_TIMES_LOW)
    middle = (low >> half) * (times & mask) + (((low & mask) * (times & mask)) >> half)
    other = (low & mask) * (times >> half) + (middle & mask)
    carried = (low >> half) * (times >> half) + (middle >> half) + (other >> half)
    new_low = low * times + step_low
    return high * times + low * np.uint64(_TIMES_HIGH) + carried + step_high + np.uint64(new_low < step_low), new_low


@kernel
def _output(high: np.uint64, low: np.uint64) -> np.uint64:
    mixed, turn = high ^ low, high >> np.uint64(58)
    return np.uint64((mixed >> turn) | (mixed << ((np.uint64(64) - turn) & np.uint64(63))))


@kernel
def _uniform(normals: Record) -> float:
    normals.high, normals.low = _stepped(normals.high, normals.low, normals.step_high, normals.step_low)
    return float(np.int64(_output(normals.high, normals.low) >> np.uint64(11))) / 2.0**53


@kernel
def _tail(normals: Record) -> float:
    while True:
        beyond = -math.log1p(-_uniform(normals)) / _TAIL
        if -2.0 * math.log1p(-_uniform(normals)) > beyond * beyond:
            return _TAIL + beyond


@kernel
def _settle(normals: Record, layer: int, count: int, value: float) -> float:
    """For the one point in a hundred that lies near the curve. NaN rejects it."""
    if layer == 0:
        return float(_tail(normals) * _SIGNS[(count >> 8) & 1])
    height = _DENSITY[layer] + (_DENSITY[layer - 1] - _DENSITY[layer]) * _uniform(normals)
    return value if height < math.exp(-0.5 * value * value) else math.nan


@kernel
def draw_normals(normals: Record, out: Array) -> None:
    # The state stays in registers.
    high, low, step_high, step_low, filled = normals.high, normals.low, normals.step_high, normals.step_low, 0
    while filled < len(out):
        high, low = _stepped(high, low, step_high, step_low)
        bits = np.int64(_output(high, low))
        layer, count = int(bits & 0xFF), int((bits >> 9) & 0xFFFFFFFFFFFFF)
        value = count * _WIDTH[layer] * _SIGNS[(bits >> 8) & 1]
        if count >= _INSIDE[layer]:
            normals.high, normals.low = high, low
            value = _settle(normals, layer, count, value)
            high, low = normals.high, normals.low
            if math.isnan(value):
                continue
        out[np.uint64(filled)] = value
        filled += 1
    normals.high, normals.low = high, low
