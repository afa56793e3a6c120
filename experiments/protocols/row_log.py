"""Stacks a bout's steps as they come, since their many small arrays take several times the room of their numbers."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from ...core.arrays import Array

# Few enough not to delay a step on hardware.
ROWS_AT_A_TIME = 64


class RowLog:
    """Keeps `keys`, or else those of the first row."""

    def __init__(self, keys: Sequence[str] | None = None) -> None:
        self._keys = keys
        self._waiting: list[dict[str, Any]] = []
        self._columns: dict[str, Array] = {}
        self._length = 0

    def append(self, row: dict[str, Any]) -> None:
        self._waiting.append(row)
        if len(self._waiting) == ROWS_AT_A_TIME:
            self._stack()

    def finish(self) -> dict[str, Array]:
        """Append nothing afterward."""
        self._stack()
        for column in self._columns.values():
            _resize(column, self._length)
        return self._columns

    def _stack(self) -> None:
        if not self._waiting:
            return
        if self._keys is None:
            self._keys = list(self._waiting[0])
        start, self._length = self._length, self._length + len(self._waiting)
        for key in self._keys:
            block = np.array([row[key] for row in self._waiting])
            column = self._columns.get(key, block)
            column = self._columns[key] = column.astype(np.result_type(column, block), order="C", copy=False)
            if len(column) < self._length:
                _resize(column, self._length + self._length // 8)
            column[start : self._length] = block
        self._waiting.clear()


def _resize(column: Array, rows: int) -> None:
    # In place, so that a long bout is never held twice. No view of a column exists before the log is finished.
    column.resize((rows, *column.shape[1:]), refcheck=False)
