"""Means over subjects, with confidence intervals."""

from collections.abc import Sequence
from dataclasses import asdict, dataclass
from typing import Any

import numpy as np
from scipy import stats

from ...core.arrays import Array
from ...core.errors import check_choice
from ...models.wearer import MODEL_VERSION
from .execution import Sweep
from .plan import Setting

FORMAT, VERSION = "exolimb-sweep-summary", 1
CONFIDENCE, HEADLINE_METRICS = 0.95, 6
COLUMNS = ("Setting", "n", "Mean", "95% CI", "vs first", "95% CI")


@dataclass(frozen=True)
class Estimate:
    """Student's interval for the mean. One subject gives none."""

    n: int
    mean: float
    sd: float | None = None
    low: float | None = None
    high: float | None = None

    def cells(self, sign: str = "") -> tuple[str, str]:
        def number(value: float | None) -> str:
            return f"{value:{sign}z.{4 if abs(value or 0) < 1e4 else 6}g}"

        return number(self.mean), "" if self.low is None else f"{number(self.low)} to {number(self.high)}"


def estimate(values: Array) -> Estimate | None:
    values = values[np.isfinite(values)]
    if (count := len(values)) < 2:
        return Estimate(1, float(values[0])) if count else None
    mean, sd = float(values.mean()), float(values.std(ddof=1))
    reach = float(stats.t.ppf((1 + CONFIDENCE) / 2, count - 1) * sd / np.sqrt(count))
    return Estimate(count, mean, sd, mean - reach, mean + reach)


@dataclass(frozen=True)
class Line:
    """One metric at one setting."""

    setting: Setting
    label: str
    values: Array
    """For each subject; NaN where there is none."""
    level: Estimate
    change: Estimate | None
    """From the first setting that has the metric, subject by subject."""

    def cells(self) -> tuple[str, ...]:
        return (
            self.label,
            str(self.level.n),
            *self.level.cells(),
            *(self.change.cells("+") if self.change else ("", "")),
        )


def lines(sweep: Sweep, metric: str) -> list[Line]:
    plan = sweep.plan
    grid = np.array([outcome.metrics.get(metric, np.nan) for outcome in sweep.outcomes]).reshape(-1, len(plan.cohort))
    found: list[Line] = []
    for setting, values in zip(plan.settings, np.where(np.isfinite(grid), grid, np.nan), strict=True):
        if level := estimate(values):
            change = estimate(values - found[0].values) if found else None
            found.append(Line(setting, plan.label(setting), values, level, change))
    return found


def headline_metrics(sweep: Sweep, chosen: Sequence[str] = ()) -> list[str]:
    """Those that were asked for. Otherwise the first few, or of many, the first few that have targets."""
    metrics = [name for name in sweep.metrics if lines(sweep, name)]
    if chosen and metrics:
        return [check_choice("metric", name, metrics) for name in dict.fromkeys(chosen)]
    if len(metrics) > HEADLINE_METRICS:
        targeted = sweep.plan.study.targets(sweep.plan.cases[: len(sweep.plan.cohort)])
        metrics = list(dict.fromkeys([*(name for name in targeted if name in metrics), *metrics]))
    return metrics[:HEADLINE_METRICS]


def failures(sweep: Sweep) -> list[tuple[Setting, str, str]]:
    """The setting, the subject and the error."""
    pairs = [(setting, who.label) for setting in sweep.plan.settings for who in sweep.plan.cohort]
    return [(*pair, outcome.error) for pair, outcome in zip(pairs, sweep.outcomes, strict=True) if outcome.error]


def tally(sweep: Sweep) -> str:
    def counted(things: Sequence[object], noun: str) -> str:
        return f"{len(things)} {noun}{'s' * (len(things) != 1)}"

    plan, reused = sweep.plan, sum(outcome.reused for outcome in sweep.outcomes)
    size = f"{counted(sweep.outcomes, 'case')}: {counted(plan.cohort, 'subject')} x {counted(plan.settings, 'setting')}"
    return f"{size}. {reused} reused from an earlier run, {len(failures(sweep))} failed."


def to_dict(sweep: Sweep) -> dict[str, Any]:
    def described(setting: Setting) -> dict[str, Any]:
        return {"controller": setting.name, "options": setting.options, "condition": setting.condition}

    return {
        "format": FORMAT,
        "version": VERSION,
        "experiment": sweep.plan.experiment,
        "model_version": MODEL_VERSION,
        "subjects": [who.label for who in sweep.plan.cohort],
        "cases": len(sweep.outcomes),
        "reused": sum(outcome.reused for outcome in sweep.outcomes),
        "confidence": CONFIDENCE,
        "summary": [
            {
                "metric": metric,
                **described(line.setting),
                **asdict(line.level),
                "change": line.change and asdict(line.change),
            }
            for metric in sweep.metrics
            for line in lines(sweep, metric)
        ],
        "failures": [{**described(setting), "subject": who, "error": error} for setting, who, error in failures(sweep)],
    }
