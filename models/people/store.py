"""Finds a subject by number, name or file, and saves one as TOML."""

import os
import tomllib
from collections.abc import Mapping
from dataclasses import asdict, fields
from numbers import Integral
from pathlib import Path
from typing import Any, TypeAlias

import tomli_w

from ...core.errors import InputError, check_choice
from ...core.files import FilePath, check_format, read_bytes, write_atomically
from .population import draw_subject
from .presets import PRESETS
from .subject import MuscleTraits, Subject

SubjectChoice: TypeAlias = int | Subject | FilePath
FORMAT, VERSION = "exolimb-subject", 1


def load_subject(choice: SubjectChoice) -> Subject:
    """A number draws a person from the population; a string is a preset or a file."""
    if isinstance(choice, Subject):
        return choice
    if isinstance(choice, Integral) and not isinstance(choice, bool) and int(choice) >= 0:
        return draw_subject(int(choice))
    if not isinstance(choice, str | os.PathLike):
        raise InputError(f"subject must be a whole number from 0, a preset, a file or a Subject, got {choice!r}.")
    if isinstance(choice, str) and choice.isdecimal():
        return draw_subject(int(choice))
    if isinstance(choice, str) and (choice in PRESETS or not (Path(choice).suffix or Path(choice).exists())):
        return PRESETS[check_choice("subject preset", choice, PRESETS)]
    return _read(choice)


def save_subject(subject: Subject, path: FilePath) -> None:
    write_atomically(path, tomli_w.dumps({"format": FORMAT, "version": VERSION, **asdict(subject)}))


def _keys_of(kind: type, table: object, where: str) -> dict[str, Any]:
    if not isinstance(table, Mapping):
        raise InputError(f"{where} must be a table, got {table!r}.")
    return {check_choice(f"key in {where}", key, (f.name for f in fields(kind))): table[key] for key in table}


def _traits(name: str, table: object) -> MuscleTraits:
    values = _keys_of(MuscleTraits, table, f"[muscles.{name}]")
    try:
        return MuscleTraits(**values)
    except InputError as error:
        raise InputError(f"In [muscles.{name}], {error}") from None


def _read(path: FilePath) -> Subject:
    try:
        document = tomllib.loads(read_bytes(path, "subject file").decode("utf-8-sig"))
    except (tomllib.TOMLDecodeError, UnicodeDecodeError) as error:
        raise InputError(f"{path} is not UTF-8 TOML: {error}.") from None
    check_format(document, path, FORMAT, VERSION)
    del document["format"], document["version"]
    try:
        values = _keys_of(Subject, document, "the subject")
        muscles = values.get("muscles", {})
        if not isinstance(muscles, dict):
            raise InputError(f"muscles must be a table, got {muscles!r}.")
        values["muscles"] = {name: _traits(name, table) for name, table in muscles.items()}
        values["name"] = str(values.get("name", Path(path).stem))
        return Subject(**values)
    except InputError as error:
        raise InputError(f"{path}: {error}") from None
