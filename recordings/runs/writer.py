"""Appends a run to a file as it happens."""

import json
import os
from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ...core.device import Device
from ...core.errors import InputError
from ...core.files import FilePath
from ...core.protocols import Reading
from . import blocks
from .device import store_device


def _plain(value: object) -> object:
    if isinstance(value, np.ndarray | np.generic):
        return value.tolist()
    return os.fspath(value) if isinstance(value, os.PathLike) else repr(value)


def check_unused(path: FilePath) -> None:
    if Path(path).suffix != blocks.SUFFIX:
        raise InputError(f"The name of a run's recording must end in {blocks.SUFFIX}, got {path}.")
    if Path(path).exists():
        raise InputError(f"{path} exists, and a recording is never overwritten. Choose another name.")


class RunWriter:
    """Nothing is buffered in the process, so every finished step outlives it."""

    def __init__(self, path: FilePath, device: Device, settings: Mapping[str, Any]) -> None:
        check_unused(path)
        self._path, self._joints = Path(path), len(device.joints)
        self._signals: list[str] = []
        self._truth: list[str] = []
        try:
            self._path.parent.mkdir(parents=True, exist_ok=True)
            self._file = self._path.open("xb", buffering=0)
        except OSError as error:
            raise InputError(f"Cannot record to {path}: {error.strerror}.") from None
        self._write(blocks.SIGNATURE)
        header = {"format": blocks.FORMAT, "version": blocks.VERSION, "settings": dict(settings)}
        self._note(blocks.HEADER, header | {"device": store_device(device)})

    def begin(self, reading: Reading, seed: int | None, options: Mapping[str, Any]) -> None:
        truth = {key: value for key, value in (reading.truth or {}).items() if np.asarray(value).dtype.kind in "fiub"}
        self._signals, self._truth = list(reading.obs), list(truth)
        shapes = {
            group: {key: np.shape(value) for key, value in values.items()}
            for group, values in (("signals", reading.obs), ("truth", truth))
        }
        self._note(blocks.EPISODE, {"seed": seed, "options": dict(options), **shapes})
        self.add(np.zeros(self._joints), np.zeros(self._joints), reading)

    def add(self, action: ArrayLike, torque: ArrayLike, reading: Reading) -> None:
        """What the controller asked for, what the limits let through, and what was measured after it."""
        truth = reading.truth or {}
        parts = [action, torque, *(reading.obs[key] for key in self._signals), *(truth[key] for key in self._truth)]
        self._write(blocks.pack(blocks.ROW, np.concatenate(parts, axis=None, dtype="<f8").tobytes()))
        if reading.ended is not None:
            self._note(blocks.ENDED, {"cause": reading.ended})

    def close(self, cause: str | None = None) -> None:
        """`cause` is what ended the last episode, where no step could report it."""
        if not self._file.closed:
            if cause:
                self._note(blocks.ENDED, {"cause": cause})
            self._note(blocks.CLOSED, {})
            with self._file, suppress(OSError):
                os.fsync(self._file.fileno())

    def _note(self, kind: bytes, content: Mapping[str, Any]) -> None:
        self._write(blocks.pack(kind, json.dumps(content, default=_plain).encode()))

    def _write(self, data: bytes) -> None:
        if self._file.closed:
            raise InputError(f"The recording to {self._path} has failed. Start another.")
        try:
            while data:
                data = data[self._file.write(data) :]
        except OSError as error:
            self._file.close()
            raise InputError(f"Cannot record to {self._path}: {error.strerror}. The steps so far are kept.") from None
