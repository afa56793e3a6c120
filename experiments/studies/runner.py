"""Runs an experiment over a cohort and writes its report."""

import importlib
import json
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from ...core.errors import InputError, check_choice
from ...core.files import write_atomically
from ..cohort import Participant, recipe_for
from ..report.page import Check, Page
from ..running.runner import Progress, no_progress, run_all
from . import STUDIES
from .study import COLUMNS, Case, Result, RigChoice, Study

# The experiments that have a form without ground truth, and its module.
ON_A_RIG = {"power-assist": "assist.assist_on_rig"}


def find_study(name: str, on_rig: bool = False) -> Study:
    module = STUDIES[check_choice("experiment", name, STUDIES)][0]
    if on_rig and name not in ON_A_RIG:
        raise InputError(f"{name} needs the simulator. On a rig, run {', '.join(ON_A_RIG)}, or use `exolimb drive`.")
    study: Study = importlib.import_module(f"{__package__}.{ON_A_RIG[name] if on_rig else module}").STUDY
    return study


def check_request(name: str, study: Study, conditions: Sequence[str], controlled: bool, scheduler: str | None) -> None:
    """`controlled` is whether a controller or an option was given."""
    for condition in conditions:
        check_choice(f"condition for {name}:", condition, study.conditions)
    if study.controller is None and controlled:
        raise InputError(f"{name} has no controller to choose, so it takes no --controller or --option.")
    if study.real_time and scheduler is not None:
        raise InputError(f"{name} runs in real time on this machine, so it takes no --scheduler.")


def run_study(
    name: str,
    cohort: Sequence[Participant],
    *,
    controller: str | None = None,
    options: Mapping[str, Any] | None = None,
    condition: str = "lab",
    workers: int | None = None,
    scheduler: str | None = None,
    progress: Progress = no_progress,
    rig: RigChoice | None = None,
) -> Result:
    study = find_study(name, rig is not None)
    if rig and scheduler is not None:
        raise InputError("A rig is driven from this machine, so --backend takes no --scheduler.")
    check_request(name, study, [condition], bool(controller or options), scheduler)
    recipe = recipe_for(controller or study.controller, options) if study.controller else None
    cases = [Case(participant, recipe, condition, rig) for participant in cohort]
    measured = run_all(study.measure, cases, "Subjects", progress, 1 if study.real_time else workers, scheduler)
    return Result(name, study, cases, measured)


def write_result(result: Result, folder: Path) -> Path:
    write_atomically(folder / f"{result.name}.json", json.dumps(result.to_dict(), indent=2) + "\n")
    first = result.cases[0]
    page = Page(result.study.title, STUDIES[result.name][1])
    page.paragraph(result.study.method)
    labels = ", ".join(case.participant.label for case in result.cases)
    controller = f" Controller: {first.controller.label}." if first.controller and not result.study.table else ""
    condition = f" Condition: {first.condition}." if len(result.study.conditions) > 1 else ""
    who = f"Rig: {first.rig.file}" if first.rig else f"Subjects: {labels}"
    page.paragraph(f"{who}.{controller}{condition}")
    result.study.draw(page, result)
    page.heading("Figures")
    if result.study.table:
        own = result.study.table(result)
        page.table(own.columns, own.rows)
        page.bullets(own.footnotes)
    else:
        headline = result.headline_rows
        page.table(COLUMNS, [(*row.cells(), "" if row.passed is None else Check(row.passed)) for row in headline])
        if others := [row.cells()[:3] for row in result.rows if row not in headline]:
            page.heading("Other figures")
            page.table(COLUMNS[:3], others)
    return page.write(folder / f"{result.name}.html")
