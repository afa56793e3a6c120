"""Sliding-mode tracking on pneumatic muscles, with and without the disturbance observer."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any

import numpy as np

from ....controllers.motion import SlidingMode
from ....controllers.motion.exercise import Exercise
from ....core import JOINTS, InputError
from ....core.arrays import Array
from ....models import Task
from ....models.tasks.library import hold
from ....sim.fittings.actuators import PneumaticMuscles
from ....sim.fittings.bench import Loaded
from ....sim.fittings.fitted import Fitted
from ....sim.simulator import Simulator
from ...protocols.elbow_cycles import ELBOW
from ...report.charts import subject_dots
from ...report.figures import BLUE, VERMILION, styled_figure
from ...report.page import Page
from ..study import Case, Measured, Result, Study, Target
from .rigs import DT, run_on, simulator

Spans = Mapping[str, Sequence[float]]
PERIOD_S, BOUT_S, SETTLING_S, DISTURBANCE_NM = 10.0, 30.0, 10.0, 1.0
ON_THE_ELBOW = {ELBOW: (50, 70)}
ON_SEVEN = dict(zip(JOINTS, [(10, 30), (30, 10), (-10, 10), (50, 70), (20, 0), (-10, 10), (5, -15)], strict=True))
# The source's gentlest push, at about the grip; and the error within which a step or a push is over.
PUSH_NM, PUSH_S, SHORT_BOUT_S, SETTLED_DEG = 10 * 0.34, (1.0, 3.0), 6.0, 0.5
VARIANTS: dict[str, dict[str, Any]] = {"observer": {}, "baseline": {"observer_per_s": 0.0}}
TRACKING = {"disturbed": "Bench, 1 N m", "unloaded": "Bench, unloaded", "worn": "Worn elbow", "seven": "Seven joints"}


def _track(case: Case, rig: Simulator | Fitted, duration_s: float, **options: Any) -> Array:
    """The error in degrees, steps x joints."""
    assert case.controller
    controller = case.controller.make(**options)
    if not isinstance(controller, SlidingMode):
        raise InputError("This experiment takes the sliding-mode controller, or a subclass of it.")
    bout, reference = run_on(PneumaticMuscles(rig), controller, case.seed, duration_s, lambda: controller.reference)
    return np.asarray(np.degrees(bout.signals["q"] - reference))


def _bench(case: Case, torque_nm: Callable[[float], float] = lambda time_s: 0.0) -> Fitted:
    return Loaded(simulator(case.subject, hold("bench", elbow_flexion=50), wearer="absent"), torque_nm)


def _worn(case: Case, spans: Spans) -> Simulator:
    """The wearer knows the exercise, and goes along with it."""
    times, exercise = np.linspace(0, PERIOD_S, 41), Exercise(spans, PERIOD_S, 0)
    exercise.begin(tuple(spans), np.radians([span[0] for span in spans.values()]))
    angles = np.array([exercise.at(time)[0] for time in times]).T
    task = Task.from_samples(times, dict(zip(spans, angles, strict=True)), repeat=True)
    return simulator(case.subject, task, joints=tuple(spans))


def _errors(case: Case, variant: dict[str, Any]) -> dict[str, Array]:
    def swing(rig: Simulator | Fitted, spans: Spans = ON_THE_ELBOW) -> Array:
        return _track(case, rig, BOUT_S, spans_deg=spans, period_s=PERIOD_S, **variant)

    def keep(rig: Fitted, angle_deg: float) -> Array:
        return _track(case, rig, SHORT_BOUT_S, spans_deg={ELBOW: (angle_deg,) * 2}, approach_s=0, **variant)

    return {
        "disturbed": swing(_bench(case, lambda time_s: -DISTURBANCE_NM * np.cos(2 * np.pi * time_s / PERIOD_S))),
        "unloaded": swing(_bench(case)),
        "worn": swing(_worn(case, ON_THE_ELBOW)),
        "seven": swing(_worn(case, ON_SEVEN), ON_SEVEN),
        "step": keep(_bench(case), 60),
        "push": keep(_bench(case, lambda time_s: -PUSH_NM * (PUSH_S[0] <= time_s < PUSH_S[1])), 50),
    }


def _settling_s(error: Array) -> float:
    return float(np.flatnonzero(np.abs(error) > SETTLED_DEG).max(initial=0) * DT)


def measure(case: Case) -> Measured:
    errors = {name: _errors(case, variant) for name, variant in VARIANTS.items()}
    metrics = {}
    for test in TRACKING:
        means = {name: float(np.abs(one[test][round(SETTLING_S / DT) :]).mean()) for name, one in errors.items()}
        metrics[f"{test}_error_ratio"] = means["observer"] / means["baseline"]
        metrics |= {f"{test}_{name}_deg": mean for name, mean in means.items()}
    for name, one in errors.items():
        metrics[f"step_{name}_s"] = _settling_s(one["step"])
        metrics[f"push_peak_{name}_deg"] = float(np.abs(one["push"]).max())
        metrics[f"push_recovery_{name}_s"] = _settling_s(one["push"][round(PUSH_S[0] / DT) : round(PUSH_S[1] / DT)])
    return Measured(metrics, {f"{test}_{name}": error for name, one in errors.items() for test, error in one.items()})


def draw(page: Page, result: Result) -> None:
    traces, colours = result.measured[0].traces, {"observer": BLUE, "baseline": VERMILION}
    titles = TRACKING | {"step": "Step of 10 deg", "push": "Push for 2 s"}
    with styled_figure(5.4) as figure:
        grid = figure.subplots(2, 3)
        for axes, (test, title) in zip(grid.flat, titles.items(), strict=True):
            for name in reversed(VARIANTS):
                error = traces[f"{test}_{name}"]
                axes.plot(np.arange(len(error)) * DT, error, color=colours[name], linewidth=1)[0].set_label(name)
            axes.set(title=title, xlabel="Time (s)", ylabel="Error (deg)")
        grid[1, 1].legend()
    page.figure(figure, "Tracking error over time in six tests", "The first subject. A line is a joint.")
    with styled_figure(2.8) as figure:
        for axes, (test, title) in zip(figure.subplots(1, len(TRACKING), sharey=True), TRACKING.items(), strict=True):
            subject_dots(axes, {name: result.values(f"{test}_{name}_deg") for name in VARIANTS}, colours)
            axes.set_title(title)
        figure.axes[0].set(ylabel="Mean absolute error (deg)", ylim=(0, None))
    page.figure(figure, "Mean error with and without the observer", "A dot is a subject; a bar is the mean.")


TARGETS = {
    "disturbed_error_ratio": Target(high=0.5, statistic="max"),
    "unloaded_error_ratio": Target(reference="0.44"),
    "unloaded_observer_deg": Target(reference="0.20"),
    "unloaded_baseline_deg": Target(reference="0.44"),
    "worn_error_ratio": Target(reference="0.43"),
    "worn_observer_deg": Target(reference="0.31"),
    "worn_baseline_deg": Target(reference="0.72"),
    "step_observer_s": Target(reference="1"),
    "step_baseline_s": Target(reference="1.5"),
    "push_recovery_observer_s": Target(reference="1.53"),
    "push_recovery_baseline_s": Target(reference="2.39"),
}

STUDY = Study(
    title="Sliding mode with a disturbance observer",
    method=(
        "An adaptation of an ankle platform's controller (Ai et al. 2018) to the arm, on antagonistic pneumatic "
        f"muscles. Joints swing through 20 deg every {PERIOD_S:g} s for {BOUT_S:g} s, and the first {SETTLING_S:g} s "
        "are left out: the elbow on a bench with a sinusoidal disturbance and without, then worn, then all seven "
        f"joints worn. The wearer goes along with the exercise. A step or a push is over within {SETTLED_DEG:g} deg; "
        "a recovery of 2 s means none while the push lasts. The baseline has the same gains, and no observer."
    ),
    measure=measure,
    targets=lambda cases: TARGETS,
    draw=draw,
    controller="sliding-mode",
    subjects=5,
)
