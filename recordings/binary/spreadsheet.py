"""Excel and OpenDocument workbooks. Each sheet is read as the text file that it once was."""

import datetime
from dataclasses import replace
from pathlib import Path

from ...core.errors import InputError
from ..blocks import Block
from ..extras import library
from ..text.decoding import decode
from ..vendors import read_text


def _as_text(cell: object) -> str:
    if isinstance(cell, float):
        return repr(cell).removesuffix(".0")
    if isinstance(cell, datetime.timedelta):
        cell = (datetime.datetime.min + cell).time()
    return " ".join(str(cell).split())


def read_spreadsheet(path: Path, rate: float | None, notes: list[str]) -> list[Block]:
    calamine = library("python_calamine")
    try:
        with path.open("rb") as file:
            book = calamine.CalamineWorkbook.from_filelike(file)
    except calamine.CalamineError as error:
        raise InputError(f"This is an archive, or a spreadsheet that is damaged or locked ({error}).") from None
    blocks, failures = [], []
    for name in book.sheet_names:
        rows = book.get_sheet_by_name(name).to_python(skip_empty_area=False)
        text = "".join("\t".join(map(_as_text, row)) + "\n" for row in rows)
        own = [f"Read from the sheet {name!r}."] if len(book.sheet_names) > 1 else []
        try:
            found = read_text(decode(text.encode(), own), rate, own)
        except InputError as error:
            failures.append((len(text), f"Sheet {name!r}: {error}"))
            continue
        blocks += [(len(text), replace(block, source=name, notes=own + block.notes)) for block in found]
    # The largest sheet is the recording; its faults are not passed over in favour of a summary.
    if failures and max(failures)[0] >= max((size for size, _ in blocks), default=0):
        raise InputError(max(failures)[1])
    notes += [f"Skipped: {failure}" for size, failure in failures if size]
    return [block for _, block in blocks]
