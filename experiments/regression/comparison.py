"""Decides, subject by subject, whether a metric got worse."""

import warnings
from collections.abc import Collection, Sequence
from dataclasses import dataclass

import numpy as np
from scipy import stats

from ...core.arrays import Array
from ...core.errors import InputError
from .baseline import Baseline
from .cases import Outcome

# In the metric's own unit: degrees, percent or percentage points.
MARGIN, SINGLE_SUBJECT_MARGIN, SIGNIFICANCE = 1.0, 5.0, 0.05
RULE = (
    f"A metric regresses if its mean over subjects is worse by more than {MARGIN:g} (in its unit) and a one-sided "
    f"paired t-test gives p < {SIGNIFICANCE:g}, or if one subject alone is worse by "
    f"more than {SINGLE_SUBJECT_MARGIN:g}."
)


@dataclass(frozen=True)
class Comparison:
    scenario: str
    metric: str
    subjects: tuple[str, ...]
    before: Array
    now: Array

    @property
    def change(self) -> Array:
        return self.now - self.before

    @property
    def worst_subject(self) -> str:
        return self.subjects[int(np.argmax(self.change))]

    @property
    def p_value(self) -> float | None:
        """None for a single subject, who is judged by the margin alone."""
        count, mean = len(self.subjects), self.change.mean()
        if count < 2:
            return None
        error = max(self.change.std(ddof=1) / np.sqrt(count), 1e-12)
        return float(stats.t.sf(mean / error, count - 1))

    @property
    def regressed(self) -> bool:
        consistent = self.p_value is None or self.p_value < SIGNIFICANCE
        return bool((self.change.mean() > MARGIN and consistent) or self.change.max() > SINGLE_SUBJECT_MARGIN)

    def describe(self) -> str:
        chance = "" if self.p_value is None else f", p = {self.p_value:.2g}"
        return (
            f"{self.scenario}: {self.metric} went from {self.before.mean():.2f} to {self.now.mean():.2f} "
            f"({self.change.mean():+.2f}{chance}); worst for subject {self.worst_subject} ({self.change.max():+.2f})."
        )


def _scored(scenario: str, baseline: Baseline, metrics: Collection[str]) -> Collection[str]:
    """Leaves out metrics that are newer than the baseline. One that holds none of them is damaged, not old."""
    known = [metric for metric in metrics if any(metric in case for case in baseline.cases[scenario].values())]
    for metric in metrics:
        if known and metric not in known:
            message = f"The baseline has no metric {metric!r}, so it was not scored. Add it with --update."
            warnings.warn(message, stacklevel=3)
    return known or metrics


def compare(baseline: Baseline, outcomes: Sequence[Outcome]) -> list[Comparison]:
    comparisons = []
    for scenario in dict.fromkeys(outcome.scenario for outcome in outcomes):
        if scenario not in baseline.cases:
            message = f"The baseline has no scenario {scenario!r}, so it was not scored. Add it with --update."
            warnings.warn(message, stacklevel=2)
            continue
        finished = [outcome for outcome in outcomes if outcome.scenario == scenario and outcome.error is None]
        subjects = tuple(outcome.subject for outcome in finished)
        for metric in _scored(scenario, baseline, finished[0].metrics if finished else ()):
            try:
                before = np.array([baseline.cases[scenario][subject][metric] for subject in subjects])
            except KeyError as missing:
                raise InputError(
                    f"The baseline has no {missing} for {scenario}. Record it again with --update."
                ) from None
            comparisons.append(
                Comparison(scenario, metric, subjects, before, np.array([o.metrics[metric] for o in finished]))
            )
    return comparisons
