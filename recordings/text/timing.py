"""Reconciles what the time column, the title and the user say about the rate."""

import re
from dataclasses import dataclass

import numpy as np

from ...core.arrays import Array
from ...core.errors import InputError
from ..clock import Clock, fit_clock, guess_time_unit, rates_agree
from ..units import SECONDS
from .table import Table

_STATED_RATE = re.compile(
    r"\W*(?:sampl(?:e|ing)[ _]?(?:rate|frequency)|fs)\W*(?:hz\W*)?([1-9]\d+(?:\.\d+)?) ?(?:hz)?\W*", re.I
)


@dataclass(frozen=True)
class TimeColumn:
    shown: str
    values: Array
    unit: str


def find_clock(columns: list[TimeColumn], table: Table, given: float | None, notes: list[str]) -> Clock:
    claims = [] if given is None else [("--rate", given)]
    claims += [("the title", float(m[1])) for line in table.title if (m := _STATED_RATE.fullmatch(line))]
    rate = claims[0][1] if claims else None
    timed = [column for column in columns if not np.isnan(column.values).all()]
    if len({int(np.isnan(column.values).sum()) for column in timed}) > 1:
        raise InputError("The time columns differ in length, so a row is not one instant. Export one rate.")
    clocks = [(column.shown, clock) for column in timed if (clock := _fit_column(column, table, rate, notes))]
    claims += [(shown, clock.rate) for shown, clock in clocks]
    for source, claimed in claims[1:]:
        if not rates_agree(claimed, claims[0][1]):
            raise InputError(
                f"The rate is {claims[0][1]:g} Hz according to {claims[0][0]}, but {claimed:g} Hz according "
                f"to {source}. Correct the file or --rate so that they agree."
            )
    if clocks:
        clock = clocks[0][1]
        return Clock(rate or clock.rate, clock.positions, clock.notes)
    problem = _describe_fault(columns[0], table) if columns else "The file has no time column"
    if rate is None:
        raise InputError(f"{problem}. Give the sample rate in Hz with --rate.")
    if columns:
        notes.append(f"{problem}. It was ignored, and the rows were taken as evenly spaced at {rate:g} Hz.")
    return Clock(rate, np.arange(len(table.line_numbers), dtype=np.float64))


def _fit_column(column: TimeColumn, table: Table, rate: float | None, notes: list[str]) -> Clock | None:
    missing = np.isnan(column.values)
    present = np.flatnonzero(~missing)
    if column.unit not in ("", *SECONDS) or len(present) < 2 or missing.sum() > max(1, 0.01 * len(missing)):
        return None
    times = column.values
    if missing.any():
        # Only the departure from an even pace is interpolated, which also serves the first and last rows.
        rows = np.arange(len(times))
        pace = np.median(np.diff(times[present]) / np.diff(present))
        times = rows * pace + np.interp(rows, present, times[present] - present * pace)
        first = table.line_numbers[int(missing.argmax())]
        notes.append(f"Missing times were filled in: {missing.sum()}, the first on line {first}.")
    unit = column.unit or guess_time_unit(times, rate)
    clock = fit_clock((times - times[0]) * SECONDS[unit])
    if clock and not column.unit:
        notes.append(f"Took {column.shown}, which names no unit, as the time in {unit}.")
    return clock


def _describe_fault(column: TimeColumn, table: Table) -> str:
    subject = f"The time column, {column.shown},"
    if column.unit not in ("", *SECONDS):
        return f"{subject} is not in one of {', '.join(SECONDS)}"
    if (missing := np.isnan(column.values)).any():
        return f"{subject} holds no plain number on line {table.line_numbers[int(missing.argmax())]}"
    steps = np.diff(column.values)
    if steps.min() <= 0:
        return f"{subject} does not advance on line {table.line_numbers[int(steps.argmin()) + 1]}"
    return f"{subject} fits no steady rate"
