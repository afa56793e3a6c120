"""The logs of OpenBCI's and PLUX's acquisition boards."""

import json
import re
from dataclasses import replace
from typing import Any

import numpy as np

from ...core.errors import InputError
from ..blocks import Block, Column
from ..text.cells import to_number
from ..text.lines import head
from ..timing import nominal_or_stamped
from .sheet import Sheet, find_line

STAMPS_SETTLE_MS = 5000


def read_openbci(text: str, rate: float | None, notes: list[str]) -> list[Block]:
    top = head(text)
    below = max(index for index, line in enumerate(top) if re.match(r"\W*%", line.text)) + 1
    preamble = "\n".join(line.text for line in top[:below])
    stated, count = (
        to_number(found[1]) if (found := re.search(rf"{name} *= *(\d+(\.\d+)?)", preamble, re.I)) else None
        for name in ("Sample Rate", "Number of channels")
    )
    named = below < len(top) and "index" in top[below].text.lower()
    sheet = Sheet(text, top, below + named)
    width = len(sheet.labels(sheet.first))
    if named:
        labels = sheet.labels(top[below])
    elif count and count < width:
        # Older versions write no header: after the index and the channels come three auxiliary values.
        labels = ["Sample Index", *(f"EXG Channel {i}" for i in range(int(count))), "Aux 0", "Aux 1", "Aux 2"][:width]
    else:
        raise InputError("The header lacks both the column names and the number of channels.")
    table = sheet.table(labels, notes, has_margin=not named)
    signals = []
    for column in table.columns[1:]:
        if re.match(r"exg|accel", column.name, re.I):
            signals.append(replace(column, unit="uV" if column.name[0] in "Ee" else "g"))
        elif re.match(r"timestamp", column.name, re.I):
            # The stamps come in bursts, in seconds or milliseconds since 1970.
            span_ms = np.ptp(column.values) * (1e3 if column.values[0] < 1e11 else 1)
            if stated and not column.is_clock and span_ms > STAMPS_SETTLE_MS:
                stated = nominal_or_stamped(stated, 1e3 * (len(table.lines) - 1) / span_ms, rate, notes)
        elif np.ptp(column.values) > 0:
            signals.append(replace(column, name=labels[column.position - 1], unit="code"))
    return [Block(signals, stated, counter=table.columns[0].values, lines=table.lines)]


def note_sensors(columns: list[Column], sensors: list[str], notes: list[str]) -> None:
    pairs = [f"{column.name} is {sensor}" for column, sensor in zip(columns, sensors, strict=False) if sensor]
    if pairs:
        notes.append(f"Sensors: {', '.join(pairs)}.")


def _devices(line: str) -> list[dict[str, Any]]:
    # A spreadsheet quotes the line and doubles the quotes within it.
    inner = line[line.find("{") : line.rfind("}") + 1]
    try:
        devices = json.loads(inner.replace('""', '"') if line.startswith('"') else inner).values()
        described = [
            {key: [str(name) for name in device.get(key, ())] for key in ("column", "label", "sensor")}
            | {"rate": float(device.get("sampling rate", 0)), "position": int(device.get("position", 0))}
            for device in devices
        ]
    except (ValueError, TypeError, AttributeError, OverflowError, RecursionError):
        raise InputError("The second line is not the JSON header that OpenSignals writes.") from None
    return sorted(described, key=lambda device: device["position"])


def read_opensignals(text: str, rate: float | None, notes: list[str]) -> list[Block]:
    top = head(text)
    devices = _devices(top[find_line(top, r"#\s*\{", "the line that describes the device")].text)
    sheet = Sheet(text, top, find_line(top, "EndOfHeader", "its end, EndOfHeader") + 1)
    table = sheet.table([name for device in devices for name in device["column"]], notes)
    blocks, start = [], 0
    for device in devices:
        own = table.columns[start : start + len(device["column"])]
        start += len(own)
        # The analogue channels come last, after the counter and the digital lines.
        analogue = zip(own[max(1, len(own) - len(device["label"])) :], device["label"], strict=False)
        signals = [replace(column, name=label, unit=_raw_unit(column)) for column, label in analogue]
        note_sensors(signals, device["sensor"], notes)
        if signals:
            blocks.append(Block(signals, device["rate"], counter=own[0].values, lines=table.lines))
    return blocks


def _raw_unit(column: Column) -> str:
    """OpenSignals can also save converted values, and does not say to what."""
    return "" if (column.values % 1 > 0).any() else "counts"
