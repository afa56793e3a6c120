"""A grasp planned with a miscalibrated camera, with and without corrections by EMG."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ....controllers.vision import EmgGrasp, Thresholds, plan_grasp
from ....controllers.vision.guide import Guide
from ....core.arrays import Array
from ....core.depth import moved, pose_of
from ....models import MUSCLE_NAMES
from ....models.tasks.desk import LEANS_DEG, draw_can
from ....models.tasks.operating import EFFORTS, Press
from ....sim.scenes.desk_users import WRIST_CHANNELS, GraspDesk
from ...measures import during
from ...protocols.bout import WORN, Bout, Env, open_env, run_bout
from ..study import Case, Measured, Study, Target
from .bench import draw_seed, register_camera, run_at_desk
from .grasp_plots import draw

TRIALS, CAMERA_ERROR_M, GRASPED_WITHIN_M, MOST_COMMANDS, STRENGTH_LOST = 20, 0.06, 0.02, 10, 0.4
# Each cue is a press that is surely held over one span after it, and surely over by the next.
CUE_EVERY_S, HELD_S, RESTING_S = 3.0, (0.6, 1.6), (2.3, 2.9)
CUES = [(CUE_EVERY_S * index, meaning) for index, meaning in enumerate(2 * list(EFFORTS))]
ANSWERED_WITHIN_S = 0.25


class Condition(NamedTuple):
    correcting: bool = True
    steady: bool = True
    strength_lost: float = 0.0
    every: int = 1
    """It runs on one scene in this many."""


# By the prefix of their metrics.
CONDITIONS = {
    "": Condition(),
    "vision_only_": Condition(correcting=False),
    "published_rule_": Condition(steady=False, every=2),
    "fatigued_": Condition(strength_lost=STRENGTH_LOST),
}


def cued_presses(env: Env, desk: GraspDesk, seed: int) -> tuple[Thresholds, dict[str, float]]:
    """The thresholds, and how active the recorded muscle truly was in each kind of press."""
    end_s, device = CUE_EVERY_S * len(CUES), desk.device
    bout = run_bout(env, Guide(), seed, options={"cues": CUES}, until=lambda info: info["time_s"] >= end_s)
    spans = {name: [(at + HELD_S[0], at + HELD_S[1]) for at, cue in CUES if cue == name] for name in EFFORTS}
    activation = {}
    for name, held in spans.items():
        levels = bout.truth["activation"][:, MUSCLE_NAMES.index(WRIST_CHANNELS[name == "extend"])]
        activation[f"{name}_activation_pct"] = 100 * float(np.mean([levels[during(bout, *s)].mean() for s in held]))
    spans["rest"] = [(at + RESTING_S[0], at + RESTING_S[1]) for at, _ in CUES]
    return Thresholds.learn(bout.emg, device.emg_rate, spans, device.mains_hz), activation


def tally(presses: Sequence[Press], commands: Sequence[tuple[float, str]]) -> tuple[int, int, int]:
    """Correct, wrong and missed. A press has one right answer; any other command is wrong."""
    answers = [
        [name for time_s, name in commands if press.start_s <= time_s < press.end_s + ANSWERED_WITHIN_S]
        for press in presses
    ]
    correct = sum(names[:1] == [press.meaning] for press, names in zip(presses, answers, strict=True))
    return correct, len(commands) - correct, answers.count([])


def _course(bout: Bout, controller: EmgGrasp, centre: Array) -> dict[str, Array]:
    hand = np.array([bout.device.kinematics.grip_position(q) for q in bout.signals["q"]])
    decided = np.array([time_s for time_s, _ in controller.commands])
    return {"time": bout.time, "gap": hand - centre, "emg": bout.emg, "decided": decided}


def _summary(outcomes: Array, correcting: bool) -> dict[str, float]:
    _, miss, presses, correct, wrong, missed = outcomes.T
    found = {"success_pct": float(100 * np.mean(miss < GRASPED_WITHIN_M))}
    if correcting:
        found["emg_accuracy_pct"] = float(100 * correct.sum() / max(1, np.sum(correct + wrong + missed)))
        found["commands"] = float(presses.mean())
    return found


def measure(case: Case, trials: int = TRIALS) -> Measured:
    rng = np.random.default_rng(case.seed)
    desk, errors = GraspDesk(case.subject, rng), rng.uniform(-CAMERA_ERROR_M, CAMERA_ERROR_M, trials)
    outcomes: dict[str, list[Sequence[float]]] = {prefix: [] for prefix in CONDITIONS}

    def worn_out() -> bool:
        return len(desk.operator.presses) > MOST_COMMANDS

    with open_env(WORN, backend=desk, duration_s=None) as env:
        camera_to_base = register_camera(env, desk, rng)
        thresholds, activation = cued_presses(env, desk, draw_seed(rng))
        for trial, error in enumerate(errors):
            can = draw_can(rng, list(LEANS_DEG)[(trial + case.seed) % len(LEANS_DEG)], desk.scale)
            frame, seed = desk.camera.capture([can], rng), draw_seed(rng)
            grasp = plan_grasp(frame.points(), pose_of(np.eye(3), (0, error, 0)) @ camera_to_base)
            for prefix, condition in CONDITIONS.items():
                if trial % condition.every:
                    continue
                controller = EmgGrasp(grasp, thresholds if condition.correcting else None, steady=condition.steady)
                options = {"thing": can, "fatigue": condition.strength_lost}
                bout = run_at_desk(env, desk, controller, seed, options, worn_out)
                # A trial that is never confirmed ends at the pre-grasp, far short of the cylinder.
                miss, presses = float(np.linalg.norm(desk.hand - can.centre)), desk.operator.presses[:MOST_COMMANDS]
                outcomes[prefix].append((error, miss, len(presses), *tally(presses, controller.commands)))
                if not prefix and trial == np.abs(errors).argmax():
                    traces = _course(bout, controller, can.centre)
                    traces["cloud"] = moved(camera_to_base, frame.points(0)) - can.centre
                    traces["contacts"] = grasp.contacts - can.centre

    metrics: dict[str, float] = {}
    for prefix, condition in CONDITIONS.items():
        traces[f"{prefix}outcomes"] = rows = np.array(outcomes[prefix])
        metrics |= {prefix + name: value for name, value in _summary(rows, condition.correcting).items()}
    metrics["median_miss_mm"] = float(1000 * np.median(traces["outcomes"][:, 1]))
    return Measured(metrics | activation, traces)


TARGETS = {
    "success_pct": Target(low=95, reference="95.3"),
    "emg_accuracy_pct": Target(reference="87.3"),
    "vision_only_success_pct": Target(reference="86.7"),
    "published_rule_success_pct": Target(reference="95.3"),
    "published_rule_emg_accuracy_pct": Target(reference="87.3"),
    **{f"{name}_activation_pct": Target(calibrated=True) for name in EFFORTS},
}

STUDY = Study(
    title="A grasp planned by vision and corrected by EMG",
    method=(
        "An adaptation of Ubeda et al. (2018), whose operator stood apart from a robot with fingers. Here the "
        f"exoskeleton moves the wearer's own hand, and a grasp is ending within {100 * GRASPED_WITHIN_M:g} cm of the "
        f"cylinder's centre after at most {MOST_COMMANDS} presses. In each of {TRIALS} trials a grasp is planned on "
        f"the depth camera's points, with a sideways calibration error of up to {100 * CAMERA_ERROR_M:g} cm added. "
        "That error is assumed, and holds vision only to about a third. The wearer presses weakly with the wrist to "
        "step the hand sideways, and strongly to confirm. Our decoder takes a step only from a steady press; the "
        "published rule does not wait. Every scene is also run by vision only, and with "
        f"{100 * STRENGTH_LOST:g}% of strength lost but the thresholds unchanged. Every second one is run by the "
        "published rule."
    ),
    measure=measure,
    targets=lambda cases: TARGETS,
    draw=draw,
    subjects=10,
)
