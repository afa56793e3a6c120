"""Runs one subject through the scenarios. A failure costs only its own case."""

import contextlib
import copy
from collections.abc import Sequence
from dataclasses import dataclass, field

from ...core.errors import describe
from ..cohort import Participant, Recipe
from ..protocols.bout import run_bout
from ..protocols.calibration import CalibrationSession
from .scenarios import SCENARIOS, SCORED_TRUTH, rig_env, scenario_env, score


@dataclass(frozen=True)
class Visit:
    participant: Participant
    controller: Recipe
    rig: str
    scenarios: Sequence[str]


@dataclass(frozen=True)
class Outcome:
    scenario: str
    subject: str
    metrics: dict[str, float] = field(default_factory=dict)
    error: str | None = None


def run_visit(visit: Visit) -> list[Outcome]:
    label, subject = visit.participant.label, visit.participant.subject
    try:
        with rig_env(visit.rig, subject) as env:
            calibrated = CalibrationSession(env).calibrate(visit.controller.make())
    except Exception as error:
        return [Outcome(name, label, error=f"Calibration failed. {describe(error)}") for name in visit.scenarios]
    outcomes = []
    for name in visit.scenarios:
        # A copy keeps each case independent of those before it, even where reset() forgets too little.
        controller = calibrated
        with contextlib.suppress(Exception):
            controller = copy.deepcopy(calibrated)
        try:
            with scenario_env(SCENARIOS[name], visit.rig, subject) as env:
                bout = run_bout(env, controller, visit.participant.seed, kept_truth=SCORED_TRUTH)
            if bout.gave_up:
                outcomes.append(Outcome(name, label, error=f"The wearer gave up after {bout.time[-1]:.0f} s."))
            else:
                outcomes.append(Outcome(name, label, score(bout, SCENARIOS[name])))
        except Exception as error:
            outcomes.append(Outcome(name, label, error=describe(error)))
    return outcomes
