"""Spells out the cases of a sweep: each subject with each controller, option value and condition."""

import inspect
import json
import os
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import product
from typing import Any

import numpy as np

from ...core.errors import ControllerError, InputError
from ..cohort import Participant, Recipe
from ..running.imports import fresh_imports
from ..running.own_files import own_files
from ..studies.runner import check_request, find_study
from ..studies.study import Case, Study


def printable(text: str) -> str:
    """A file name that is not valid Unicode holds surrogates, which can be neither saved nor drawn."""
    return text.encode(errors="replace").decode()


def as_typed(value: Any) -> str:
    """An option's value as it would be typed."""
    return value if isinstance(value, str) else json.dumps(value, ensure_ascii=False)


@dataclass(frozen=True)
class Setting:
    """What every subject is run with once."""

    controller: Recipe | None
    condition: str

    @property
    def name(self) -> str | None:
        return self.controller.label if self.controller else None

    @property
    def options(self) -> dict[str, Any]:
        return dict(self.controller.options) if self.controller else {}


@dataclass(frozen=True)
class Plan:
    experiment: str
    study: Study
    cohort: Sequence[Participant]
    settings: Sequence[Setting]
    varied: Sequence[str]
    """The options that take more than one value."""
    scheduler: str | None = None

    @property
    def cases(self) -> list[Case]:
        """Setting by setting, and within each, subject by subject."""
        return [Case(who, setting.controller, setting.condition) for setting in self.settings for who in self.cohort]

    def label(self, setting: Setting, without: str | None = None) -> str:
        """Only what tells it from the other settings."""
        names = {other.name or "" for other in self.settings}
        classes = {name: name.rpartition(":")[2] for name in names}
        name = classes[setting.name] if setting.name and len(set(classes.values())) == len(names) else setting.name
        parts = [name] if len(names) > 1 else []
        parts += [
            f"{key}={as_typed(setting.options[key])}"
            for key in self.varied
            if key in setting.options.keys() - {without}
        ]
        parts += [setting.condition] if len({other.condition for other in self.settings}) > 1 else []
        return printable(", ".join(filter(None, parts)) or name or setting.condition)


def _distinct(key: str, values: object) -> list[Any]:
    """As plain data, which can be stored and compared."""

    def plain(value: object) -> Any:
        return value.tolist() if isinstance(value, np.generic | np.ndarray) else os.fspath(value)  # type: ignore[call-overload]

    if not isinstance(values, list | tuple | range | np.ndarray) or not len(values):
        raise InputError(f"Give a list of values for {key}, not {values!r}.")
    try:
        texts = [json.dumps(value, default=plain, allow_nan=False) for value in values]
    except (TypeError, ValueError):
        raise InputError(f"{key} must hold finite numbers, text, paths or lists of them, got {values!r}.") from None
    distinct: list[Any] = []
    for value in map(json.loads, texts):
        if not any(value == seen and isinstance(value, bool) == isinstance(seen, bool) for seen in distinct):
            distinct.append(value)
    return distinct


def _recipes(name: str, values: Mapping[str, Sequence[Any]]) -> tuple[list[Recipe], list[str]]:
    """One for each combination of the options that this controller takes, and the names of all that it takes."""
    with fresh_imports(own_files([Recipe(name)])[0].modules):
        parameters = inspect.signature(Recipe(name).factory()).parameters
        takes_any = any(parameter.kind is parameter.VAR_KEYWORD for parameter in parameters.values())
        taken = {key: each for key, each in values.items() if takes_any or key in parameters}
        recipes = [Recipe(name, dict(zip(taken, chosen, strict=True))) for chosen in product(*taken.values())]
        crashes = []
        for recipe in recipes:
            try:
                recipe.make()
            except ControllerError as error:
                crashes.append(error)
    # Bad input stops the sweep here. A crash with only some values is a finding, and fails those cases.
    if len(crashes) == len(recipes):
        raise ControllerError(f"{name}: {crashes[0]}") from crashes[0]
    return recipes, [*parameters, *taken]


def plan_sweep(
    experiment: str,
    cohort: Sequence[Participant],
    controllers: Sequence[str],
    options: Mapping[str, Any],
    vary: Mapping[str, Sequence[Any]],
    conditions: Sequence[str],
    scheduler: str | None = None,
) -> Plan:
    study, conditions = find_study(experiment), list(dict.fromkeys(conditions)) or ["lab"]
    check_request(experiment, study, conditions, bool(controllers or options or vary), scheduler)
    if both := [key for key in vary if key in options]:
        raise InputError(f"{both[0]} is both fixed with --option and varied with --vary.")
    values = {key: _distinct(key, each) for key, each in ({k: [v] for k, v in options.items()} | dict(vary)).items()}
    recipes: list[Recipe | None] = [] if study.controller else [None]
    known: list[str] = []
    for name in dict.fromkeys(controllers or filter(None, [study.controller])):
        made, takes = _recipes(name, values)
        recipes += made
        known += takes
    if unknown := [key for key in values if key not in known]:
        hint = " For the condition, use --condition." * (unknown[0] == "condition")
        listed = ", ".join(dict.fromkeys(known)) or "none"
        raise InputError(f"No controller of this sweep has the option {unknown[0]!r}. They have: {listed}.{hint}")
    settings = [Setting(recipe, condition) for recipe in recipes for condition in conditions]
    return Plan(experiment, study, cohort, settings, [key for key in values if len(values[key]) > 1], scheduler)
