"""A table whose header the caller understands, however a spreadsheet has saved it since."""

import re
from collections.abc import Sequence

from ...core.errors import InputError
from ..text.cells import SPACES, count_numbers, find_separator, has_decimal_commas, split_cells
from ..text.layout import LONGEST_LABEL, Layout
from ..text.lines import SAMPLE_LINES, Line, head
from ..text.table import Table, parse_table


def find_line(lines: Sequence[Line], pattern: str, what: str) -> int:
    for index, line in enumerate(lines):
        if re.search(pattern, line.text, re.I):
            return index
    raise InputError(f"The header lacks {what}. Export the file again.")


class Sheet:
    """`lines` are the first of `text`; the numbers begin at or below `lines[below]`, and stop at `end`."""

    def __init__(self, text: str, lines: Sequence[Line], below: int, end: int | None = None) -> None:
        self._text, self._end = text, len(text) if end is None else end
        later = head(text, lines[below].start, SAMPLE_LINES) if below < len(lines) else []
        rows = [line for line in later if line.start < self._end]
        self._separator = find_separator([line.text for line in rows])
        if self._separator == "," and "," not in lines[below - 1].text and lines[below - 1].text[0] not in "%#":
            self._separator = "\t"  # one column, with decimal commas
        rows = [line for line in rows if count_numbers(self.cells(line))]
        if not rows:
            raise InputError("The file holds no rows of numbers.")
        self.first = rows[0]
        self._decimal_comma = has_decimal_commas([self.cells(line) for line in rows])

    def cells(self, line: Line, width: int = 0) -> list[str]:
        cells = [" ".join(cell[:LONGEST_LABEL].split()) for cell in split_cells(line.text, self._separator)]
        return cells + [""] * (width - len(cells))

    def labels(self, line: Line) -> list[str]:
        cells = self.cells(line)
        while cells and not cells[-1]:
            cells.pop()
        return cells

    def table(self, labels: list[str], notes: list[str], ragged: bool = False, has_margin: bool = False) -> Table:
        """In a `ragged` table, a row may end early."""
        if not labels:
            raise InputError("The header names no columns.")
        needed = 1 if ragged and self._separator != SPACES else len(labels)
        layout = Layout(self._separator, self._decimal_comma, labels, needed, has_margin=has_margin)
        return parse_table(self._text, self.first, layout, notes, self._end)


def check_length(declared: float | None, found: int, notes: list[str]) -> None:
    if declared is not None and abs(declared - found) > max(1, 0.01 * found):
        notes.append(f"The header declares {declared:.0f} rows, but the file has {found}. It may have been cut.")
