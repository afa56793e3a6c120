"""Versioned JSON files, checked as they are read."""

import json
from typing import TypeVar

from pydantic import BaseModel, ConfigDict, ValidationError

from .errors import InputError
from .files import FilePath, check_format, read_bytes, write_atomically


class Stored(BaseModel):
    model_config = ConfigDict(frozen=True, extra="forbid", allow_inf_nan=False, protected_namespaces=())


Content = TypeVar("Content", bound=Stored)


def write_stored(content: Stored, path: FilePath, kind: str, version: int, indent: int | None = None) -> None:
    write_atomically(
        path, json.dumps({"format": kind, "version": version, **content.model_dump()}, indent=indent) + "\n"
    )


def read_stored(model: type[Content], path: FilePath, kind: str, newest: int) -> Content:
    content = read_bytes(path, kind.removeprefix("exolimb-"))
    try:
        document = json.loads(content)
    except ValueError as error:
        raise InputError(f"{path} is not JSON: {error}.") from None
    check_format(document, path, kind, newest)
    del document["format"], document["version"]
    try:
        return model.model_validate(document)
    except ValidationError as error:
        first = error.errors()[0]
        where = ".".join(map(str, first["loc"])) or "its top level"
        raise InputError(f"{path} is damaged at {where}: {first['msg']}.") from None
