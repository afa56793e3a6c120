"""Sorts a file's blocks into groups that share a clock, and makes the chosen group a recording."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from ..core.errors import InputError, check_choice
from .blocks import Block, Column, check_size
from .clock import Clock, grid_length, place_on_grid, rates_agree
from .recording import Recording
from .timing import find_clock
from .units import VOLTS, settle_units

MOST_MISSING = 0.1  # share of a column; beyond it, filling would invent a signal
NAMES_SHOWN, ROWS_IN_CACHE = 4, 4096


@dataclass(frozen=True, eq=False)
class _Timed:
    block: Block
    clock: Clock

    def shares_clock(self, other: "_Timed") -> bool:
        one, two = grid_length(self.clock), grid_length(other.clock)
        return (
            self.block.source == other.block.source
            and abs(self.clock.rate / other.clock.rate - 1) < 1e-5
            and abs(self.clock.start_s - other.clock.start_s) < 0.5 / self.clock.rate
            and abs(one - two) <= max(1, 0.01 * one)
        )


def choose_group(
    blocks: list[Block], rate: float | None, unit: str | None, names: Sequence[str] | None, notes: list[str]
) -> Recording:
    blocks = _usable(blocks, notes)
    known = [column.name for block in blocks for column in block.signals]
    if names is not None and not names:
        raise InputError(f"Choose at least one channel: {', '.join(known)}.")
    wanted = list(dict.fromkeys(check_choice("channel", name, known) for name in names or ()))
    groups = _groups(blocks, rate, wanted, notes)
    holding = [group for group in groups if not wanted or set(wanted) & set(_names(group))]
    if wanted and len(holding) > 1:
        raise InputError(
            f"These channels were not sampled together: {'; '.join(_describe(g, wanted) for g in holding)}. "
            "Choose from one group at a time."
        )
    chosen = max(holding, key=lambda group: round(group[0].clock.rate, 2))
    found = chosen[0].clock.rate
    if rate is not None and not rates_agree(rate, found):
        raise InputError(f"The rate is {rate:g} Hz according to --rate, but {found:g} Hz according to the file.")
    # What was repaired in a channel that is not read is of no interest.
    unread = [repr(name) for name in _names(chosen) if wanted and name not in wanted]
    remarks = dict.fromkeys(note for part in chosen for note in (*part.block.notes, *part.clock.notes))
    notes += [note for note in remarks if not any(name in note for name in unread)]
    if not wanted and (others := [_describe(group) for group in groups if group is not chosen]):
        notes.append(f"Not read, as sampled apart: {'; '.join(others)}. Choose them with --channel.")
    return _assemble(chosen, wanted or _names(chosen), rate or found, unit, notes)


def _usable(blocks: list[Block], notes: list[str]) -> list[Block]:
    """Only the columns that hold a signal, complete and each with a name of its own."""
    kept, taken = [], set[str]()
    for block in blocks:
        signals = []
        for column in block.signals:
            if (filled := _fill(column, block)) is not None:
                name = column.name or f"channel_{len(taken) + 1}"
                while name in taken:
                    name = f"{name}_{column.position or len(taken) + 1}"
                    block.notes.append(f"Renamed a second {column.shown} to {name!r}.")
                taken.add(name)
                signals.append(replace(filled, name=name))
        if signals:
            kept.append(replace(block, signals=signals))
        else:
            notes += block.notes
    if not kept:
        raise InputError(" ".join(["The file holds no column with a signal.", *notes]))
    return kept


def _fill(column: Column, block: Block) -> Column | None:
    """The column with its few missing cells interpolated, or None if it is no signal."""
    values, finite = column.values, np.isfinite(column.values)
    if finite.sum() < 2:
        if column.name:
            block.notes.append(f"Skipped {column.shown}, which holds no plain numbers.")
        return None
    if finite.all():
        return column
    present, missing = np.flatnonzero(finite), np.flatnonzero(~finite)
    where = f"{len(missing)} of {len(values)}, the first on {block.place(missing[0])}"
    if len(missing) > max(1, MOST_MISSING * len(values)):
        block.notes.append(f"Skipped {column.shown}, which misses too many cells: {where}.")
        return None
    block.notes.append(f"Missing cells in {column.shown} were filled from their neighbours: {where}.")
    return replace(column, values=np.interp(np.arange(len(values)), present, values[present]))


def _groups(blocks: list[Block], rate: float | None, wanted: list[str], notes: list[str]) -> list[list[_Timed]]:
    groups: list[list[_Timed]] = []
    longest = max(map(len, blocks))
    for block in blocks:
        # --rate speaks of the channels that are read, and says nothing of the others.
        likely = any(column.name in wanted for column in block.signals) if wanted else len(block) == longest
        try:
            part = _Timed(block, find_clock(block, rate if likely else None))
        except InputError as error:
            if likely:
                raise
            notes.append(f"Skipped {some_names([column.name for column in block.signals])}: {error}")
            continue
        if group := next((group for group in groups if part.shares_clock(group[0])), None):
            group.append(part)
        else:
            groups.append([part])
    return groups


def _names(group: list[_Timed]) -> list[str]:
    return [column.name for part in group for column in part.block.signals]


def some_names(names: Sequence[str]) -> str:
    more = len(names) - NAMES_SHOWN
    return ", ".join(map(repr, names[:NAMES_SHOWN])) + (f" and {more} more" if more > 0 else "")


def _describe(group: list[_Timed], only: Sequence[str] = ()) -> str:
    return f"{some_names([name for name in _names(group) if not only or name in only])} at {group[0].clock.rate:g} Hz"


def _assemble(group: list[_Timed], names: list[str], rate: float, unit: str | None, notes: list[str]) -> Recording:
    found = {column.name: (column, part.clock) for part in group for column in part.block.signals}
    lengths = [grid_length(found[name][1]) for name in names]
    if max(lengths) > min(lengths):
        notes.append(f"The channels end up to {max(lengths) - min(lengths)} samples apart; all were cut to the first.")
    units = settle_units([found[name][0].unit for name in names], unit)
    columns = [place_on_grid(found[name][0].values, found[name][1])[: min(lengths)] for name in names]
    check_size(min(lengths) * len(names))
    data, scales = np.empty((min(lengths), len(names))), [VOLTS.get(one, 1.0) for one in units]
    for start in range(0, len(data), ROWS_IN_CACHE):
        rows = slice(start, start + ROWS_IN_CACHE)
        data[rows] = np.column_stack([column[rows] for column in columns]) * scales
    data.flags.writeable = False
    return Recording(data, rate, tuple(names), tuple("V" if one in VOLTS else one for one in units), tuple(notes))
