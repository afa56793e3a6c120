"""Runs the regression check, for the command line and for pytest."""

import shlex
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from ...core import InputError
from ...core.errors import check_choice
from ...models import load_subject
from ..cohort import Participant, Recipe, enrol
from ..running.runner import Progress, no_progress, run_all
from .baseline import Baseline, check_comparable, read_baseline, write_baseline
from .cases import Outcome, Visit, run_visit
from .comparison import Comparison, compare
from .scenarios import RIGS, SCENARIOS

DEFAULT_SUBJECTS = 6


@dataclass(frozen=True)
class Request:
    """Where `rig` or `cohort` is None, the baseline's is used."""

    controller: Recipe
    baseline: Path
    update: bool = False
    rig: str | None = None
    cohort: Sequence[Participant] | None = None
    only: str | None = None
    """SCENARIO, or SCENARIO:SUBJECT."""
    workers: int | None = None
    scheduler: str | None = None


@dataclass(frozen=True)
class Verdict:
    request: Request
    rig: str
    outcomes: Sequence[Outcome]
    comparisons: Sequence[Comparison]

    @property
    def failures(self) -> list[Outcome]:
        return [outcome for outcome in self.outcomes if outcome.error]

    @property
    def regressions(self) -> list[Comparison]:
        return [comparison for comparison in self.comparisons if comparison.regressed]

    @property
    def passed(self) -> bool:
        return not (self.failures or self.regressions)

    def rerun(self, scenario: str, subject: str) -> str:
        request = self.request
        more = ["--update", "--rig", self.rig] if request.update else ["--only", f"{scenario}:{subject}"]
        return (
            f"exolimb regress {request.controller.arguments} {shlex.join(['--baseline', str(request.baseline), *more])}"
        )

    def problems(self) -> list[tuple[str, str]]:
        """What went wrong, and the command that reruns the case."""
        failed = [
            (f"{o.scenario}, subject {o.subject}: {o.error}", self.rerun(o.scenario, o.subject)) for o in self.failures
        ]
        return failed + [(c.describe(), self.rerun(c.scenario, c.worst_subject)) for c in self.regressions]

    @property
    def headline(self) -> str:
        cases, path = len(self.outcomes), self.request.baseline
        if self.request.update:
            return (
                f"Wrote {path} from {cases} cases."
                if self.passed
                else f"{len(self.failures)} of {cases} cases failed, so {path} was not written."
            )
        if self.passed:
            return f"No regression in {cases} case{'s' * (cases > 1)} against {path}."
        return (
            f"Against {path}, {len(self.regressions)} of {len(self.comparisons)} metrics got worse and "
            f"{len(self.failures)} of {cases} cases failed."
        )

    def explain(self) -> str:
        return "\n".join([self.headline, *(f"- {what}\n  Rerun: {command}" for what, command in self.problems())])


def _settings(request: Request, stored: Baseline | None) -> tuple[str, Sequence[Participant]]:
    rig = check_choice("rig", request.rig or (stored.rig if stored else RIGS[0]), RIGS)
    if request.cohort is None and stored:
        return rig, [Participant(label, load_subject(label), entry.seed) for label, entry in stored.subjects.items()]
    return rig, request.cohort or enrol(DEFAULT_SUBJECTS)


def regress(request: Request, progress: Progress = no_progress) -> Verdict:
    exists = request.baseline.exists()
    if not exists and not request.update:
        raise InputError(
            f"There is no baseline at {request.baseline}. Record one with --update (update=True in Python)."
        )
    if request.update and request.only:
        raise InputError("--update records every case, so it cannot be combined with --only.")
    # Read even when updating: it supplies the settings, and a file that is no baseline must not be overwritten.
    stored = read_baseline(request.baseline) if exists else None
    rig, cohort = _settings(request, stored)
    if stored and not request.update:
        check_comparable(stored, request.baseline, rig, cohort)
    scenarios = list(SCENARIOS)
    if request.only:
        scenario, _, label = request.only.partition(":")
        scenarios = [check_choice("scenario", scenario, SCENARIOS)]
        if label:
            check_choice("subject of the baseline", label, [participant.label for participant in cohort])
            cohort = [participant for participant in cohort if participant.label == label]
    visits = [Visit(participant, request.controller, rig, scenarios) for participant in cohort]
    finished = run_all(run_visit, visits, "Subjects", progress, request.workers, request.scheduler)
    outcomes = [outcome for visit in finished for outcome in visit]
    verdict = Verdict(request, rig, outcomes, compare(stored, outcomes) if stored and not request.update else [])
    if request.update and verdict.passed:
        write_baseline(request.baseline, rig, request.controller, cohort, outcomes)
    return verdict
