"""EMG saved by assist, against the transparent robot."""

import numpy as np

from ....controllers import Transparent
from ....core import JOINTS, Controller
from ....core.arrays import Array
from ....models.tasks.library import load_task
from ....models.tasks.task import extent
from ...measures import clean_emg, during, tracking_rms_deg
from ...protocols.bout import WORN, Bout, open_env, run_bout
from ...protocols.calibration import CalibrationSession
from ...report.charts import subject_dots
from ...report.figures import GREY, PALETTE, styled_figure
from ...report.page import Page
from ..study import Case, Measured, Result, Study, Target

PRIME_MOVERS = {
    "elbow-curl": ("biceps_short", "biceps_long"),
    "wrist-flexion": ("extensor_carpi_radialis", "extensor_carpi_ulnaris"),
    "drink": ("deltoid_anterior", "pectoralis_clavicular", "biceps_short", "biceps_long"),
}
RATES_PCT = (20, 45, 80)
LOAD_KG, SETTLING_S, BOUT_S = 1.0, 4.0, 25.0
# A bout is stable if the wearer finishes it and no joint ends it further off than this, in RMS.
STABLE_WITHIN_DEG, LATE_S = 15.0, 12.0


def _moving_joints(task: str) -> list[str]:
    low, high = extent(load_task(task))
    return [name for name, span in zip(JOINTS, high - low, strict=True) if span > 0]


def _rms(bout: Bout, task: str) -> Array:
    return np.asarray(clean_emg(bout, PRIME_MOVERS[task])[during(bout, SETTLING_S)].std(axis=(0, 1)))


def _stable(bout: Bout) -> bool:
    late = during(bout, BOUT_S - LATE_S)
    return not bout.gave_up and all(tracking_rms_deg(bout, late, [name]) < STABLE_WITHIN_DEG for name in JOINTS)


def _controllers(case: Case) -> dict[str, Controller]:
    """By the suffix of their metrics. A controller without an `assist` option, or with one given, runs once."""
    assert case.controller
    if case.controller.accepts("assist") and "assist" not in case.controller.options:
        made = {f"_{rate}": case.controller.make(assist=rate / 100) for rate in RATES_PCT}
    else:
        made = {"": case.controller.make()}
    with open_env(WORN, subject=case.participant.subject) as env:
        session = CalibrationSession(env)
        return {suffix: session.calibrate(controller) for suffix, controller in made.items()}


def measure(case: Case) -> Measured:
    controllers = _controllers(case)
    saved, error, stable = (np.zeros((len(controllers), len(PRIME_MOVERS))) for _ in range(3))
    unassisted_error = np.zeros(len(PRIME_MOVERS))
    for column, task in enumerate(PRIME_MOVERS):
        with open_env(WORN, subject=case.subject, task=task, load_kg=LOAD_KG, duration_s=BOUT_S) as env:
            alone = run_bout(env, Transparent(), case.seed)
            unassisted_error[column] = tracking_rms_deg(alone, during(alone, SETTLING_S), _moving_joints(task))
            for row, controller in enumerate(controllers.values()):
                bout = run_bout(env, controller, case.seed)
                saved[row, column] = 100 * np.mean(1 - _rms(bout, task) / _rms(alone, task))
                error[row, column] = tracking_rms_deg(bout, during(bout, SETTLING_S), _moving_joints(task))
                stable[row, column] = _stable(bout)
    metrics = {f"emg_reduction{suffix}_pct": float(row.mean()) for suffix, row in zip(controllers, saved, strict=True)}
    # The worse of 20% and 45%; 80% is judged on stability.
    metrics["tracking_rms_deg"] = float(error[:2].mean(axis=1).max())
    metrics["tracking_rms_transparent_deg"] = float(unassisted_error.mean())
    if len(controllers) > 1:
        metrics["tracking_rms_80_deg"] = float(error[-1].mean())
    metrics["stable_bouts_pct"] = float(100 * stable.mean())
    return Measured(metrics, {"saved": saved, "error": np.vstack([unassisted_error, error])})


def draw(page: Page, result: Result) -> None:
    saved, error = (result.stacked(key) for key in ("saved", "error"))
    levels = [f"{rate}%" for rate in RATES_PCT] if saved.shape[1] > 1 else ["assisted"]
    with styled_figure(5.6) as figure:
        grid = figure.subplots(2, len(PRIME_MOVERS), sharey="row")
        for column, task in enumerate(PRIME_MOVERS):
            subject_dots(grid[0, column], dict(zip(levels, saved[:, :, column].T, strict=True)))
            subject_dots(
                grid[1, column],
                dict(zip(["none", *levels], error[:, :, column].T, strict=True)),
                {"none": GREY},
            )
            grid[0, column].set_title(task)
            grid[1, column].set_xlabel("Assist")
        if len(levels) > 1:
            grid[0, 1].plot([0.36], [18.6], "<", color=PALETTE[1], label="published")
            grid[0, 1].legend(loc="upper left", frameon=True)
        grid[0, 0].set_ylabel("EMG saved in prime movers (%)")
        grid[1, 0].set_ylabel("Tracking error (deg RMS)")
        grid[1, 0].set_ylim(bottom=0)
    page.figure(
        figure,
        "EMG saved and tracking error for each task and assist rate",
        "A dot is a subject; a bar is the mean.",
    )


TARGETS = {
    "emg_reduction_20_pct": Target(15, 25, "18.6"),
    "emg_reduction_45_pct": Target(low=35),
    "tracking_rms_deg": Target(high=4),
    "stable_bouts_pct": Target(100, 100),
}

STUDY = Study(
    title="Power assist",
    method=(
        f"Each subject is calibrated, then does elbow curls, wrist flexion and drinking with {LOAD_KG:g} kg for "
        f"{BOUT_S:g} s: once with the transparent robot and once at each assist rate. The first {SETTLING_S:g} s are "
        "left out. Tracking error is that of the joints that the task moves. A bout is stable if the wearer finishes "
        f"it with every joint within {STABLE_WITHIN_DEG:g} deg RMS over the last {LATE_S:g} s."
    ),
    measure=measure,
    targets=lambda cases: TARGETS,
    draw=draw,
    controller="power-assist",
    conditions=("lab", "field"),
)
