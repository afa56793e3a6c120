"""Lab Streaming Layer recordings, in which every stream has a clock of its own."""

import logging
from pathlib import Path
from typing import Any

import numpy as np

from ..blocks import Block, Column, check_size
from ..extras import library
from ..timing import nominal_or_stamped


class _Errors(logging.Handler):
    """pyxdf logs the damage that it reads past."""

    def __init__(self) -> None:
        super().__init__(logging.ERROR)
        self.seen = False

    def emit(self, record: logging.LogRecord) -> None:
        self.seen = True


def read_xdf(path: Path, rate: float | None, notes: list[str]) -> list[Block]:
    check_size(path.stat().st_size // 4)
    log, errors = logging.getLogger("pyxdf"), _Errors()
    log.addHandler(errors)
    try:
        with path.open("rb") as file:
            streams, _ = library("pyxdf").load_xdf(file)
    finally:
        log.removeHandler(errors)
    if errors.seen:
        notes.append("Part of the file is damaged or cut off, and was skipped.")
    blocks = []
    for stream in streams:
        info, data, stamps = stream["info"], stream["time_series"], stream["time_stamps"]
        name, nominal = _text(info, "name"), float(_text(info, "nominal_srate") or 0)
        if not isinstance(data, np.ndarray) or len(stamps) < 2:
            notes.append(f"Skipped the stream {name!r}, which holds markers or nothing.")
            continue
        described = _first(_first(info, "desc"), "channels").get("channel", []) + [{}] * data.shape[1]
        columns = [
            Column(_text(channel, "label") or f"{name} {index + 1}", _text(channel, "unit"), values)
            for index, (channel, values) in enumerate(zip(described, data.T, strict=False))
        ]
        source, own = str(info["stream_id"]), list[str]()
        if not nominal:
            blocks.append(Block(columns, times=[Column(f"{name} time", "s", stamps)], source=source))
            continue
        if pauses := [stamps[start] - stamps[start - 1] for start, _ in info["segments"][1:]]:
            own.append(
                f"Gaps in time: {len(pauses)}, the longest of {max(pauses):.4g} s. The parts were joined end to end."
            )
        settled = nominal_or_stamped(nominal, float(info["effective_srate"]) or nominal, rate, own)
        blocks.append(Block(columns, settled, source=source, notes=own))
    return blocks


def _first(element: Any, key: str) -> Any:
    """pyxdf gives every XML element as a list, and an empty one as None."""
    return ((element or {}).get(key) or [None])[0] or {}


def _text(element: Any, key: str) -> str:
    return str(_first(element, key) or "").strip()
