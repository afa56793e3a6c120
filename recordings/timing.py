"""Reconciles what the time column, the header and the user say about the rate."""

from dataclasses import replace

import numpy as np

from ..core.errors import InputError
from .blocks import Block, Column
from .clock import KEYFRAME_STEP_S, Clock, counted_clock, fit_clock, guess_time_unit, rates_agree
from .recording import RATE_RANGE_HZ
from .units import SECONDS

STAMPED_RATE_TOLERANCE = 0.05  # a computer's arrival stamps are rough


def find_clock(block: Block, given: float | None) -> Clock:
    stated = block.rate if block.rate and RATE_RANGE_HZ[0] <= block.rate <= RATE_RANGE_HZ[1] else None
    rate, notes = given or stated, list[str]()
    clocks = [(column.shown, clock) for column in block.times if (clock := _fit_column(column, block, rate, notes))]
    claims = ([("the header", stated)] if stated else []) + [(shown, clock.rate) for shown, clock in clocks]
    trusted = ("--rate", given) if given else claims[0] if claims else ("", 1.0)
    against = [(source, claimed) for source, claimed in claims if not rates_agree(claimed, trusted[1])]
    if against:
        conflict = "The rate is {1:g} Hz according to {0}, but {3:g} Hz according to {2}.".format(*trusted, *against[0])
        if not given:
            raise InputError(f"{conflict} Say which is right with --rate.")
        if len(against) == len(claims):
            raise InputError(f"{conflict} Correct the file or --rate so that they agree.")
        notes.append(f"{conflict} The first was taken.")
    if clock := next((clock for _, clock in clocks if rates_agree(clock.rate, trusted[1])), None):
        return Clock(rate or clock.rate, clock.positions, (*notes, *clock.notes), clock.start_s)
    problem = _describe_fault(block.times[0], block) if block.times else "The file has no time column and no rate"
    if rate is None:
        raise InputError(f"{problem}. Give the sample rate in Hz with --rate.")
    if block.times and not clocks:
        notes.append(f"{problem}. It was ignored, and the rows were taken as evenly spaced at {rate:g} Hz.")
    clock = counted_clock(np.arange(len(block), dtype=float) if block.counter is None else block.counter, rate)
    return replace(clock, notes=(*notes, *clock.notes))


def nominal_or_stamped(nominal: float, stamped: float, given: float | None, notes: list[str]) -> float:
    """For a device's own rate beside the one at which its samples reached the computer."""
    if given and rates_agree(given, stamped) and not rates_agree(given, nominal):
        return stamped
    if abs(stamped / nominal - 1) > STAMPED_RATE_TOLERANCE:
        notes.append(
            f"The header says {nominal:g} Hz, which was taken, but the time stamps say {stamped:.4g} Hz. "
            f"If they are right, give --rate {stamped:.4g}."
        )
    return nominal


def _is_too_coarse(column: Column) -> bool:
    """A spreadsheet shows, and then saves, a time as 00:00.0."""
    steps = np.diff(column.values)
    return column.is_clock and bool((steps == 0).any()) and not (steps[steps > 0] < 2 * KEYFRAME_STEP_S).any()


def _fit_column(column: Column, block: Block, rate: float | None, notes: list[str]) -> Clock | None:
    missing = np.isnan(column.values)
    present = np.flatnonzero(~missing)
    if column.unit not in ("", *SECONDS) or len(present) < 2 or missing.sum() > max(1, 0.01 * len(missing)):
        return None
    if _is_too_coarse(column):
        return None
    times = np.asarray(column.values, np.float64)
    if missing.any():
        # Only the departure from an even pace is interpolated, which also serves the first and last rows.
        rows = np.arange(len(times))
        pace = np.median(np.diff(times[present]) / np.diff(present))
        times = rows * pace + np.interp(rows, present, times[present] - present * pace)
        first = int(missing.argmax())
        notes.append(f"Missing times were filled in: {missing.sum()}, the first on {block.place(first)}.")
    unit = column.unit or guess_time_unit(times, rate)
    clock = fit_clock((times - times[0]) * SECONDS[unit])
    if clock and not column.unit:
        notes.append(f"Took {column.shown}, which names no unit, as the time in {unit}.")
    return clock and replace(clock, start_s=times[0] * SECONDS[unit])


def _describe_fault(column: Column, block: Block) -> str:
    subject = f"The time column, {column.shown},"
    if column.unit not in ("", *SECONDS):
        return f"{subject} is not in one of {', '.join(SECONDS)}"
    if (missing := np.isnan(column.values)).any():
        return f"{subject} holds no plain number on {block.place(int(missing.argmax()))}"
    if _is_too_coarse(column):
        return f"{subject} has too few digits to tell the rows apart"
    steps = np.diff(column.values)
    if steps.min() <= 0:
        return f"{subject} does not advance on {block.place(int(steps.argmin()) + 1)}"
    return f"{subject} fits no steady rate"
