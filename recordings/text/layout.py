"""Finds the header and the first row of numbers among a file's lines."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import takewhile

from ...core.errors import InputError
from ..units import is_time_name, known_unit, split_unit
from .cells import MISSING, NUMBER, SPACES, count_numbers, find_separator, has_decimal_commas, split_cells

LONGEST_LABEL = 200
_SPACED_THOUSANDS = re.compile(r"-?[1-9]\d{0,2} 0\d\d([.,]\d+)?")


@dataclass(frozen=True)
class Layout:
    separator: str
    decimal_comma: bool
    labels: list[str]  # one for each column; empty where it has no name
    filled_width: int  # cells that a row needs, to reach the last column of numbers
    title_end: int = 0
    data_start: int = 0
    has_margin: bool = False  # cells to the right of the table are comments


def find_layout(lines: Sequence[str], sample: Sequence[str]) -> Layout:
    """From the first lines, and a sample of later ones."""
    separator = find_separator(sample)
    if separator == SPACES and (spaced := next(filter(_SPACED_THOUSANDS.fullmatch, sample), None)):
        raise InputError(f"{spaced!r} has a space between thousands. Save the numbers without it.")
    if separator == "," and _is_one_column(lines, sample):
        separator = "\t"
    rows = [cells for line in sample if count_numbers(cells := split_cells(line, separator))]
    width = sorted(map(len, rows))[len(rows) // 2] if rows else 0
    numeric = [i for i in range(width) if 2 * count_numbers([r[i] for r in rows if i < len(r)]) >= len(rows)]
    top = [[cell.strip() for cell in split_cells(line, separator)] for line in lines]
    is_data = [_holds_data(row, numeric) for row in top]
    if not any(is_data):
        raise InputError("The file holds no rows of numbers.")
    # A lone row of numbers may be part of the title.
    start = next((i for i in range(len(top) - 1) if is_data[i] and is_data[i + 1]), is_data.index(True))
    above = [_label_cells(line, separator, width) for line in lines[:start]]
    labels, title_end, start = _find_header(above, numeric[-1] + 1)
    if separator == SPACES and labels and len(labels) != width:
        raise _header_mismatch(labels, width)
    labels += [""] * (width - len(labels))
    decimal_comma = has_decimal_commas(top[start:] + rows)
    return Layout(separator, decimal_comma, labels, numeric[-1] + 1, title_end, start)


def _is_one_column(lines: Sequence[str], sample: Sequence[str]) -> bool:
    """Lines like "12,5" hold one number or two."""
    if 2 * count_numbers(sample) <= len(sample) or not any("," in line for line in sample):
        return False
    title = list(takewhile(lambda line: not NUMBER.fullmatch(line), lines))
    # A header of two names, or a line like "1,-2" or "1.5,2", means two columns.
    others = [line for line in sample if not NUMBER.fullmatch(line) and count_numbers(line.split(",")) == 2]
    if others or (title and len(split_cells(title[-1].rstrip(", "), ",")) == 2):
        return False
    if any(re.search(r",0\d|^-0,", line) for line in sample) or (title and split_unit(title[-1])[1]):
        return True
    raise InputError(
        f"A line such as {sample[0]!r} could be two columns or one number with a comma in it. "
        "Add a header row that names each column and its unit, such as 'biceps (mV)'."
    )


def _holds_data(row: Sequence[str], numeric: Sequence[int]) -> bool:
    if not numeric or len(row) <= numeric[-1]:
        return False
    cells = [row[i] for i in numeric]
    return count_numbers(cells) > 0 and all(count_numbers([c]) or MISSING.fullmatch(c) for c in cells)


def _label_cells(line: str, separator: str, width: int) -> list[str]:
    line = line.lstrip("#% ")
    cells = split_cells(line, separator)
    if separator == SPACES and len(cells) != width:
        cells = re.split(r"\s{2,}", line.strip())
        if len(cells) != width:
            cells = re.split(r"\s+(?![\s(\[])", line.strip())
    return [" ".join(cell[:LONGEST_LABEL].split()) for cell in cells]


def _find_header(above: Sequence[list[str]], needed: int) -> tuple[list[str], int, int]:
    """The labels, the end of the title and the start of the data."""

    def is_header(row: list[str]) -> bool:
        named = [cell for cell in row if cell and not NUMBER.fullmatch(cell)]
        timed = any(is_time_name(split_unit(cell)[0]) for cell in named)
        return len(row) >= needed and (timed or len(named) > count_numbers(row) == 0)

    for index in reversed(range(len(above))):
        row = above[index]
        if is_header(row):
            if index and is_header(names := above[index - 1]) and _holds_units(row):
                units = [unit.strip("()[]-") for unit in row] + [""] * len(names)
                pairs = zip(names, units, strict=False)
                labels = [f"{name} ({unit})" if unit and not split_unit(name)[1] else name for name, unit in pairs]
                return labels, index - 1, index + 1
            return row, index, index + 1
        if not count_numbers(row):
            if len(row) > 1 and index == len(above) - 1:
                raise _header_mismatch(row, needed)
            break
    return [], len(above), len(above)


def _holds_units(row: Sequence[str]) -> bool:
    filled = [cell for cell in row if cell]
    return (
        all(len(cell) <= 14 for cell in filled)
        and (any(map(known_unit, filled)) or set(filled) == {"-"})
        and not any(is_time_name(split_unit(cell)[0]) for cell in filled)
    )


def _header_mismatch(labels: Sequence[str], width: int) -> InputError:
    return InputError(
        f"The header ({', '.join(labels)[:80]}) names {len(labels)} columns, but the rows have {width}. "
        "Give each column one name, and do not use commas for both decimals and columns."
    )
