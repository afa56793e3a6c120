"""Finds what `export` was asked for: a synthetic data set, a recorded run or a lab's recording."""

import inspect
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

from ...core.errors import InputError, check_choice
from ...recordings import read
from ...recordings.runs import read_run
from ...recordings.runs.blocks import SUFFIX
from ...recordings.writing.dataset import DataSet
from ..cohort import enrol, recipe_for
from .runs import from_run
from .synthetic import DATA_SETS, Request

_COHORT = ("subjects", "seed", "subject", "controller", "option")
_READING = ("rate", "unit", "channel")


def _check_flags(given: Mapping[str, Any], allowed: tuple[str, ...], what: str) -> None:
    if unused := [f"--{name.replace('_', '-')}" for name in given if name not in allowed]:
        raise InputError(f"{', '.join(unused)} cannot be used with {what}.")


def datasets(source: str, given: Mapping[str, Any]) -> Iterator[DataSet]:
    """`given` holds the flags that were set. One that the source has no use for is refused, not ignored."""
    path = Path(source)
    if source in DATA_SETS or not (path.suffix or path.exists()):
        make = DATA_SETS[check_choice("data set", source, DATA_SETS)]
        own = tuple(inspect.signature(make).parameters)[1:]
        _check_flags(given, _COHORT + own, source)
        recipe = recipe_for(given.get("controller", "transparent"), given.get("option"))
        cohort = enrol(given.get("subjects", 1), given.get("seed"), given.get("subject", ()))
        names = [f"{source}-{Path(who.label).stem}" for who in cohort]
        if len(set(names)) < len(names):
            raise InputError("Two subjects' files have the same name, and would share a folder. Rename one.")
        for name, who in zip(names, cohort, strict=True):
            yield make(Request(name, who, recipe), **{key: given[key] for key in own if key in given})
    elif path.suffix == SUFFIX:
        _check_flags(given, (), "a recorded run")
        yield from_run(read_run(path), path.stem)
    else:
        _check_flags(given, _READING, "a recording")
        recording = read(path, *(given.get(name) for name in _READING))
        yield DataSet(path.stem, {"signals": recording}, about={"source": path.name})
