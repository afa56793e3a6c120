"""LabVIEW measurement files (.lvm)."""

import re
from dataclasses import replace

import numpy as np

from ..blocks import Block
from ..text.cells import to_number
from ..text.columns import to_blocks
from ..text.lines import head
from .sheet import Sheet, find_line

# Each write may repeat the header. Its lines, unlike those of numbers, begin with a letter or a star.
_HEADER_LINE = re.compile(r'^"?[A-Za-z*].*', re.M)


def read_labview(text: str, rate: float | None, notes: list[str]) -> list[Block]:
    top = head(text)
    header = find_line(top, r"^\W*X_Value", "the row of column names, which begins with X_Value")
    body = top[header].start + len(top[header].text)
    if _HEADER_LINE.search(text, body):
        text = text[:body] + _HEADER_LINE.sub("", text[body:])
        top = head(text)
    sheet = Sheet(text, top, header + 1)
    labels = sheet.labels(top[header])
    labels = labels[:-1] if labels[-1].lower() == "comment" else labels
    rows = (sheet.cells(line, len(labels)) for line in top[:header])
    facts = {row[0].lower(): row for row in rows}
    units, steps = (facts.get(name, [""] * len(labels)) for name in ("y_unit_label", "delta_x"))
    table = sheet.table(labels, notes, ragged=True, has_margin=True)
    columns, rates, timed = [], [], False
    for column, unit, cell in zip(table.columns, units, steps, strict=False):
        if column.name.lower() == "x_value":
            # A signal that was given no timing is saved with steps of 1.
            values = column.values[np.isfinite(column.values)]
            timed = len(values) > 1 and not (np.diff(values) == 1).all()
            if not timed:
                continue
            unit = "s"
        step = to_number(cell)
        columns.append(replace(column, unit=unit or column.unit))
        rates.append(1 / step if step and step != 1 and not timed else None)
    return to_blocks(columns, table.lines, notes, rates)
