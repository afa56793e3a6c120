"""The rows below a header, as columns of numbers."""

import csv
import io
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from ...core.errors import InputError
from ..blocks import Column
from ..units import split_unit
from .cells import MISSING, NUMBER, SPACES, split_cells
from .layout import Layout
from .lines import BLANK, Line, chunks
from .numbers import Numbers, swap_marks


@dataclass(frozen=True, eq=False)
class Table:
    columns: list[Column]
    lines: NDArray[Any]


def parse_table(text: str, first: Line, layout: Layout, notes: list[str], end: int | None = None) -> Table:
    gathered = [Numbers(layout.decimal_comma) for _ in layout.labels]
    numbered, next_number = [], first.number
    for chunk, is_last in chunks(text, first.start, len(text) if end is None else end):
        lines = chunk.split("\n")
        kept = [i for i, line in enumerate(lines) if not (BLANK.fullmatch(line) or _is_comment(line, layout))]
        rows, numbers = _to_tabs([lines[i] for i in kept], layout), [next_number + i for i in kept]
        next_number += len(lines)
        if is_last and len(rows) > 1 and _is_cut_short(rows, layout, kept[-1] == len(lines) - 1):
            notes.append(f"Skipped line {numbers.pop()}, the last, which is cut short: {rows.pop()[:40]!r}.")
        if rows:
            numbered.append(np.array(numbers))
            frame = _split(rows, numbers, layout)
            for index, column in enumerate(gathered):
                column.add(frame[index], numbered[-1])
    if sum(map(len, numbered)) < 2:
        raise InputError("The file holds fewer than two rows of numbers.")
    used = np.concatenate(numbered)
    if skipped := used[-1] - used[0] + 1 - len(used):
        notes.append(f"Empty or comment lines skipped within the table: {skipped}.")
    columns = [
        Column(*split_unit(label), column.finish(), position, column.is_clock)
        for position, (label, column) in enumerate(zip(layout.labels, gathered, strict=True), 1)
    ]
    return Table(columns, used)


def _split(rows: list[str], numbers: list[int], layout: Layout) -> pd.DataFrame:
    tabs = len(layout.labels) - 1
    pairs = zip(rows, numbers, strict=True)
    even_rows = [row if row.count("\t") == tabs else _fit_width(row, number, layout) for row, number in pairs]
    return pd.read_csv(
        io.BytesIO("\n".join(even_rows).encode()),
        sep="\t",
        header=None,
        names=range(len(layout.labels)),
        quoting=csv.QUOTE_NONE,
        skip_blank_lines=False,
        skipinitialspace=True,
        low_memory=False,
    ).reindex(range(len(rows)))


def _is_comment(line: str, layout: Layout) -> bool:
    """A spreadsheet's error, such as #N/A, is a missing cell."""
    return line[0] in "#%" and not MISSING.fullmatch(split_cells(line, layout.separator)[0].strip())


def _to_tabs(lines: list[str], layout: Layout) -> list[str]:
    text = "\n".join(lines)
    if layout.separator != "\t":
        text = text.replace("\t", " ")
    if layout.separator == SPACES or '"' in text:
        text = "\n".join("\t".join(split_cells(line, layout.separator)) for line in text.split("\n"))
    else:
        text = text.replace(layout.separator, "\t")
    # Swapped, not replaced, so that a stray point is refused: it may separate thousands.
    return (swap_marks(text) if layout.decimal_comma else text).split("\n") if lines else []


def _is_cut_short(rows: list[str], layout: Layout, ends_abruptly: bool) -> bool:
    tabs = rows[-1].count("\t")
    if tabs + 1 < layout.filled_width:
        return True
    if not ends_abruptly:
        return False
    if tabs < rows[-2].rstrip().count("\t") and len(rows) > 2 and rows[-2].count("\t") == rows[-3].count("\t"):
        return True
    *earlier, last = [row.rpartition("\t")[2].strip().lstrip("-") for row in rows[-100:]]
    if NUMBER.fullmatch(earlier[-1]) and not NUMBER.fullmatch(last):
        return True
    # What is left of a number is a number too, but shorter than all before it or without their exponent.
    shorter = len(last) < min(map(len, earlier))
    lost_exponent = "e" not in last.lower() and all("e" in cell.lower() for cell in earlier)
    return len(rows) >= 100 and (shorter or lost_exponent)


def _fit_width(row: str, line_number: int, layout: Layout) -> str:
    width, cells = len(layout.labels), row.split("\t")
    if len(cells) < layout.filled_width or (not layout.has_margin and "".join(cells[width:]).strip()):
        raise InputError(f"Line {line_number} has {len(cells)} cells, but the table has {width} columns.")
    return "\t".join((cells + [""] * width)[:width])
