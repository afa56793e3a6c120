"""Delsys exports. Slower channels fill the top rows and then go empty, so a row is not one instant."""

import re
from dataclasses import replace

from ..blocks import Block
from ..text.cells import to_number
from ..text.columns import to_blocks
from ..text.lines import head
from .sheet import Sheet, check_length, find_line

_LABEL = re.compile(
    r"Label: *(.*?) *Sampling frequency: *(\S+) *Number of points: *(\d+).*?(?<!Domain )Unit: *(\S*?) *Domain Unit",
    re.I,
)
_HERTZ = re.compile(r"([\d.,]+) ?Hz", re.I)


def read_emgworks(text: str, rate: float | None, notes: list[str]) -> list[Block]:
    top = head(text)
    header = find_line(top, r"^\W*X ?\[s\]", "the row of column names, which begins with X[s]")
    described = {found[1].casefold(): found for line in top[:header] if (found := _LABEL.search(line.text))}
    sheet = Sheet(text, top, header + 1)
    labels = sheet.labels(top[header])
    table = sheet.table(labels, notes, ragged=True)
    columns, rates = [], []
    for label, column in zip(labels, table.columns, strict=True):
        found = described.get(label.casefold())
        usual = "V" if re.search(r"\bEMG\b", label, re.I) else "g" if re.search(r"\bACC\b", label, re.I) else ""
        columns.append(replace(column, unit=column.unit or (found[4] if found else usual)))
        rates.append(to_number(found[2]) if found else None)
    check_length(max((float(found[3]) for found in described.values()), default=None), len(table.lines), notes)
    return to_blocks(columns, table.lines, notes, rates)


def read_discover(text: str, rate: float | None, notes: list[str]) -> list[Block]:
    top = head(text)
    length = find_line(top, "Collection Length", "the collection length")
    below = top[length + 1 :]
    header = length + 1 + find_line(below, r"\((m?V|G|s|deg/s|[\d.,]+ ?Hz)\)", "the row of channel names")
    # Rows of rates and of periods may follow the names.
    data = next((i for i in range(header + 1, len(top)) if not re.search(r"\d ?(Hz|s)\b", top[i].text, re.I)), len(top))
    sheet = Sheet(text, top, data)
    labels = sheet.labels(top[header])
    sensors = sheet.cells(top[length + 1], len(labels)) if header > length + 1 else [""] * len(labels)
    stated = sheet.cells(top[header + 1], len(labels)) if data > header + 1 else [""] * len(labels)
    # Events may be listed to the right of the signals.
    table = sheet.table(labels, notes, ragged=True, has_margin=True)
    columns, rates, sensor = [], [], ""
    for column, named, hertz in zip(table.columns, sensors, stated, strict=False):
        sensor = re.sub(r" *\(\d+\)$", "", named) or sensor
        in_name = _HERTZ.fullmatch(column.unit)
        unit = ("mV" if "emg" in column.name.lower() else "") if in_name else column.unit
        columns.append(replace(column, name=f"{sensor}: {column.name}" if sensor else column.name, unit=unit))
        rates.append(to_number(found[1]) if (found := in_name or _HERTZ.fullmatch(hertz)) else None)
    return to_blocks(columns, table.lines, notes, rates)
