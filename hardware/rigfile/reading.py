"""Reads a rig file, and words its mistakes with the key and what is allowed."""

import tomllib
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any, get_args

from pydantic import BaseModel, ValidationError

from ...core.device import Device
from ...core.errors import InputError, check_choice
from ...core.files import FilePath, check_format, read_bytes
from .device import describe_device
from .keys import FORMAT, VERSION, RigFile


def _tables(annotation: Any) -> Iterator[type[BaseModel]]:
    if isinstance(annotation, type) and not get_args(annotation) and issubclass(annotation, BaseModel):
        yield annotation
    for part in get_args(annotation):
        yield from _tables(part)


def _keys_beside(place: Sequence[int | str]) -> list[str]:
    table: type[BaseModel] = RigFile
    named = False
    for key in place[:-1]:
        if named:
            named = False
        else:
            table, named = next(_tables(table.model_fields[str(key)].annotation)), key in ("joints", "channels")
    return list(table.model_fields)


def _validated(document: dict[str, Any]) -> RigFile:
    try:
        return RigFile.model_validate(document)
    except ValidationError as error:
        # A misspelt key is also a missing one; the misspelling says more.
        first = min(error.errors(), key=lambda one: one["type"] != "extra_forbidden")
    *table, key = first["loc"]
    if first["type"] == "extra_forbidden":
        where = f"key in [{'.'.join(map(str, table))}]:" if table else "key"
        check_choice(where, key, _keys_beside(first["loc"]))
    problem = "is missing" if first["type"] == "missing" else f"is {first['input']!r}. {first['msg']}"
    raise InputError(f"{'.'.join(map(str, first['loc']))} {problem}.")


def read_rig(path: FilePath) -> tuple[RigFile, Device]:
    """Connects to nothing."""
    content = read_bytes(path, "rig file")
    try:
        document = tomllib.loads(content.decode("utf-8-sig"))
    except ValueError as error:
        raise InputError(f"{path} is not TOML: {error}.") from None
    check_format(document, path, FORMAT, VERSION)
    del document["format"], document["version"]
    try:
        rig = _validated(document)
        return rig, describe_device(rig, Path(path).parent)
    except InputError as error:
        raise InputError(f"{path}: {error}") from None
