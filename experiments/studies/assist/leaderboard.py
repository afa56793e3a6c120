"""Every assist controller, and a user's own, on the same subjects and tasks."""

from collections.abc import Sequence
from contextlib import ExitStack

from ....core import Controller, ExolimbError
from ...protocols.bout import WORN, open_env
from ...protocols.calibration import CalibrationSession
from ..study import Case, Measured, Study, Target
from .leaderboard_bouts import (
    CONDITIONS,
    FAILING,
    LOAD_KG,
    SETTLING_S,
    STRENGTH_LOST,
    UnfinishedError,
    over_tasks,
    run_tasks,
    settings,
)
from .leaderboard_entries import REFERENCE, YOURS, Entry, entries
from .leaderboard_report import draw, table


def _calibrated(case: Case, listed: list[Entry]) -> tuple[list[tuple[Entry, Controller]], dict[str, str]]:
    """Those that are ready, and why the others are not. All learn from the same recordings."""
    ready = []
    notes: dict[str, str] = {}
    with open_env(WORN, subject=case.participant.subject) as env:
        session = CalibrationSession(env)
        for entry in listed:
            try:
                ready.append((entry, session.calibrate(entry.make())))
            except ExolimbError as error:
                notes |= {entry.key(condition): f"failed in calibration: {error}" for condition in CONDITIONS}
    return ready, notes


def measure(case: Case) -> Measured:
    ready, notes = _calibrated(case, entries(case.controller))
    metrics: dict[str, float] = {}
    for condition in CONDITIONS:
        with ExitStack() as stack:
            envs = {
                task: stack.enter_context(open_env(WORN, subject=case.subject, **settings(task, condition)))
                for task in FAILING
            }
            alone = None
            for entry, controller in ready:
                try:
                    found = run_tasks(envs, condition, controller, case.seed)
                except UnfinishedError as error:
                    notes[entry.key(condition)] = str(error)
                    continue
                alone = found if entry.name == REFERENCE else alone
                metrics |= {f"{entry.key(condition)}_{name}": value for name, value in over_tasks(found, alone).items()}
    return Measured(metrics | {"unfinished_rows": float(len(notes))}, notes=notes)


def targets(cases: Sequence[Case]) -> dict[str, Target]:
    """The others have no bounds. They are listed so that a sweep shows them first."""
    given, listed = cases[0].controller, entries(cases[0].controller)
    own = listed[-1] if listed[-1].name == YOURS else next(one for one in listed if given and one.name == given.source)
    shown = [f"{own.key(state)}_{name}" for state in CONDITIONS for name in ("effort_saved_pct", "tracking_rms_deg")]
    return dict.fromkeys(shown, Target()) | {"unfinished_rows": Target(0, 0)}


STUDY = Study(
    title="Leaderboard",
    method=(
        "Every controller is calibrated on the same recordings of each subject, who then does elbow curls, wrist "
        f"flexion and drinking with {LOAD_KG:g} kg on seven joints. They do so fresh, fatigued ({STRENGTH_LOST:.0%} of "
        f"strength lost), and fresh with a faulty electrode: that of one prime mover lifts off after {SETTLING_S:g} s. "
        "Figures are means over the tasks from then on. Effort is that of all the muscles, against the transparent "
        "robot in the same condition. Tracking and jerk cover all seven joints; less jerk is smoother."
    ),
    measure=measure,
    targets=targets,
    draw=draw,
    controller="power-assist",
    conditions=("lab", "field"),
    subjects=4,
    table=table,
)
