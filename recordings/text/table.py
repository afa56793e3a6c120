"""Text to columns of numbers."""

import csv
import io
import re
from dataclasses import dataclass

import numpy as np
import pandas as pd

from ...core.arrays import Array
from ...core.errors import InputError
from .cells import MISSING, NUMBER, split_cells
from .layout import Layout, find_layout

LARGEST_VALUE = 1e30  # some programs write the largest float for a missing sample
_THOUSANDS = r"-?[1-9]\d{0,2}(?:[, ]\d{3})+(?:\.\d+)?"
_BLANK = re.compile(r"[\s,;|\"]*|```\w*|sep=.")


@dataclass(frozen=True)
class Table:
    title: list[str]
    labels: list[str]
    columns: list[Array]  # NaN where a cell holds no number
    line_numbers: list[int]


def parse_table(text: str, notes: list[str]) -> Table:
    lines = text.split("\n")
    line_numbers = [number for number, line in enumerate(lines, 1) if not _BLANK.fullmatch(line)]
    if not line_numbers:
        raise InputError("The file is empty.")
    ends_abruptly = line_numbers[-1] == len(lines)
    lines = [lines[number - 1] for number in line_numbers]
    layout = find_layout(lines)
    if layout.title_end:
        notes.append(f"Skipped the text above the table, up to line {line_numbers[layout.title_end - 1]}.")
    body = [i for i in range(layout.data_start, len(lines)) if not _is_comment(lines[i], layout)]
    line_numbers = [line_numbers[i] for i in body]
    rows = [_to_tabs(lines[i], layout) for i in body]
    if len(rows) > 1 and _is_cut_short(rows, layout, ends_abruptly):
        notes.append(f"Skipped line {line_numbers.pop()}, the last, which is cut short: {rows.pop()[:40]!r}.")
    if len(rows) < 2:
        raise InputError("The file holds fewer than two rows of numbers.")
    if skipped := line_numbers[-1] - line_numbers[0] + 1 - len(rows):
        notes.append(f"Empty or comment lines skipped within the table: {skipped}.")
    even_rows = (_fit_width(*row, layout) for row in zip(rows, line_numbers, strict=True))
    frame = pd.read_csv(
        io.BytesIO("\n".join(even_rows).encode()),
        sep="\t",
        header=None,
        names=range(len(layout.labels)),
        quoting=csv.QUOTE_NONE,
        skip_blank_lines=False,
        low_memory=False,
    ).reindex(range(len(rows)))
    columns = [_to_numbers(frame[index], line_numbers, layout) for index in frame.columns]
    return Table(lines[: layout.title_end], layout.labels, columns, line_numbers)


def _is_comment(line: str, layout: Layout) -> bool:
    """A spreadsheet's error, such as #N/A, is a missing cell."""
    return line[0] in "#%" and not MISSING.fullmatch(split_cells(line, layout.separator)[0].strip())


def _to_tabs(line: str, layout: Layout) -> str:
    if layout.separator != "\t":
        line = line.replace("\t", " ")
    row = "\t".join(split_cells(line, layout.separator))
    # Swapped, not replaced, so that a stray point is refused: it may separate thousands.
    return _swap_marks(row) if layout.decimal_comma else row


def _swap_marks(text: str) -> str:
    return text.replace(".", "\0").replace(",", ".").replace("\0", ",")


def _is_cut_short(rows: list[str], layout: Layout, ends_abruptly: bool) -> bool:
    if rows[-1].count("\t") + 1 < layout.filled_width:
        return True
    if not ends_abruptly:
        return False
    *earlier, last = [row.rpartition("\t")[2].strip().lstrip("-") for row in rows[-100:]]
    if NUMBER.fullmatch(earlier[-1]) and not NUMBER.fullmatch(last):
        return True
    # What is left of a number is a number too, but shorter than all before it or without their exponent.
    shorter = len(last) < min(map(len, earlier))
    lost_exponent = "e" not in last.lower() and all("e" in cell.lower() for cell in earlier)
    return len(rows) >= 100 and (shorter or lost_exponent)


def _fit_width(row: str, line_number: int, layout: Layout) -> str:
    width, found = len(layout.labels), row.count("\t") + 1
    if found == width:
        return row
    cells = row.split("\t")
    if found < layout.filled_width or "".join(cells[width:]).strip():
        raise InputError(f"Line {line_number} has {found} cells, but the table has {width} columns.")
    return "\t".join((cells + [""] * width)[:width])


def _to_numbers(cells: "pd.Series[str]", line_numbers: list[int], layout: Layout) -> Array:
    if cells.dtype.kind in "iuf":
        values = cells.to_numpy(np.float64)
    else:
        texts = cells.astype(object).fillna("").astype(str).str.strip()
        is_number = texts.str.fullmatch(NUMBER.pattern, case=False) & texts.map(str.isascii)
        is_number &= ~texts.str.contains(",")
        is_other = ~is_number & ~texts.str.fullmatch(MISSING.pattern, case=False)
        if is_other.sum() > is_number.sum() and not texts.str.fullmatch(_THOUSANDS).any():
            return np.full(len(texts), np.nan)
        if is_other.any():
            row = int(is_other.to_numpy().argmax())
            cell = _swap_marks(texts[row]) if layout.decimal_comma else texts[row]
            raise InputError(
                f"Line {line_numbers[row]} has {cell[:40]!r} where a number belongs. Write it like the "
                "other numbers, with no unit or thousands separator, or leave the cell empty."
            )
        values = texts.where(is_number, "nan").to_numpy(object).astype(np.float64)
    return np.where(np.abs(values) < LARGEST_VALUE, values, np.nan)
