"""Finds the sample rate, and each row's place on an even grid, from time stamps."""

from dataclasses import dataclass

import numpy as np

from ..core.arrays import Array
from ..core.errors import InputError
from .units import SECONDS

RATE_TOLERANCE = 0.01
JITTER_S = 0.1  # assumed: how late a wireless link or a busy computer may stamp a sample
MANY_ROWS = 100
KEYFRAME_STEP_S = 0.01
MOST_KEYFRAME_SAMPLES = 1_000_000


@dataclass(frozen=True)
class Clock:
    rate: float
    positions: Array  # of each row, in samples
    notes: tuple[str, ...] = ()
    start_s: float = 0.0


def rates_agree(one: float, other: float) -> bool:
    return abs(one / other - 1) <= RATE_TOLERANCE


def guess_time_unit(times: Array, rate: float | None) -> str:
    """The unit of a time column that names none, where only one is believable."""
    steps = np.diff(times)
    step = float(steps[steps <= np.percentile(steps, 99)].mean())
    if step <= 0.1001:  # in milliseconds, that would be 10 kHz or more
        return "s"
    for unit, seconds in SECONDS.items():
        if rate is not None and 0.5 < step * seconds * rate < 2:
            return unit
    raise InputError(
        f"The time column has no unit, and its steps of {step:g} could be seconds or milliseconds. "
        "Name it 'time (s)' or 'time (ms)', or give a --rate that fits it."
    )


def fit_clock(times: Array) -> Clock | None:
    """None if the stamps (in seconds) fit no steady rate."""
    times = times - times[0]
    if times[-1] < 1e-7 * len(times):
        return None
    return _rounded(times) or _steady(times) or _jittery(times) or _keyframes(times)


def _rounded(times: Array) -> Clock | None:
    """Stamps written with too few digits: 800 Hz in whole milliseconds steps by 1, 1, 1, 2 and has no gap."""
    steps = np.diff(times)
    tick = steps[steps > 0].min()
    if steps.min() < 0 or (np.abs(steps - np.median(steps)) > 0.4 * tick).sum() < 10:
        return None
    clock, wander = _fit(times, np.ones(len(steps)))
    fine = tick <= KEYFRAME_STEP_S * (1 + RATE_TOLERANCE)
    return clock if fine and wander <= 1.5 * tick and steps.max() < 2.5 * tick else None


def _steady(times: Array) -> Clock | None:
    """Every step is a whole number of samples."""
    steps = np.diff(times)
    usual = np.percentile(steps, 50, method="lower")
    if usual < 1e-7:
        return None
    usual = steps[np.abs(steps - usual) < 0.4 * usual].mean()
    strides = np.round(steps / usual)
    slack = 0.35 if usual < KEYFRAME_STEP_S or len(times) >= MANY_ROWS else 0.05
    if strides.min() < 1 or np.abs(steps / usual - strides).max() > slack:
        return None
    clock, wander = _fit(times, strides)
    return clock if wander <= max(JITTER_S, usual) else None


def _jittery(times: Array) -> Clock | None:
    """An evenly sampled signal that was stamped on arrival."""
    steps = np.diff(times)
    unusual = min(JITTER_S, 4 * float(np.percentile(steps, 99.5)))
    if len(times) < MANY_ROWS or steps.min() < -unusual:
        return None
    fits = []
    # A long step is a gap or a stamp that came late; the reading that leaves the steadier clock wins.
    for gaps in (steps > JITTER_S, steps > unusual):
        if gaps.mean() <= 0.01 and (usual := steps[~gaps].mean()) > 1e-7:
            fits.append(_fit(times, np.where(gaps, np.maximum(np.round(steps / usual), 1), 1)))
    if not fits:
        return None
    clock, wander = min(fits, key=lambda fit: float(np.std(times - fit[0].positions / fit[0].rate)))
    note = (
        f"The time stamps are uneven by up to {wander * 1e3:.2g} ms. The rows were taken as evenly spaced, "
        "so a shorter gap would go unseen."
    )
    return Clock(clock.rate, clock.positions, (*clock.notes, note)) if wander <= JITTER_S else None


def _keyframes(times: Array) -> Clock | None:
    """A slow signal, such as a typed trajectory, given at times of its author's choosing."""
    steps = np.diff(times)
    if steps.min() <= 0 or np.median(steps) < KEYFRAME_STEP_S:
        return None
    if times[-1] > KEYFRAME_STEP_S * MOST_KEYFRAME_SAMPLES:
        return None
    step = max(np.gcd.reduce(np.round(times * 1e3).astype(np.int64)) / 1e3, KEYFRAME_STEP_S)
    note = f"The rows are unevenly spaced in time. They were joined by straight lines at {1 / step:g} Hz."
    return Clock(float(1 / step), np.asarray(np.round(times / step, 6), np.float64), (note,))


def _fit(times: Array, strides: Array) -> tuple[Clock, float]:
    """The clock in which rows lie these numbers of samples apart, and how far the stamps wander from it."""
    positions = np.concatenate([[0.0], np.cumsum(strides)])
    centred = positions - positions.mean()
    period = float(centred @ times / (centred @ centred))
    if period < 1e-7:
        return Clock(1.0, positions), np.inf
    wander = float(np.ptp(times - positions * period))
    rate = float(f"{1 / period:.7g}")
    if round(rate) and abs(positions[-1] / round(rate) - positions[-1] * period) <= wander:
        rate = float(round(rate))
    return _with_gaps(rate, positions), wander


def _with_gaps(rate: float, positions: Array) -> Clock:
    strides = np.diff(positions)
    if not (gaps := int((strides > 1).sum())):
        return Clock(rate, positions)
    longest = int(strides.argmax())
    note = (
        f"Gaps in time: {gaps}, with {strides.sum() - len(strides):.0f} samples missing, bridged by "
        f"straight lines. The longest lasts {(strides[longest] - 1) / rate:.4g} s, "
        f"from {positions[longest] / rate:.3f} s after the first row."
    )
    return Clock(rate, positions, (note,))


def counted_clock(counter: Array, rate: float) -> Clock:
    """From a device's sample counter, which skips where samples were lost and may wrap round."""
    steps = np.diff(counter)
    usual = np.median(steps)
    if not usual > 0:
        return Clock(rate, np.arange(len(counter), dtype=np.float64))
    steps = np.where(steps < 0, steps + np.ptp(counter) + usual, steps)
    return _with_gaps(rate, np.concatenate([[0.0], np.cumsum(np.maximum(np.round(steps / usual), 1))]))


def grid_length(clock: Clock) -> int:
    return int(np.ceil(clock.positions[-1])) + 1


def place_on_grid(values: Array, clock: Clock) -> Array:
    samples = grid_length(clock)
    if samples == len(values) and (np.diff(clock.positions) == 1).all():
        return values
    slow = clock.rate <= 1 / KEYFRAME_STEP_S and samples <= MOST_KEYFRAME_SAMPLES + 1
    if samples > 2 * len(values) and not slow:
        longest = int(np.diff(clock.positions).argmax())
        raise InputError(
            "More than half of the recording is gaps in time. The longest begins "
            f"{clock.positions[longest] / clock.rate:.3f} s after the first row; split the file there."
        )
    return np.interp(np.arange(samples), clock.positions, values)
