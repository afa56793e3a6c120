"""Gathers one column's cells as numbers, a chunk at a time."""

import re
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from ...core.arrays import Array
from ...core.errors import InputError
from .cells import CLOCK, MISSING, NUMBER

LARGEST_VALUE = 1e30  # some programs write the largest float for a missing sample
_THOUSANDS = re.compile(r"-?[1-9]\d{0,2}(?:[, ]\d{3})+(?:\.\d+)?")


def swap_marks(text: str) -> str:
    return text.replace(".", "\0").replace(",", ".").replace("\0", ",")


class Numbers:
    def __init__(self, decimal_comma: bool) -> None:
        self._decimal_comma = decimal_comma
        self._parts: list[Array] = []
        self._numbers = self._clocks = self._others = 0
        self._thousands = False
        self._first_other: tuple[int, str] | None = None
        self._period = 3600.0

    @property
    def is_clock(self) -> bool:
        return self._clocks > max(self._numbers, self._others)

    def add(self, cells: "pd.Series[Any]", lines: NDArray[Any]) -> None:
        if cells.dtype.kind in "iuf":
            values = cells.to_numpy(np.float64)
            self._numbers += int(np.isfinite(values).sum())
        else:
            texts = cells.astype(object).fillna("").tolist()
            values = np.array([self._read(str(text).strip(), line) for text, line in zip(texts, lines, strict=True)])
        self._parts.append(np.where(np.abs(values) < LARGEST_VALUE, values, np.nan))

    def _read(self, text: str, line: int) -> float:
        if NUMBER.fullmatch(text) and "," not in text:
            self._numbers += 1
            return float(text)
        if MISSING.fullmatch(text):
            return np.nan
        if not (clock := CLOCK.fullmatch(text)):
            self._others += 1
            self._thousands |= bool(_THOUSANDS.fullmatch(text))
            self._first_other = self._first_other or (line, swap_marks(text) if self._decimal_comma else text)
            return np.nan
        self._clocks += 1
        hours = int(clock[1] or 0)
        if clock[1]:
            self._period = 86400.0
        if clock[4]:
            hours = hours % 12 + 12 * (clock[4].upper() == "PM")
        return 3600 * hours + 60 * int(clock[2]) + float(re.sub("[,:]", ".", clock[3]))

    def finish(self) -> Array:
        """NaN where a cell holds no number, and throughout for a column of text."""
        values, self._parts = np.concatenate(self._parts), []
        if self._clocks and self._numbers > self._clocks:
            raise InputError("A column mixes numbers with times of day, as when a spreadsheet reformats some cells.")
        if self.is_clock and not self._others:
            known = np.isfinite(values)
            values[known] = np.unwrap(values[known], period=self._period)
        elif self._others > self._numbers + self._clocks and not self._thousands:
            values[:] = np.nan
        elif self._first_other:
            line, cell = self._first_other
            raise InputError(
                f"Line {line} has {cell[:40]!r} where a number belongs. Write it like the "
                "other numbers, with no unit or thousands separator, or leave the cell empty."
            )
        return values
