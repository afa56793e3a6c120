"""Runs an experiment over a cohort and writes its report."""

import importlib
import json
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from ...core.errors import InputError, check_choice
from ...core.files import write_atomically
from ..cohort import Participant, Progress, no_progress, recipe_for, run_all
from ..report.page import Check, Page
from . import STUDIES
from .study import COLUMNS, Case, Result, Study


def run_study(
    name: str,
    cohort: Sequence[Participant],
    *,
    controller: str | None = None,
    options: Mapping[str, Any] | None = None,
    condition: str = "lab",
    workers: int | None = None,
    progress: Progress = no_progress,
) -> Result:
    study: Study = importlib.import_module(
        f"{__package__}.{STUDIES[check_choice('experiment', name, STUDIES)][0]}"
    ).STUDY
    check_choice(f"condition for {name}:", condition, study.conditions)
    if study.controller is None and (controller or options):
        raise InputError(f"{name} measures the wearer alone, so it takes no --controller or --option.")
    recipe = recipe_for(controller or study.controller, options) if study.controller else None
    cases = [Case(participant, recipe, condition) for participant in cohort]
    return Result(name, study, cases, run_all(study.measure, cases, "Subjects", progress, workers))


def write_result(result: Result, folder: Path) -> Path:
    write_atomically(folder / f"{result.name}.json", json.dumps(result.to_dict(), indent=2) + "\n")
    first = result.cases[0]
    page = Page(result.study.title, STUDIES[result.name][1])
    page.paragraph(result.study.method)
    labels = ", ".join(case.participant.label for case in result.cases)
    controller = f" Controller: {first.controller.label}." if first.controller else ""
    condition = f" Condition: {first.condition}." if len(result.study.conditions) > 1 else ""
    page.paragraph(f"Subjects: {labels}.{controller}{condition}")
    result.study.draw(page, result)
    page.heading("Figures")
    headline = result.headline_rows
    page.table(COLUMNS, [(*row.cells(), "" if row.passed is None else Check(row.passed)) for row in headline])
    if others := [row.cells()[:3] for row in result.rows if row not in headline]:
        page.heading("Other figures")
        page.table(COLUMNS[:3], others)
    return page.write(folder / f"{result.name}.html")
