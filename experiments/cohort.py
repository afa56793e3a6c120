"""Who takes part, and with which controller."""

import inspect
import shlex
import sys
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from ..controllers import registry
from ..core import Controller, InputError
from ..core.errors import check_range
from ..models import Subject, load_subject
from .protocols.bout import blaming_controller

FIRST_REPORTED_SUBJECT = 100


@dataclass(frozen=True)
class Participant:
    label: str
    """What `--subject` would take."""
    subject: Subject
    seed: int


def enrol(count: int, first: int | None = None, named: Sequence[str] = ()) -> list[Participant]:
    """Subjects `first` onward, or the named ones. A numbered subject is always run on that number as seed."""
    first = FIRST_REPORTED_SUBJECT if first is None else first
    check_range("--subjects", count, 1)
    check_range("--seed", first, 0)
    labels = list(dict.fromkeys(named)) or [str(number) for number in range(first, first + count)]
    return [Participant(label, load_subject(label), int(label) if label.isdecimal() else first) for label in labels]


@dataclass(frozen=True)
class Recipe:
    """How to make a controller, in a form that can be sent to another process."""

    source: str | Callable[..., Controller]
    options: Mapping[str, Any] = field(default_factory=dict)
    moved: Mapping[str, str] = field(default_factory=dict, compare=False)
    """On another machine: where each file that the source or an option names is now."""

    @property
    def label(self) -> str:
        return self.source if isinstance(self.source, str) else getattr(self.source, "__qualname__", repr(self.source))

    @property
    def arguments(self) -> str:
        options = [part for key, value in self.options.items() for part in ("--option", f"{key}={value}")]
        return shlex.join(["--controller", self.label, *options])

    def accepts(self, option: str) -> bool:
        return option in inspect.signature(self.factory()).parameters

    def make(self, **more: Any) -> Controller:
        with blaming_controller("__init__"):
            return registry.build(self.factory(), self.label, self._relocated({**self.options, **more}))

    def factory(self) -> Callable[..., Any]:
        if not isinstance(self.source, str):
            return self.source
        file, colon, attribute = self.source.rpartition(":")
        return registry.find(self.moved.get(file, file) + colon + attribute)

    def _relocated(self, value: Any) -> Any:
        if not self.moved:
            return value
        if isinstance(value, str | Path) and str(value) in self.moved:
            return type(value)(self.moved[str(value)])
        if type(value) is dict:
            return {key: self._relocated(item) for key, item in value.items()}
        return type(value)(map(self._relocated, value)) if type(value) in (list, tuple) else value


def source_of(controller: str | Callable[..., Controller]) -> str | Callable[..., Controller]:
    """A top-level class or function is found again by its file, since a test module may not be importable."""
    if isinstance(controller, str):
        return controller
    if not callable(controller):
        raise InputError(f"Give a controller's name, its class or a function that makes one, not {controller!r}.")
    name, module = getattr(controller, "__qualname__", ""), sys.modules.get(getattr(controller, "__module__", ""))
    file = getattr(module, "__file__", None)
    if module and file and module.__name__ != "__main__" and getattr(module, name, None) is controller:
        in_package = Path(file).with_name("__init__.py").exists()
        return f"{module.__name__ if in_package else file}:{name}"
    return controller


def recipe_for(controller: str | Callable[..., Controller], options: Mapping[str, Any] | None = None) -> Recipe:
    """Makes the controller once, so that bad input shows before any work."""
    recipe = Recipe(source_of(controller), dict(options or {}))
    recipe.make()
    return recipe
