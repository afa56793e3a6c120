"""Noraxon exports: a row of metadata names, one of their values, and then the table."""

from dataclasses import replace

from ..blocks import Block
from ..text.cells import to_number
from ..text.columns import to_blocks
from ..text.lines import head
from .sheet import Sheet, check_length, find_line

HEADER = r"^\W*time(\W+m?s)?\W+Activity\W+Marker\b"


def read_noraxon(text: str, rate: float | None, notes: list[str]) -> list[Block]:
    top = head(text)
    header = find_line(top, HEADER, "the row of column names")
    sheet = Sheet(text, top, header + 1)
    rows = [sheet.cells(line) for line in top[max(0, header - 2) : header]]
    facts = {name.casefold(): value for name, value in zip(*rows, strict=False)} if len(rows) == 2 else {}
    table = sheet.table(sheet.labels(top[header]), notes)
    time, signals = table.columns[0], table.columns[3:]
    check_length(to_number(facts.get("count", "")), len(table.lines), notes)
    time = replace(time, unit=time.unit or facts.get("time_units", "s").lower())
    stated = to_number(facts.get("frequency", ""))
    return to_blocks([time, *signals], table.lines, notes, [stated] * (1 + len(signals)))
