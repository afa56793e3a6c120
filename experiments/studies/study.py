"""What an experiment is made of, and its result."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np

from ...core.arrays import Array
from ...models import Subject, another_day
from ...models.wearer import MODEL_VERSION
from ..cohort import Participant, Recipe
from ..report.page import Page

FORMAT, VERSION = "exolimb-result", 1
LONG_TABLE = 20


@dataclass(frozen=True)
class RigChoice:
    file: str
    home: bool


@dataclass(frozen=True)
class Case:
    participant: Participant
    controller: Recipe | None
    condition: str
    rig: RigChoice | None = None

    @property
    def seed(self) -> int:
        return self.participant.seed

    @property
    def subject(self) -> Subject:
        return another_day(self.participant.subject) if self.condition == "field" else self.participant.subject


@dataclass(frozen=True)
class Measured:
    metrics: dict[str, float]
    traces: dict[str, Array] = field(default_factory=dict)
    notes: dict[str, str] = field(default_factory=dict)
    """Why some metrics are missing."""


class Table(NamedTuple):
    columns: Sequence[str]
    rows: Sequence[Sequence[str]]
    footnotes: Sequence[str] = ()


@dataclass(frozen=True)
class Target:
    low: float = -math.inf
    high: float = math.inf
    reference: str = ""
    """The published or real figure."""
    statistic: str = "mean"
    calibrated: bool = False
    """The model was tuned to this figure, so meeting it validates nothing."""

    def __str__(self) -> str:
        if self.low == self.high:
            return f"{self.low:g}"
        if math.isfinite(self.low) and math.isfinite(self.high):
            return f"{self.low:g} to {self.high:g}"
        if math.isfinite(self.low):
            return f"at least {self.low:g}"
        return f"at most {self.high:g}" if math.isfinite(self.high) else ""


@dataclass(frozen=True)
class Study:
    title: str
    method: str
    measure: Callable[[Case], Measured]
    targets: Callable[[Sequence[Case]], Mapping[str, Target]]
    draw: Callable[[Page, "Result"], None]
    controller: str | None = None
    """The default, where `--controller` applies."""
    conditions: tuple[str, ...] = ("lab",)
    across_subjects: Callable[[Sequence[Measured]], dict[str, float]] | None = None
    subjects: int = 8
    """How many, unless the user says."""
    real_time: bool = False
    """Subjects then run one at a time, so that they do not disturb each other's timing."""
    table: Callable[["Result"], Table] | None = None
    """Shown in place of the usual table, which has a row for each metric."""


@dataclass(frozen=True)
class Row:
    name: str
    spread: dict[str, float]
    target: Target

    @property
    def value(self) -> float:
        return self.spread[self.target.statistic]

    @property
    def passed(self) -> bool | None:
        return self.target.low <= self.value <= self.target.high if str(self.target) else None

    def cells(self) -> tuple[str, str, str, str, str]:
        def number(value: float) -> str:
            return f"{value:.2f}" if abs(value) < 10 else f"{value:.1f}"

        value = number(self.value) + ("" if self.target.statistic == "mean" else f" ({self.target.statistic})")
        extremes = f"{number(self.spread['min'])} to {number(self.spread['max'])}" if "sd" in self.spread else ""
        reference = (
            f"{self.target.reference} (calibration)".strip() if self.target.calibrated else self.target.reference
        )
        return self.name, value, extremes, str(self.target), reference


COLUMNS = ("Metric", "Ours", "Range over subjects", "Target", "Published or real", "Check")


@dataclass(frozen=True)
class Result:
    name: str
    study: Study
    cases: Sequence[Case]
    measured: Sequence[Measured]

    def values(self, metric: str) -> Array:
        """Of the subjects who have this metric."""
        return np.array([one.metrics[metric] for one in self.measured if metric in one.metrics])

    def stacked(self, trace: str) -> Array:
        """With a first axis of subjects."""
        return np.array([one.traces[trace] for one in self.measured])

    @property
    def rows(self) -> list[Row]:
        targets, spreads = self.study.targets(self.cases), {}
        for name in dict.fromkeys(name for one in self.measured for name in one.metrics):
            values = self.values(name)
            spreads[name] = {key: float(getattr(np, key)(values)) for key in ("mean", "median", "min", "max")}
            if len(values) > 1:
                spreads[name]["sd"] = float(np.std(values, ddof=1))
        if self.study.across_subjects:
            spreads |= {name: {"mean": value} for name, value in self.study.across_subjects(self.measured).items()}
        return [Row(name, spread, targets.get(name, Target())) for name, spread in spreads.items()]

    @property
    def headline_rows(self) -> list[Row]:
        """Of a long table, only the rows that the study lists among its targets."""
        listed, rows = self.study.targets(self.cases), {row.name: row for row in self.rows}
        return [rows[name] for name in listed if name in rows] if len(rows) > LONG_TABLE else list(rows.values())

    @property
    def passed(self) -> bool:
        return all(row.passed is not False for row in self.rows)

    def to_dict(self) -> dict[str, Any]:
        controller = self.cases[0].controller
        notes = {case.participant.label: one.notes for case, one in zip(self.cases, self.measured, strict=True)}
        return {
            "format": FORMAT,
            "version": VERSION,
            "experiment": self.name,
            "model_version": MODEL_VERSION,
            "backend": rig.file if (rig := self.cases[0].rig) else "sim",
            "condition": self.cases[0].condition,
            "controller": controller and {"name": controller.label, "options": dict(controller.options)},
            "passed": self.passed,
            "metrics": {row.name: row.spread["mean"] for row in self.rows},
            "spread": {row.name: row.spread for row in self.rows},
            "checks": {
                row.name: {"target": str(row.target), "statistic": row.target.statistic, "passed": row.passed}
                for row in self.rows
                if row.passed is not None
            },
            "subjects": {
                case.participant.label: one.metrics for case, one in zip(self.cases, self.measured, strict=True)
            },
            **({"notes": notes} if any(notes.values()) else {}),
        }
