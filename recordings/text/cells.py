"""How a file separates its cells and writes its numbers."""

import csv
import re
from collections.abc import Sequence

from ...core.errors import InputError

SPACES = " "
NUMBER = re.compile(r"[-+]?(\d+(\.\d*|,\d+)?|[.,]\d+)(e[-+]?\d+)?", re.I | re.A)
MISSING = re.compile(r"|-+|\?|[-+]?(nan|inf|infinity|∞)|n/?a|null|none|#[a-z/0]+[!?]?", re.I)
# The date is passed over, so the order of its day and month does not matter.
CLOCK = re.compile(
    r"(?:\d{1,4}[-/., ](?:\d\d?|[a-z]{3,9})[-/., ]\d{1,4}[T ]+|\d+ days? )?(?:(\d\d?):)?(\d\d?):(\d\d(?:[.,:]\d+)?)"
    r" ?([AP]M)?(?:Z|[-+]\d\d:?\d\d)?",
    re.I | re.A,
)
# Digits around a comma that cannot be a thousands separator.
_CLEAR_DECIMAL_COMMA = re.compile(r"[-+]?((0?|\d{4,}),\d+|\d+,(\d\d?|\d{4,})|\d+,\d+e.*)", re.I)


def split_cells(line: str, separator: str) -> list[str]:
    if separator == SPACES:
        line = line.replace("\t", " ").strip()
        if '"' not in line:
            return line.split()
    elif '"' not in line:
        return line.split(separator)
    try:
        return next(csv.reader([line], delimiter=separator, skipinitialspace=True))
    except csv.Error:
        raise InputError(f"Cannot split this line into cells: {line[:60]!r}.") from None


def count_numbers(cells: Sequence[str]) -> int:
    """A time of day counts as a number."""
    return sum(bool(NUMBER.fullmatch(text := cell.strip()) or CLOCK.fullmatch(text)) for cell in cells)


def to_number(text: str) -> float | None:
    """For a figure in a header."""
    return float(text.replace(",", ".")) if NUMBER.fullmatch(text := text.strip()) else None


def find_separator(lines: Sequence[str]) -> str:
    """The separator that uncovers the most numbers. One column counts as separated by tabs."""

    def numbers(separator: str) -> int:
        return sum(count_numbers(split_cells(line, separator)) for line in lines)

    present = [mark for mark in ";\t|" if 2 * sum(mark in line for line in lines) > len(lines)]
    if not present and 2 * sum(", " in line for line in lines) > len(lines):
        return ","
    # Spaces come before commas, since "0,5 1,5" holds two numbers either way.
    return max((*present, ",") if present else ("\t", SPACES, ","), key=numbers)


def has_decimal_commas(rows: Sequence[Sequence[str]]) -> bool:
    numbers = [text for row in rows for cell in row if NUMBER.fullmatch(text := cell.strip())]
    with_comma = [number for number in numbers if "," in number]
    if len(with_comma) <= sum("." in number for number in numbers):
        return False
    if not any(_CLEAR_DECIMAL_COMMA.fullmatch(number) for number in with_comma):
        raise InputError(
            f"The comma in {with_comma[0]!r} could mark decimals or thousands. Save the file with decimal "
            "points and without thousands separators."
        )
    return True
