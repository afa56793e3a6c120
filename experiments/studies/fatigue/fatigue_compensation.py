"""Study 2 of Lalitharatne (2014), then the same on another day, then worn."""

from collections.abc import Mapping

import numpy as np

from ....controllers import Transparent
from ....core import Controller
from ....core.arrays import Array
from ....models import Subject, another_day
from ...cohort import Recipe
from ...measures import delivered_share, during
from ...protocols import elbow_cycles as cycles
from ...protocols import worn_bout
from ...protocols.bout import WORN, Bout, open_env, run_bout
from ...protocols.calibration import CalibrationSession
from ...protocols.playback import robot_angle
from ..study import Case, Measured, Study, Target
from .fatigue_compensation_plots import draw

RECIPES = {"none": Recipe("power-assist"), "fuzzy": Recipe("fuzzy"), "tracker": Recipe("tracker")}
# The published figure is that of two cycles, and so are the headline ones. The others use longer spans.
PUBLISHED_CYCLES, FRESH_S, LAST_S = 2, 15.0, 30.0
SCALED_EMG = 0.7


def _record(subject: Subject, period_s: float, seed: int) -> Bout:
    with cycles.remote_env(subject, task=cycles.curls(period_s), duration_s=cycles.LONGEST_BOUT_S) as env:
        return run_bout(env, Transparent(), seed, until=cycles.exhausted_after_a_cycle(period_s), kept_truth=())


def _emg_following(bout: Bout, subject: Subject, controller: Controller, period_s: float) -> float:
    """The share of a cut in EMG that shows in the robot's peaks: 1 if it follows EMG, 0 if it copies the person."""
    steps, peaks = during(bout, 0, period_s + FRESH_S), []
    for scale in (1.0, SCALED_EMG):
        angle = robot_angle(bout, subject, controller, steps, scale)
        peaks.append(cycles.peak_errors_deg(angle, np.zeros(len(angle)), bout.device.dt, period_s)[1:].mean())
    return float((1 - peaks[1] / peaks[0]) / (1 - SCALED_EMG))


def _remote(case: Case, recipes: Mapping[str, Recipe]) -> Measured:
    with cycles.remote_env(case.subject) as env:
        session = CalibrationSession(env)
        controllers = {name: session.calibrate(recipe.make()) for name, recipe in recipes.items()}
    metrics: dict[str, float] = {}
    traces: dict[str, Array] = {}
    for day, subject in (("", case.subject), ("field_", another_day(case.subject))):
        for pace, period_s in cycles.PERIODS_S.items():
            bout = _record(subject, period_s, case.seed)
            wearer = cycles.wearer_elbow(bout.signals)
            for name, controller in controllers.items():
                key, robot = f"{day}{pace}_{name}", robot_angle(bout, subject, controller)
                errors = cycles.peak_errors_deg(robot, wearer, bout.device.dt, period_s)
                last, fresh = errors[-round(LAST_S / period_s) :], errors[1 : 1 + round(FRESH_S / period_s)]
                metrics[f"{key}_deg"] = float(np.abs(errors[-PUBLISHED_CYCLES:]).mean())
                metrics[f"{key}_last_30s_deg"] = float(np.abs(last).mean())
                metrics[f"{key}_overshoot_deg"] = float(last.mean())
                metrics[f"{key}_fresh_deg"] = float(np.abs(fresh).mean())
                traces[f"{key}_errors"] = errors
                if not day:
                    tail = slice(-round(PUBLISHED_CYCLES * period_s / bout.device.dt), None)
                    traces[f"{key}_angle"], traces[f"{pace}_wearer_angle"] = (
                        robot[tail].copy(),
                        wearer[tail].copy(),
                    )
                if not day and pace == "slow":
                    metrics[f"{name}_emg_following"] = _emg_following(bout, subject, controller, period_s)
    for pace in cycles.PERIODS_S:
        for name in list(recipes)[1:]:
            metrics[f"{pace}_{name}_fresh_cost_deg"] = (
                metrics[f"{pace}_{name}_fresh_deg"] - metrics[f"{pace}_none_fresh_deg"]
            )
    return Measured(metrics, traces)


def _worn(case: Case, recipes: Mapping[str, Recipe]) -> Measured:
    metrics: dict[str, float] = {}
    traces: dict[str, Array] = {}
    with (
        open_env(WORN, subject=case.subject) as usual,
        worn_bout.worn_bout_env(case.subject) as env,
    ):
        session = CalibrationSession(usual)
        for name, recipe in recipes.items():
            if recipe.accepts("assist"):
                bout = run_bout(env, session.calibrate(recipe.make(assist=worn_bout.ASSIST)), case.seed)
                shares = np.array([delivered_share(bout, during(bout, *span)) for span in worn_bout.PHASES.values()])
                off_pct = traces[f"worn_{name}"] = 100 * (shares / worn_bout.ASSIST - 1)
                metrics[f"worn_{name}_share_error_pct"] = float(np.abs(off_pct).max())
                metrics[f"worn_{name}_load_step_pct"] = float(off_pct[1] - off_pct[0])
    return Measured(metrics, traces)


def measure(case: Case) -> Measured:
    assert case.controller
    own = {} if case.controller in RECIPES.values() else {"own": case.controller}
    remote, worn = _remote(case, RECIPES | own), _worn(case, RECIPES | own)
    return Measured(remote.metrics | worn.metrics, remote.traces | worn.traces)


TARGETS = {
    "slow_none_deg": Target(low=15, reference="29.7"),
    "slow_fuzzy_deg": Target(high=8, reference="5.0"),
    "slow_tracker_deg": Target(high=5.0),
    "fast_none_deg": Target(low=12, reference="21.7"),
    "fast_fuzzy_deg": Target(high=10, reference="6.7"),
    "fast_tracker_deg": Target(high=6.7),
    **{f"{pace}_none_overshoot_deg": Target(low=0) for pace in cycles.PERIODS_S},
    **{f"{pace}_{name}_fresh_cost_deg": Target(high=1) for pace in cycles.PERIODS_S for name in ("fuzzy", "tracker")},
    "tracker_emg_following": Target(0.8, 1.2),
    **{f"field_{pace}_{name}_deg": Target() for pace in cycles.PERIODS_S for name in RECIPES},
    **{f"{pace}_own_deg": Target() for pace in cycles.PERIODS_S},
    **{f"worn_{name}_share_error_pct": Target() for name in ("none", "fuzzy", "own")},
    "worn_tracker_share_error_pct": Target(high=10),
    "worn_tracker_load_step_pct": Target(-5, 5),
}

STUDY = Study(
    title="Fatigue compensation",
    method=(
        "After calibration the subject curls 2 kg to 70 deg until exhausted, slowly (5 s a cycle) and fast (1 s). The "
        "same recording then drives a remote robot elbow through each controller. The error is the distance between "
        "the robot's and the person's peak angle over the last two cycles. Field repeats this on another day, without "
        "a new calibration. The worn bout has all seven joints at 30% assist, with a step in load, work and rest."
    ),
    measure=measure,
    targets=lambda cases: TARGETS,
    draw=draw,
    subjects=12,
    controller="tracker",
)
