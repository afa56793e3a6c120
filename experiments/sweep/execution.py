"""Runs the cases of a plan that are not finished yet, and keeps each as it comes in."""

import os
import sys
import traceback
from collections.abc import Callable, Sequence
from contextlib import closing
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path

from ...core.errors import FAILURES, InputError, describe
from ..running.errand import Died
from ..running.own_files import OwnFiles, own_files
from ..running.runner import Progress, no_progress, run_each
from ..studies.study import Case, Measured
from .plan import Plan, printable
from .store import case_file, file_digests, read_case, write_case

CASES_FOLDER = "sweep-cases"


@dataclass(frozen=True)
class Outcome:
    metrics: dict[str, float] = field(default_factory=dict)
    error: str | None = None
    reused: bool = False


@dataclass(frozen=True)
class Sweep:
    plan: Plan
    outcomes: Sequence[Outcome]
    """In the order of the plan's cases."""

    @property
    def metrics(self) -> list[str]:
        return list(dict.fromkeys(name for outcome in self.outcomes for name in outcome.metrics))


def _interrupted(error: BaseException | None) -> bool:
    return error is not None and (
        isinstance(error, KeyboardInterrupt) or _interrupted(error.__context__ or error.__cause__)
    )


def _attempt(measure: Callable[[Case], Measured], case: Case) -> Outcome:
    try:
        return Outcome({name: float(value) for name, value in measure(case).metrics.items()})
    except FAILURES as error:
        # Ctrl-C inside a compiled kernel comes out as a SystemError.
        if _interrupted(error):
            raise KeyboardInterrupt from None
        if os.environ.get("EXOLIMB_TRACEBACK"):
            traceback.print_exc()
        return Outcome(error=printable(describe(error)))


def _changed(files: OwnFiles, digests: dict[Path, str]) -> Path | None:
    """A case that ran beside an edit belongs to neither version of the file."""
    changed = sorted(path for path, digest in file_digests(files).items() if digest != digests[path])
    if edited := [path for path in changed if path not in files.data - files.code]:
        raise InputError(f"{edited[0]} changed while the sweep ran. Run the sweep again.")
    return changed[0] if changed else None


def execute(plan: Plan, out: Path, workers: int | None, fresh: bool = False, progress: Progress = no_progress) -> Sweep:
    cases, size = plan.cases, len(plan.cohort)
    files = own_files(setting.controller for setting in plan.settings)
    digests = [file_digests(own) for own in files]
    places = [case_file(out / CASES_FOLDER, plan.experiment, case, digests[k // size]) for k, case in enumerate(cases)]
    stored = {} if fresh else dict(enumerate(map(read_case, places)))
    outcomes = {index: Outcome(metrics, reused=True) for index, metrics in stored.items() if metrics is not None}
    left, reused = [index for index in range(len(cases)) if index not in outcomes], len(outcomes)
    finishing = run_each(
        partial(_attempt, plan.study.measure),
        [cases[index] for index in left],
        "Cases",
        lambda doing, finished, _: progress(doing, reused + finished, len(cases)),
        1 if plan.study.real_time else workers,
        plan.scheduler,
    )
    noted = set()
    with closing(finishing):
        for position, outcome in finishing:
            if fresh and not outcomes:
                # Not sooner, so that a sweep that cannot start costs nothing.
                for place in places:
                    place.unlink(missing_ok=True)
            index = left[position]
            outcomes[index] = Outcome(error=outcome.message) if isinstance(outcome, Died) else outcome
            # A controller may write to a file that it names, such as a log, so that is no reason to stop.
            changed = _changed(files[index // size], digests[index // size])
            if changed and changed not in noted:
                noted.add(changed)
                print(
                    f"Note: {changed} changed during the sweep, so its cases are not kept for reuse.", file=sys.stderr
                )
            if not changed and outcomes[index].error is None:
                write_case(places[index], plan.experiment, cases[index], outcomes[index].metrics)
    return Sweep(plan, [outcomes[index] for index in range(len(cases))])
