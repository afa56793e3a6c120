"""Whether biceps EMG switches a shape-memory elbow in time, beside the person and worn, fresh and tired."""

import numpy as np

from ....controllers.motion import GatedReference
from ....core import JOINTS, ExolimbError
from ....core.arrays import Array
from ....models import MUSCLE_NAMES, Subject, Task
from ....models.tasks.library import hold
from ....models.tasks.task import in_sequence
from ....sim.fittings.actuators import ShapeMemoryWire
from ...measures import during
from ...protocols.calibration import FIRST_SEED
from ...protocols.elbow_cycles import ELBOW
from ...protocols.loads import load_for_effort
from ..study import Case, Measured, Study, Target
from .efforts import OFF_WITHIN_S, ON_WITHIN_S, REST_S, efforts, lift, switchings
from .rigs import BICEPS, DT, run_on, simulator
from .sma_elbow_plots import draw

# Shares of elbow strength. The first takes about 30% of the biceps, which do more than their share.
EFFORT, CALIBRATION_EFFORT, STRENGTH_LOST = 0.225, 0.6, 0.4
EFFORTS, FURTHER_EFFORTS = 10, 5
# The pace of the source's worn test.
WAIT_S, RISE_S, TOP_S, SINK_S = 2.0, 7.0, 1.0, 9.0
SLOW = lift(120, RISE_S, TOP_S, SINK_S)


def _twenty_seconds(flexion: Task, load_kg: float) -> Task:
    after = hold("rest", 20.0 - WAIT_S - flexion.duration_s)
    return in_sequence("one flexion", [(hold("rest", WAIT_S), 1, 0.0), (flexion, 1, load_kg), (after, 1, 0.0)])


def _wire(subject: Subject, task: Task, wearer: str) -> ShapeMemoryWire:
    return ShapeMemoryWire(simulator(subject, task, wearer=wearer))


def _run(case: Case, gate: GatedReference, task: Task, wearer: str, fatigue: float = 0.0) -> dict[str, Array]:
    def watch() -> tuple[float, ...]:
        return gate.level, gate.intention, gate.reference, gate.torque_reference if wearer == "worn" else 0.0

    bout, seen = run_on(_wire(case.subject, task, wearer), gate, case.seed, task.duration_s, watch, fatigue=fatigue)
    return dict(zip(("level", "gate", "reference", "torque_reference"), seen.T, strict=True)) | {
        "activation": bout.truth["activation"][:, MUSCLE_NAMES.index(BICEPS)],
        "intent": bout.truth["intent"][:, JOINTS.index(ELBOW)],
        "robot": bout.signals["q"][:, 0],
        "wire": bout.truth["wire_torque"],
    }


def _lifts(case: Case, wearer: str) -> tuple[dict[str, float], dict[str, Array]]:
    """Metrics fresh and tired, on one calibration; and the fresh traces."""
    person, gate = case.participant.subject, GatedReference()
    hard = _twenty_seconds(lift(120, 1.5, 1.0, 1.5), load_for_effort(person, CALIBRATION_EFFORT))
    gate.calibrate([run_on(_wire(person, hard, wearer), gate, FIRST_SEED, hard.duration_s)[0].as_trial("fresh")])
    metrics, runs = {}, []
    for state, fatigue in (("", 0.0), ("tired_", STRENGTH_LOST)):
        prefix = state + ("worn_" if wearer == "worn" else "")
        count = FURTHER_EFFORTS if prefix else EFFORTS
        runs.append(_run(case, gate, efforts(person, EFFORT, count), wearer, fatigue))
        if not (found := switchings(runs[-1]["activation"], runs[-1]["gate"])):
            raise ExolimbError(f"{person.name} gave up in the first lift.")
        # An effort that the wearer could not finish counts as a miss.
        metrics[f"{prefix}in_time_pct"] = 100 * sum(one.in_time for one in found) / count
        on_s, off_s, held, activation = np.mean(found, axis=0).tolist()
        if wearer == "remote":
            metrics |= {f"{state}on_delay_ms": 1000 * on_s, f"{state}off_delay_ms": 1000 * off_s}
            metrics |= {f"{state}held_on_pct": 100 * held, f"{state}activation_pct": 100 * activation}
        else:
            metrics[f"{prefix}open_in_rest_pct"] = 100 * sum(one.off_delay_s > OFF_WITHIN_S for one in found) / count
    if wearer == "worn":
        fresh, tired = (run["torque_reference"][run["intent"] > np.radians(89)].mean() for run in runs)
        metrics["tired_torque_reference_rise_pct"] = float(100 * (tired / fresh - 1))
        metrics["worn_pull_at_rest_nm"] = float(runs[0]["wire"][-round(REST_S / DT) :].mean())
    return metrics, runs[0]


def _slow_flexion(case: Case) -> tuple[dict[str, float], dict[str, Array]]:
    """The calibration is the same flexion with the wire off, so it is also the baseline."""
    task, metrics = _twenty_seconds(SLOW, 0.0), {}
    off = run_on(_wire(case.participant.subject, task, "worn"), GatedReference(), FIRST_SEED, task.duration_s)[0]
    rising = during(off, WAIT_S, WAIT_S + RISE_S + TOP_S)
    alone = off.truth["activation"][rising, MUSCLE_NAMES.index(BICEPS)].mean()
    for logic in ("emg", "and"):
        gate = GatedReference(logic)
        gate.calibrate([off.as_trial("fresh")])
        run = _run(case, gate, task, "worn")
        metrics[f"slow_{logic}_effort_saved_pct"] = float(100 * (1 - run["activation"][rising].mean() / alone))
        metrics[f"slow_{logic}_largest_error_deg"] = float(np.degrees(np.abs(run["robot"] - run["intent"]).max()))
    metrics["slow_and_peak_reference_deg"] = float(np.degrees(run["reference"].max()))
    return metrics, run


def measure(case: Case) -> Measured:
    parts = {"beside": _lifts(case, "remote"), "worn": _lifts(case, "worn"), "slow": _slow_flexion(case)}
    return Measured(
        {name: value for metrics, _ in parts.values() for name, value in metrics.items()},
        {f"{part}_{key}": trace[: round(20 / DT)] for part, (_, run) in parts.items() for key, trace in run.items()},
    )


TARGETS = {
    "in_time_pct": Target(low=95, reference="traces only"),
    "on_delay_ms": Target(),
    "off_delay_ms": Target(),
    "worn_in_time_pct": Target(reference="traces only"),
    "activation_pct": Target(calibrated=True),
    "tired_in_time_pct": Target(),
    "tired_worn_in_time_pct": Target(),
    "tired_torque_reference_rise_pct": Target(),
    "slow_and_effort_saved_pct": Target(),
    "slow_and_peak_reference_deg": Target(reference="120"),
}

STUDY = Study(
    title="An EMG-gated shape-memory elbow",
    method=(
        f"After Copaci et al. (2018). Each subject calibrates with one hard flexion, then lifts a weight {EFFORTS} "
        "times for 3 s, at about 30% activation, while their EMG drives a separate elbow. An effort is in time if the "
        f"gate opens within {1000 * ON_WITHIN_S:g} ms of the muscle's onset, and stays shut from "
        f"{1000 * OFF_WITHIN_S:g} ms after its end. The test is repeated with {FURTHER_EFFORTS} lifts with the robot "
        f"worn, and both again with {STRENGTH_LOST:.0%} of strength lost. Last comes a slow, empty-handed flexion, "
        "gated by EMG alone and by EMG and cuff pressure. Effort saved is against the same robot with its wire off."
    ),
    measure=measure,
    targets=lambda cases: TARGETS,
    draw=draw,
    conditions=("lab", "field"),
    subjects=10,
)
