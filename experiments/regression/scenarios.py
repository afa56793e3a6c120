"""The scenarios of `regress` and their metrics. For every metric, lower is better."""

from collections.abc import Sequence
from contextlib import closing
from dataclasses import dataclass

import numpy as np

from ...models import ElectrodeFault, Subject, Task, another_day
from ...models.tasks.library import hold
from ...models.tasks.task import in_sequence
from ..measures import delivered_share, during, tracking_rms_deg
from ..protocols import elbow_cycles as cycles
from ..protocols.bout import WORN, Bout, Env, open_env

# Raised whenever a scenario, a metric or the calibration session changes, since baselines depend on them. A new
# scenario or metric needs no new version: against an older baseline it is run, but not scored.
PROTOCOL_VERSION = 1
RIGS = ("remote", "worn")
SETTLING_S, SPAN_S = 5.0, 20.0
# The worn robot carries part of the load, and its drift shows only once the wearer is well tired.
WORN_LOAD_FACTOR = 1.5
# Drift is relative to the opening share of assist, but to no less than this, so that no help is not endless drift.
LEAST_SHARE = 0.1
SCORED_TRUTH = ("assist_torque", "muscle_torque", "arm_q", "intent")


@dataclass(frozen=True)
class Scenario:
    """Light curls open and close every scenario. `middle` is (seconds, kg) of curls between; 0 kg is rest."""

    period_s: float
    middle: tuple[tuple[float, float], ...]
    another_day: bool = False
    electrode_faults: tuple[ElectrodeFault, ...] = ()


SCENARIOS = {
    "slow": Scenario(5.0, ((190, 2.0),)),
    "fast": Scenario(1.0, ((120, 2.0),)),
    "recovery": Scenario(2.5, ((70, 4.0), (90, 0.0))),
    "load-change": Scenario(2.5, ((70, 4.0),)),
    "field": Scenario(2.5, ((150, 2.0),), another_day=True),
    # An electrode comes loose after the opening curls, and is pressed back on beside its place.
    "electrode": Scenario(
        2.5,
        ((12.5, 2.0),),
        electrode_faults=(
            ElectrodeFault("lift-off", "biceps_long", start_s=25, end_s=30),
            ElectrodeFault("shift", "biceps_long", start_s=30),
        ),
    ),
}


def _task(scenario: Scenario, rig: str) -> Task:
    curls, rest = cycles.curls(scenario.period_s), hold("rest", scenario.period_s)
    load_factor = WORN_LOAD_FACTOR if rig == "worn" else 1.0
    light = (SETTLING_S + SPAN_S, cycles.LOAD_KG)
    stages = [light, *scenario.middle, light]
    return in_sequence(
        "scenario",
        [(curls if kg else rest, round(s / scenario.period_s), kg * load_factor) for s, kg in stages],
    )


def rig_env(
    rig: str, subject: Subject, task: Task | None = None, faults: Sequence[ElectrodeFault] = ()
) -> closing[Env]:
    settings = {"task": task, "duration_s": task.duration_s, "electrode_faults": faults} if task else {}
    if rig == "remote":
        return cycles.remote_env(subject, **settings)
    return open_env(WORN, subject=subject, **settings)


def scenario_env(scenario: Scenario, rig: str, subject: Subject) -> closing[Env]:
    today = another_day(subject) if scenario.another_day else subject
    return rig_env(rig, today, _task(scenario, rig), scenario.electrode_faults)


def score(bout: Bout, scenario: Scenario) -> dict[str, float]:
    dt = bout.device.dt
    fresh, final = (
        during(bout, SETTLING_S, SETTLING_S + SPAN_S),
        during(bout, max(0.0, len(bout.time) * dt - SPAN_S)),
    )
    if bout.device.worn:
        early, late = delivered_share(bout, fresh), delivered_share(bout, final)
        return {
            "share_drift_pct": 100 * abs(late - early) / max(early, LEAST_SHARE),
            "wearer_share_points": 100 * (1 - early),
            "tracking_rms_deg": tracking_rms_deg(bout, during(bout, SETTLING_S), [cycles.ELBOW]),
        }
    robot, wearer = bout.signals["q"][:, 0], cycles.wearer_elbow(bout.signals)
    errors = cycles.peak_errors_deg(robot, wearer, dt, scenario.period_s)
    first, count = round(SETTLING_S / scenario.period_s), round(SPAN_S / scenario.period_s)
    at_first, at_last = errors[first : first + count], errors[-count:]
    return {
        "fresh_peak_error_deg": float(np.abs(at_first).mean()),
        "final_peak_error_deg": float(np.abs(at_last).mean()),
        # Fatigue is a bias. Averaging signed errors first shows a small one, which the cycles' scatter hides above.
        "peak_drift_deg": float(abs(at_last.mean() - at_first.mean())),
        "angle_rms_deg": float(np.degrees(np.sqrt(np.mean((robot - wearer) ** 2)))),
    }
