"""The user's files that a controller depends on: what a cluster must be sent, and what a stored case rests on."""

import ast
import importlib
import os
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from importlib.machinery import EXTENSION_SUFFIXES
from pathlib import Path
from typing import TYPE_CHECKING

from .imports import fresh_imports, is_installed, locate

if TYPE_CHECKING:
    from ..cohort import Recipe


@dataclass(frozen=True)
class OwnFiles:
    modules: dict[str, Path] = field(default_factory=dict)
    """The file or folder of each top-level module that the controller imports and that is not installed."""
    code: set[Path] = field(default_factory=set)
    data: set[Path] = field(default_factory=set)
    named: dict[str, Path] = field(default_factory=dict)
    """The files that the recipe itself names, by the text that names them."""
    installed: set[Path] = field(default_factory=set)
    """Code that cannot be sent: a compiled module, or the controller's package if it is installed."""


def _file_named(text: str, folder: Path) -> Path | None:
    path = Path(os.path.normpath(folder / text))
    # Unlike Path.is_file, this takes any text, however long.
    return path if os.path.isfile(path) else None  # noqa: PTH113


def _mentions(file: Path) -> Iterator[tuple[str, str]]:
    """Each top-level "module" that a source file imports, and each "text" that it spells out."""
    try:
        tree = ast.parse(file.read_bytes())
    except (OSError, SyntaxError, ValueError):
        return  # If the file matters, importing it gives the better message.
    for node in ast.walk(tree):
        match node:
            case ast.Import(names=aliases):
                yield from (("module", alias.name.split(".")[0]) for alias in aliases)
            case ast.ImportFrom(module=str(name), level=0):
                yield "module", name.split(".")[0]
            case ast.Call(func=called, args=[ast.Constant(value=str(name)), *_]):
                if ast.unparse(called).endswith(("import_module", "__import__")):
                    yield "module", name.split(".")[0]
            case ast.Constant(value=str(text)):
                yield "text", text


def _add_file(found: OwnFiles, file: Path, beside: Path) -> None:
    found.code.add(file)
    for kind, text in _mentions(file):
        if kind == "module":
            _add_module(found, text, beside)
        elif Path(text).suffix and not (Path(text).is_absolute() or Path(text).name.startswith(".")):
            found.data.update(filter(None, (_file_named(text, folder) for folder in (file.parent, Path.cwd()))))


def _add_module(found: OwnFiles, name: str, beside: Path, even_if_installed: bool = False) -> None:
    place = None if name in found.modules else locate(name, beside)
    if place is None or (is_installed(place) and not even_if_installed):
        return
    files = [
        file
        for file in (place.rglob("*") if place.is_dir() else [place])
        if file.name.endswith((".py", *EXTENSION_SUFFIXES)) and "/." not in "/" + file.as_posix()[len(str(place)) :]
    ]
    if is_installed(place) or any(file.suffix != ".py" for file in files):
        found.installed.update(files)
        return
    found.modules[name] = place
    for file in files:
        _add_file(found, file, beside)


def _read_source(source: str) -> OwnFiles:
    found = OwnFiles()
    if source.endswith(".py"):
        file = found.named[source] = Path(source).resolve()
        _add_file(found, file, file.parent)
    else:
        _add_module(found, source.split(".")[0], Path.cwd(), even_if_installed=True)
    return found


def _of_source(recipe: "Recipe") -> OwnFiles:
    if not isinstance(recipe.source, str) or ":" not in recipe.source:
        return OwnFiles()
    source = recipe.source.rpartition(":")[0]
    importlib.invalidate_caches()
    with fresh_imports(_read_source(source).modules):
        # Importing it may add to sys.path, which brings more modules into view.
        recipe.factory()
        return _read_source(source)


def _texts(value: object) -> Iterator[str]:
    if isinstance(value, str | Path):
        yield str(value)
    elif isinstance(value, Mapping | list | tuple):
        for item in value.values() if isinstance(value, Mapping) else value:
            yield from _texts(item)


def own_files(recipes: Iterable["Recipe | None"]) -> list[OwnFiles]:
    """For each recipe: its source, the modules that this imports, and the files that they or an option name."""
    by_source: dict[str, OwnFiles] = {}
    listed = []
    for recipe in recipes:
        if recipe is None:
            listed.append(OwnFiles())
            continue
        if recipe.label not in by_source:
            by_source[recipe.label] = _of_source(recipe)
        found = by_source[recipe.label]
        named = {text: file for text in _texts(recipe.options) if (file := _file_named(text, Path.cwd()))}
        listed.append(replace(found, data=found.data | set(named.values()), named=found.named | named))
    return listed
