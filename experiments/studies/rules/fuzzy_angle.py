"""The elbow angle from EMG, by the printed Mamdani rules and by fitted ones."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ....controllers import Transparent
from ....controllers.rules import FuzzyAngle
from ....controllers.rules.elbow_angle import IEMG_WINDOW_S, RMS_WINDOW_S
from ....controllers.rules.mamdani import BANDS
from ....core.arrays import Array
from ....models import Subject, Task, another_day
from ....models.tasks.library import hold
from ....models.tasks.task import MAX_LOAD_KG
from ...protocols.bout import run_bout
from ...protocols.calibration import FIRST_SEED
from ...protocols.elbow_cycles import ELBOW, remote_env, wearer_elbow
from ...protocols.loads import load_for_effort
from ..study import Case, Measured, Study, Target
from .fuzzy_angle_plots import PUBLISHED_CORRELATION, draw

BICEPS = ("biceps_short", "biceps_long")
# Assumed. The source's elbow reached 170 deg, which is past the wearer's range.
CYCLES, PEAKS_DEG, PERIODS_S = 5, (110.0, 140.0), (3.0, 5.0)
HELD_DEG, MOVE_S, HOLD_S = (0, 70, 20, 140, 45, 110), 1.0, 2.0
MAXIMAL = hold("maximal effort", 1.5, elbow_flexion=90)
OVERLOAD, SHORT_WINDOWS_S = 1.1, (0.2, 0.05)


@dataclass(frozen=True)
class _Recorded:
    emg: Array
    angle: Array
    rate: float


def _record(subject: Subject, task: Task, seed: int, load_kg: float = 0.0) -> _Recorded:
    with remote_env(subject, task=task, duration_s=task.duration_s, load_kg=load_kg, emg_channels=BICEPS) as env:
        bout = run_bout(env, Transparent(), seed)
    # The first block is the silence that a reset gives.
    block = bout.signals["emg"].shape[1]
    return _Recorded(bout.emg[block:], np.repeat(wearer_elbow(bout.signals)[1:], block), bout.device.emg_rate)


def _cycles(seed: int) -> Task:
    rng = np.random.default_rng(seed)
    times = np.cumsum([0, *np.repeat(rng.uniform(*PERIODS_S, CYCLES) / 2, 2)])
    angles = np.zeros(len(times))
    angles[1::2] = np.radians(rng.uniform(*PEAKS_DEG, CYCLES))
    return Task.from_waypoints(times, {ELBOW: angles}, name="flexion cycles")


def _holds() -> Task:
    times = np.cumsum([0, *[HOLD_S, MOVE_S] * len(HELD_DEG)])[:-1]
    return Task.from_waypoints(times, {ELBOW: np.radians(np.repeat(HELD_DEG, 2))}, name="held angles")


def _maximal_emg(subject: Subject, seed: int) -> Array:
    return _record(subject, MAXIMAL, seed, min(load_for_effort(subject, OVERLOAD), MAX_LOAD_KG)).emg


def _correlation(estimate: Array, angle: Array) -> float:
    """Zero for an estimate that never changes."""
    return float(np.corrcoef(estimate, angle)[0, 1]) if np.ptp(estimate) > 1e-9 else 0.0


def _error_deg(estimate: Array, angle: Array) -> float:
    return float(np.degrees(np.sqrt(np.mean((estimate - angle) ** 2))))


def _estimators(subject: Subject, lesson: _Recorded, seed: int) -> Sequence[FuzzyAngle]:
    """Printed, fitted, and fitted on short windows."""
    printed, fitted, short = (
        FuzzyAngle(lesson.rate, len(BICEPS), mains_hz=subject.mains_hz, iemg_window_s=iemg_s, rms_window_s=rms_s)
        for iemg_s, rms_s in (*[(IEMG_WINDOW_S, RMS_WINDOW_S)] * 2, SHORT_WINDOWS_S)
    )
    printed.fit(lesson.emg)
    maximal = _maximal_emg(subject, seed)
    for estimator in (fitted, short):
        estimator.set_maximum(maximal)
        estimator.fit(lesson.emg, lesson.angle)
    return printed, fitted, short


def measure(case: Case) -> Measured:
    subject, later, first_seed = case.subject, another_day(case.subject), FIRST_SEED + case.seed
    lesson = _record(subject, _cycles(first_seed), first_seed)
    printed, fitted, short = _estimators(subject, lesson, first_seed)
    unseen, held = _record(subject, _cycles(case.seed), case.seed), _record(subject, _holds(), case.seed)
    by_printed, by_fitted, by_short = (one.estimate(unseen.emg) for one in (printed, fitted, short))
    while_held, next_day = fitted.estimate(held.emg), _record(later, _cycles(case.seed), case.seed + 1)
    stale = fitted.estimate(next_day.emg)
    fitted.set_maximum(_maximal_emg(later, first_seed + 1))
    every = round(0.04 * unseen.rate)
    flexing = np.gradient(unseen.angle[::every]).repeat(every)[: len(unseen.angle)] > 0
    metrics = {
        "fitted_correlation": _correlation(by_fitted, unseen.angle),
        "printed_correlation": _correlation(by_printed, unseen.angle),
        "short_windows_correlation": _correlation(by_short, unseen.angle),
        "held_angles_correlation": _correlation(while_held, held.angle),
        "fitted_error_deg": _error_deg(by_fitted, unseen.angle),
        "printed_error_deg": _error_deg(by_printed, unseen.angle),
        "flexion_error_deg": _error_deg(by_fitted[flexing], unseen.angle[flexing]),
        "extension_error_deg": _error_deg(by_fitted[~flexing], unseen.angle[~flexing]),
        "peak_shortfall_deg": float(np.degrees(unseen.angle.max() - by_fitted.max())),
        "another_day_error_deg": _error_deg(fitted.estimate(next_day.emg), next_day.angle),
        "another_day_old_maximum_error_deg": _error_deg(stale, next_day.angle),
    }
    traces = {
        name: np.column_stack([np.arange(len(series[0])) / unseen.rate, *np.degrees(series)])[::every]
        for name, series in (("cycles", [unseen.angle, by_fitted, by_printed]), ("held", [held.angle, while_held]))
    }
    return Measured(metrics, traces | {"rules": np.array([[*map(BANDS.index, row)] for row in fitted.rules], float)})


TARGETS = {
    "fitted_correlation": Target(low=0.71),
    "printed_correlation": Target(reference=f"{PUBLISHED_CORRELATION}, on the bout behind the rules"),
    "flexion_error_deg": Target(reference="less than in extension"),
    "peak_shortfall_deg": Target(reference="14"),
}

STUDY = Study(
    title="Elbow angle from fuzzy rules",
    method=(
        f"Nine Mamdani rules after Khougali read the biceps' integrated EMG over {IEMG_WINDOW_S:g} s and its RMS over "
        f"{RMS_WINDOW_S:g} s. Each subject, wearing no robot and holding nothing, gives a maximal effort and "
        f"{CYCLES} flexion cycles for calibration. The test is {CYCLES} other cycles; each has its own height and "
        "pace. The fitted rules are also tried with windows a fifth as long, on held angles, and on another day with "
        "the electrodes placed anew. Errors are RMS."
    ),
    measure=measure,
    targets=lambda cases: TARGETS,
    draw=draw,
)
