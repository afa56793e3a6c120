"""Finds a driver by built-in name, `package.module:Class` or `file.py:Class`, and connects it."""

import importlib
import inspect
import pkgutil
import runpy
from collections.abc import Callable, Mapping
from pathlib import Path
from types import ModuleType
from typing import Any

from pydantic import ConfigDict, ValidationError, validate_call

from ...core.errors import DeviceError, ExolimbError, InputError, check_choice, describe
from .protocols import Drives, Source

SOURCES = {"trigno": "trigno:Trigno", "lsl": "lsl:Lsl", "can": "can_sensor:CanSensor"}
DRIVES = {"mit": "mit_drives:MitDrives"}
# For the constructors of built-in drivers, whose arguments come from a file.
checked = validate_call(config=ConfigDict(allow_inf_nan=False))


def need(module: str, extra: str) -> ModuleType:
    try:
        return importlib.import_module(module)
    except ImportError:
        raise InputError(f"This needs {module}, which is not installed: pip install 'exolimb[{extra}]'.") from None


def _find(key: str, name: str, built_in: Mapping[str, str], folder: Path) -> Callable[..., Any]:
    if ":" not in name:
        name = f"{__package__}.{built_in[check_choice(f'{key}.driver', name, [*built_in, 'file.py:Class'])]}"
    source, _, attribute = name.rpartition(":")
    try:
        found = (
            runpy.run_path(str(folder / source))[attribute] if source.endswith(".py") else pkgutil.resolve_name(name)
        )
    except Exception as error:
        raise InputError(f"{key}.driver: cannot load {name}: {describe(error)}") from error
    if not callable(found):
        raise InputError(f"{key}.driver: {name} is not a class.")
    return found  # type: ignore[no-any-return]


def _connect(key: str, factory: Callable[..., Any], options: Mapping[str, Any], protocol: type) -> Any:
    signature = inspect.signature(factory)
    try:
        signature.bind(**options)
    except TypeError as error:
        allowed = ", ".join(name for name in signature.parameters if name != "motors") or "none"
        raise InputError(f"{key}.options: {error}. Allowed: {allowed}.") from None
    try:
        driver = factory(**options)
    except ValidationError as error:
        first = error.errors()[0]
        where = ".".join(map(str, first["loc"]))
        raise InputError(f"{key}.options.{where}: {first['msg']}; got {first['input']!r}.") from None
    except ExolimbError as error:
        raise type(error)(f"{key}: {error}") from None
    except Exception as error:
        raise DeviceError(f"{key}: cannot connect: {describe(error)}") from error
    if not isinstance(driver, protocol):
        members = [name for name in (*inspect.get_annotations(protocol), *vars(protocol)) if not name.startswith("_")]
        raise InputError(f"{key}.driver needs {', '.join(members)}.")
    return driver


def connect_source(key: str, name: str, options: Mapping[str, Any], folder: Path) -> Source:
    source: Source = _connect(key, _find(key, name, SOURCES, folder), options, Source)
    return source


def connect_drives(name: str, options: Mapping[str, Any], folder: Path) -> Drives:
    drives: Drives = _connect("drives", _find("drives", name, DRIVES, folder), options, Drives)
    return drives
