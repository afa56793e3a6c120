"""Streams and events as CSV and Parquet."""

import csv
import io
from collections.abc import Iterable, Sequence

import numpy as np

from ...core.arrays import Array
from ..recording import Recording
from .dataset import Event

EVENT_COLUMNS = ("onset (s)", "duration (s)", "label")


def _columns(stream: Recording) -> dict[str, Array]:
    named = zip(stream.channels, stream.units, stream.data.T, strict=True)
    times = np.arange(len(stream.data)) / stream.rate
    return {"time (s)": times} | {f"{name} ({unit})" if unit else name: values for name, unit, values in named}


def _as_text(cell: str | float) -> str | float:
    """A spreadsheet runs a cell that begins like a formula, even if it is quoted."""
    if not isinstance(cell, str):
        return cell
    text = " ".join(cell.split())
    return f"'{text}" if text.startswith(("=", "+", "-", "@")) else text


def _quoted_rows(rows: Iterable[Sequence[str | float]]) -> bytes:
    buffer = io.StringIO()
    csv.writer(buffer, quoting=csv.QUOTE_NONNUMERIC, lineterminator="\n").writerows(map(_as_text, r) for r in rows)
    return buffer.getvalue().encode(errors="replace")


def stream_csv(stream: Recording) -> bytes:
    columns, buffer = _columns(stream), io.BytesIO()
    buffer.write(_quoted_rows([list(columns)]))
    np.savetxt(buffer, np.column_stack(list(columns.values())), ["%.12g"] + ["%.9g"] * (len(columns) - 1), ",")
    return buffer.getvalue()


def events_csv(events: Sequence[Event]) -> bytes:
    return _quoted_rows([EVENT_COLUMNS, *((event.onset_s, event.duration_s, event.label) for event in events)])


def _parquet(columns: object) -> bytes:
    from pyarrow import parquet, table

    buffer = io.BytesIO()
    parquet.write_table(table(columns), buffer)
    return buffer.getvalue()


def stream_parquet(stream: Recording) -> bytes:
    return _parquet(_columns(stream))


def events_parquet(events: Sequence[Event]) -> bytes:
    rows = [(event.onset_s, event.duration_s, event.label) for event in events]
    return _parquet({name: [row[index] for row in rows] for index, name in enumerate(EVENT_COLUMNS)})
