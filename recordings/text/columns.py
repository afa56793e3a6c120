"""Decides what each column of a table is, and which time column it belongs to."""

import re
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ...core.errors import InputError
from ..blocks import Block, Column
from ..units import SECONDS, is_time_name, known_unit
from .layout import find_layout
from .lines import head, later_sample
from .table import parse_table

_COUNTER = re.compile(r"(sample|frame|row)s?([ _]?(index|number|no|#))?|index|n|nseq|#", re.I)
_STATED_RATE = re.compile(
    r"\W*(?:sampl(?:e|ing)[ _]?(?:rate|frequency)|fs)\W*(?:hz\W*)?([1-9]\d+(?:\.\d+)?) ?(?:hz)?\W*", re.I
)


def read_plain(text: str, notes: list[str]) -> list[Block]:
    if not (top := head(text)):
        raise InputError("The file is empty.")
    layout = find_layout([line.text for line in top], later_sample(text, top))
    title = top[: layout.title_end]
    if title:
        notes.append(f"Skipped the text above the table, up to line {title[-1].number}.")
    if layout.data_start == len(top):
        raise InputError("The file holds fewer than two rows of numbers.")
    table = parse_table(text, top[layout.data_start], layout, notes)
    rate = next((float(found[1]) for line in title if (found := _STATED_RATE.fullmatch(line.text))), None)
    blocks = to_blocks(table.columns, table.lines, notes)
    # With several time columns, a rate in the title can only be that of the fastest.
    return [replace(block, rate=rate) if len(block) == len(table.lines) else block for block in blocks]


def to_blocks(
    columns: Sequence[Column], lines: NDArray[Any] | None, notes: list[str], rates: Sequence[float | None] = ()
) -> list[Block]:
    """A signal follows the time column before it. `rates` are those that the file states for each column."""
    runs: list[tuple[list[Column], dict[float | None, list[Column]]]] = [([], {})]
    for index, column in enumerate(columns):
        unnamed_first = not column.name and index == 0 and len(columns) > 1
        time_unit = _time_unit(column)
        if time_unit is None and (unnamed_first or _COUNTER.fullmatch(column.name)) and _counts_rows(column):
            jumps = int((np.diff(column.values) != 1).sum())
            lost = f" Jumps in it, where samples may be lost: {jumps}." if jumps else ""
            notes.append(f"Skipped {column.shown}, which counts rows.{lost}")
        elif time_unit is not None or (unnamed_first and _is_ramp(column)):
            if runs[-1][0] and runs[-1][1]:
                runs.append(([], {}))
            runs[-1][0].append(replace(column, unit=time_unit or ""))
        else:
            runs[-1][1].setdefault(rates[index] if rates else None, []).append(column)
    if len(runs) > 1 and not runs[-1][1]:
        trailing, _ = runs.pop()
        runs[-1][0].extend(trailing)
    blocks = [Block(signals, rate, times, lines=lines) for times, by_rate in runs for rate, signals in by_rate.items()]
    if len(blocks) < 2:
        return blocks
    if len(runs) == 1 and runs[0][0]:
        raise InputError("The channels have different rates but one time column, so a row is not one instant.")
    return [_without_padding(block) for block in blocks]


def _without_padding(block: Block) -> Block:
    """A slower channel fills the top rows and leaves the rest empty."""
    filled = np.flatnonzero(np.any([np.isfinite(column.values) for column in block.signals], axis=0))
    rows = filled[-1] + 1 if len(filled) else 0
    signals, times = ([replace(c, values=c.values[:rows]) for c in part] for part in (block.signals, block.times))
    return replace(block, signals=signals, times=times)


def _time_unit(column: Column) -> str | None:
    """None if this is not a time column, and "" if it is one with no unit."""
    name, unit = column.name, column.unit
    if column.is_clock:
        return "s"
    if is_time_name(name) and (name.lower() != "t" or unit in ("", *SECONDS)):
        return unit
    if unit in SECONDS and re.fullmatch(r"x?|.*time.*", name, re.I):
        return unit
    return known_unit(name) if not unit and len(name) > 1 and known_unit(name) in ("s", "ms", "us") else None


def _counts_rows(column: Column) -> bool:
    return bool((np.diff(column.values) == 1).mean() >= 0.9)


def _is_ramp(column: Column) -> bool:
    steps = np.diff(column.values)
    usual = np.median(steps)
    return bool(len(steps) > 1 and (steps > 0).all() and (np.abs(steps - usual) < 0.35 * usual).mean() >= 0.9)
