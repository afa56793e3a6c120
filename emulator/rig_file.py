"""Writes the rig file that matches an emulator."""

import json
from collections.abc import Iterator, Mapping
from typing import Any

HEADING = "# Written by `exolimb emulate`; its ports hold only while that runs. docs/hardware.md explains every key.\n"


def _value(value: Any) -> str:
    if isinstance(value, Mapping):
        return "{ " + ", ".join(f"{key} = {_value(one)}" for key, one in value.items()) + " }" if value else "{}"
    return json.dumps(value)


def _lines(table: Mapping[str, Any], path: tuple[str, ...]) -> Iterator[str]:
    """tomli-w would give each channel and motor a section; one line each is easier to edit."""
    sections = {
        key: value
        for key, value in table.items()
        if isinstance(value, Mapping) and (path in ((), ("joints",)) or key == "channels")
    }
    if path and len(sections) < len(table):
        yield f"\n[{'.'.join(path)}]"
    yield from (f"{key} = {_value(value)}" for key, value in table.items() if key not in sections)
    for key, section in sections.items():
        yield from _lines(section, (*path, key))


def rig_text(document: Mapping[str, Any]) -> str:
    return HEADING + "\n".join(_lines(document, ())) + "\n"
