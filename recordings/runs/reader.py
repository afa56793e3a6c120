"""Reads a recorded run, or as much of it as reached the disk."""

import json
import math
from dataclasses import dataclass
from typing import Any

import numpy as np

from ...core.arrays import Array
from ...core.device import Device
from ...core.errors import InputError
from ...core.files import FilePath, check_format, read_bytes
from . import blocks
from .device import load_device


@dataclass(frozen=True, eq=False)
class Episode:
    """Row k of `signals` and `truth` came before row k of `actions` and `torque`, and they have one row more."""

    signals: dict[str, Array]
    """Each key of the observation, stacked along a first axis of steps."""
    truth: dict[str, Array]
    """Empty on hardware."""
    actions: Array
    """What the controller asked for, N m."""
    torque: Array
    """What the safety limits let through, N m."""
    seed: int | None
    options: dict[str, Any]
    ended: str | None
    """Why it stopped early, if it did."""

    def __len__(self) -> int:
        return len(self.actions)


@dataclass(frozen=True, eq=False)
class Run:
    device: Device
    settings: dict[str, Any]
    episodes: tuple[Episode, ...]
    complete: bool
    """False if the recording was cut short or is damaged; `episodes` then holds everything before that point."""


def _episode(described: dict[str, Any], rows: list[memoryview], joints: int) -> Episode:
    table = np.frombuffer(bytearray().join(rows), "<f8").reshape(len(rows), -1)
    groups: dict[str, dict[str, Array]] = {"signals": {}, "truth": {}}
    at = 2 * joints
    for group, columns in groups.items():
        for key, shape in described[group].items():
            columns[key] = table[:, at : at + math.prod(shape)].reshape(len(rows), *shape)
            at += math.prod(shape)
    actions, torque = table[1:, :joints], table[1:, joints : 2 * joints]
    return Episode(
        groups["signals"], groups["truth"], actions, torque, described["seed"], described["options"], described["ended"]
    )


def _parse(data: memoryview, path: FilePath) -> Run:
    found = blocks.unpack(data)
    kind, content = next(found, (b"", data))
    if kind != blocks.HEADER:
        raise ValueError("its header is unreadable")
    header = json.loads(bytes(content))
    check_format(header, path, blocks.FORMAT, blocks.VERSION)
    device = load_device(header["device"])
    parts: list[tuple[dict[str, Any], list[memoryview]]] = []
    for kind, content in found:
        if kind == blocks.EPISODE:
            parts.append((json.loads(bytes(content)) | {"ended": None}, []))
        elif kind == blocks.ROW:
            parts[-1][1].append(content)
        elif kind == blocks.ENDED and parts and parts[-1][0]["ended"] is None:
            parts[-1][0]["ended"] = json.loads(bytes(content))["cause"]
    episodes = tuple(_episode(described, rows, len(device.joints)) for described, rows in parts if rows)
    return Run(device, header["settings"], episodes, kind == blocks.CLOSED)


def read_run(path: FilePath) -> Run:
    data = read_bytes(path, "run")
    if not data.startswith(blocks.SIGNATURE):
        raise InputError(f"{path} is not a recorded run: it should start with {blocks.FORMAT!r}.")
    try:
        return _parse(memoryview(data)[len(blocks.SIGNATURE) :], path)
    except InputError:
        raise
    except (ValueError, LookupError, TypeError, AttributeError) as error:
        raise InputError(f"{path} is damaged: {error}.") from None
