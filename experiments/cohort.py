"""Who takes part, with which controller, and running them in parallel."""

import contextlib
import inspect
import shlex
import sys
from collections.abc import Callable, Mapping, Sequence
from concurrent.futures import BrokenExecutor
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, TypeAlias, TypeVar

from joblib import Parallel, cpu_count, delayed

from ..controllers import registry
from ..core import Controller, ExolimbError, InputError
from ..core.errors import check_range
from ..models import Subject, load_subject
from .protocols.bout import blaming_controller

FIRST_REPORTED_SUBJECT = 100
# Called with what is being done, how many parts are finished, and how many there are.
Progress: TypeAlias = Callable[[str, int, int], None]
Job = TypeVar("Job")
Outcome = TypeVar("Outcome")


def no_progress(doing: str, finished: int, total: int) -> None:
    """For callers who want silence."""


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

    @property
    def label(self) -> str:
        return self.source if isinstance(self.source, str) else getattr(self.source, "__qualname__", repr(self.source))

    @property
    def arguments(self) -> str:
        options = [part for key, value in self.options.items() for part in ("--option", f"{key}={value}")]
        return shlex.join(["--controller", self.label, *options])

    def accepts(self, option: str) -> bool:
        return option in inspect.signature(self._factory()).parameters

    def make(self, **more: Any) -> Controller:
        with blaming_controller("__init__"):
            return registry.build(self._factory(), self.label, {**self.options, **more})

    def _factory(self) -> Callable[..., Any]:
        return registry.find(self.source) if isinstance(self.source, str) else self.source


def recipe_for(controller: str | Callable[..., Controller], options: Mapping[str, Any] | None = None) -> Recipe:
    """A top-level class or function is found again by its file, since a test module may not be importable."""
    if not isinstance(controller, str):
        if not callable(controller):
            raise InputError(f"Give a controller's name, its class or a function that makes one, not {controller!r}.")
        name, module = (
            getattr(controller, "__qualname__", ""),
            sys.modules.get(getattr(controller, "__module__", "")),
        )
        file = getattr(module, "__file__", None)
        if module and file and module.__name__ != "__main__" and getattr(module, name, None) is controller:
            in_package = Path(file).with_name("__init__.py").exists()
            controller = f"{module.__name__ if in_package else file}:{name}"
    recipe = Recipe(controller, dict(options or {}))
    recipe.make()
    return recipe


def _in_folder(folder: Path, work: Callable[[Job], Outcome], index: int, job: Job) -> tuple[int, Outcome]:
    # Workers are reused, and a controller may print; neither may change what the caller sees.
    with contextlib.chdir(folder), contextlib.redirect_stdout(sys.stderr):
        return index, work(job)


def run_all(
    work: Callable[[Job], Outcome],
    jobs: Sequence[Job],
    doing: str,
    progress: Progress,
    workers: int | None = None,
) -> list[Outcome]:
    """The outcomes in the order of the jobs. `workers` defaults to one for each core."""
    count = min(len(jobs), cpu_count() if workers is None else round(check_range("--jobs", workers, 1)))
    outcomes: dict[int, Outcome] = {}
    progress(doing, 0, len(jobs))
    calls = (delayed(_in_folder)(Path.cwd(), work, index, job) for index, job in enumerate(jobs))
    try:
        for index, outcome in Parallel(count, return_as="generator_unordered", batch_size=1)(calls):
            outcomes[index] = outcome
            progress(doing, len(outcomes), len(jobs))
    except BrokenExecutor:
        raise ExolimbError("A worker process died, from a crash or a lack of memory. Try --jobs 1.") from None
    return [outcomes[index] for index in range(len(jobs))]
