"""Decides what each column of a table is, and builds the recording."""

import re

import numpy as np

from ...core.arrays import Array
from ...core.errors import InputError
from ..clock import place_on_grid
from ..recording import Recording
from ..units import SECONDS, is_time_name, known_unit, split_unit
from .decoding import decode
from .table import Table, parse_table
from .timing import TimeColumn, find_clock

MOST_MISSING = 0.1  # share of a column; beyond it, filling would invent a signal
_COUNTER = re.compile(r"(sample|frame|row)s?([ _]?(index|number|no|#))?|index|n|nseq|#", re.I)


def read_text(content: bytes, rate: float | None) -> Recording:
    notes: list[str] = []
    table = parse_table(decode(content, notes), notes)
    times: list[TimeColumn] = []
    signals: dict[str, tuple[Array, str]] = {}
    for index, (label, values) in enumerate(zip(table.labels, table.columns, strict=True)):
        name, unit = split_unit(label)
        shown = repr(label) if label else f"column {index + 1}"
        unnamed_first = not label and index == 0 and len(table.columns) > 1
        if (time_unit := _time_unit(name, unit)) is not None:
            times.append(TimeColumn(shown, values, time_unit))
        elif (unnamed_first or _COUNTER.fullmatch(label)) and _counts_rows(values):
            jumps = int((np.diff(values) != 1).sum())
            lost = f" Jumps in it, where samples may be lost: {jumps}." if jumps else ""
            notes.append(f"Skipped {shown}, which counts rows.{lost}")
        elif unnamed_first and len(values) > 2 and _is_ramp(values):
            times.append(TimeColumn(shown, values, ""))
        elif (filled := _fill(shown, bool(label), values, table, notes)) is not None:
            name = name or f"channel_{len(signals) + 1}"
            while name in signals:
                name = f"{name}_{index + 1}"
                notes.append(f"Renamed column {index + 1} to {name!r}, as its name was taken.")
            signals[name] = filled, unit
    if not signals:
        raise InputError(" ".join(["The file holds no column with a signal.", *notes]))
    clock = find_clock(times, table, rate, notes)
    data = place_on_grid(np.column_stack([values for values, _ in signals.values()]), clock)
    units = tuple(unit for _, unit in signals.values())
    return Recording(data, clock.rate, tuple(signals), units, (*notes, *clock.notes))


def _time_unit(name: str, unit: str) -> str | None:
    """None if this is not a time column, and "" if it is one with no unit."""
    if is_time_name(name) and (name.lower() != "t" or unit in ("", *SECONDS)):
        return unit
    if unit in SECONDS and re.fullmatch(r"x?|.*time.*", name, re.I):
        return unit
    return known_unit(name) if not unit and len(name) > 1 and known_unit(name) in ("s", "ms", "us") else None


def _counts_rows(values: Array) -> bool:
    return bool((np.diff(values) == 1).mean() >= 0.9)


def _is_ramp(values: Array) -> bool:
    steps = np.diff(values)
    usual = np.median(steps)
    return bool((steps > 0).all() and (np.abs(steps - usual) < 0.35 * usual).mean() >= 0.9)


def _fill(shown: str, is_named: bool, values: Array, table: Table, notes: list[str]) -> Array | None:
    """The column with its few missing cells interpolated, or None if it is no signal."""
    present, missing = np.flatnonzero(~np.isnan(values)), np.flatnonzero(np.isnan(values))
    if not len(missing):
        return values
    if not len(present):
        if is_named:
            notes.append(f"Skipped {shown}, which holds no plain numbers.")
        return None
    where = f"{len(missing)} of {len(values)}, the first on line {table.line_numbers[missing[0]]}"
    if len(missing) > max(1, MOST_MISSING * len(values)):
        notes.append(f"Skipped {shown}, which misses too many cells: {where}.")
        return None
    notes.append(f"Missing cells in {shown} were filled from their neighbours: {where}.")
    return np.interp(np.arange(len(values)), present, values[present])
