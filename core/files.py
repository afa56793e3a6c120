"""Reading and writing users' files without losing anything."""

import os
import uuid
from collections.abc import Mapping
from pathlib import Path
from typing import TypeAlias

from .errors import InputError

FilePath: TypeAlias = str | os.PathLike[str]


def read_bytes(path: FilePath, what: str) -> bytes:
    try:
        return Path(path).read_bytes()
    except OSError as error:
        raise InputError(f"Cannot read the {what} {path}: {error.strerror}.") from None


def write_atomically(path: FilePath, content: str | bytes) -> Path:
    """The file holds either its old or its new content, whenever the process stops."""
    target = Path(path)
    draft = target.parent / f".{target.name}.{uuid.uuid4().hex}.tmp"
    try:
        target.parent.mkdir(parents=True, exist_ok=True)
        try:
            with draft.open("wb") as file:
                file.write(content.encode() if isinstance(content, str) else content)
                file.flush()
                os.fsync(file.fileno())
            draft.replace(target)
        finally:
            draft.unlink(missing_ok=True)
    except OSError as error:
        raise InputError(f"Cannot write {target}: {error.strerror}.") from None
    return target


def check_format(document: object, path: FilePath, kind: str, newest: int) -> int:
    """The version of a stored document, which must be of this kind and not from a later release."""
    if not isinstance(document, Mapping) or document.get("format") != kind:
        raise InputError(f'{path} is not an {kind} file: it should have format = "{kind}".')
    version = document.get("version")
    if type(version) is not int or version < 1:
        raise InputError(f"{path} needs a version from 1 to {newest}, got {version!r}.")
    if version > newest:
        raise InputError(f"{path} has version {version}; this release reads up to {newest}. Upgrade exolimb.")
    return version
