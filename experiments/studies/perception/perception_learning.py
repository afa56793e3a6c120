"""Learning perception-assist from the wearer's reactions alone."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from ....controllers.judges import Judge
from ....controllers.perception import PushLearner, RuleAssist
from ....core.arrays import Array
from ...protocols.bout import WORN, open_env
from ...protocols.calibration import CalibrationSession
from ...protocols.reaches import PERCEPTION, CoinFlip, Oracle, never, run_reaches
from ..study import Case, Measured, Study, Target
from .perception_plots import draw

# The learners that only serve as comparisons stop halfway, which saves a third of the run.
TRAINING_REACHES, COMPARISON_REACHES, TEST_REACHES = 300, 150, 50


def _seeds(case: Case, first: int, count: int) -> range:
    start = 10_000 * case.seed + first
    return range(start, start + count)


def measure(case: Case) -> Measured:
    assert case.controller
    with open_env(WORN, subject=case.subject, eeg_channels=0) as env:
        rig: dict[str, Any] = {
            "subject": case.subject,
            "controller": CalibrationSession(env).calibrate(case.controller.make()),
        }
    with open_env(PERCEPTION, **rig) as env:
        rehearsed = env.get_wrapper_attr("rehearse")()
    judges = {
        "fused": Judge().fit(*rehearsed),
        "emg": Judge(["emg"]).fit(*rehearsed),
        "eeg": Judge(["eeg"]).fit(*rehearsed),
        "coin": CoinFlip(case.seed),
    }
    traces: dict[str, Array] = {}
    learners = {name: PushLearner() for name in judges}
    for name, judge in judges.items():
        with open_env(PERCEPTION, reward="judged", judge=judge, **rig) as env:
            seeds = _seeds(case, TEST_REACHES, TRAINING_REACHES if name == "fused" else COMPARISON_REACHES)
            traces |= {f"{name}_{key}": values for key, values in run_reaches(env, learners[name], seeds).items()}
    learners["fused"].exploring = learners["coin"].exploring = False
    policies = {
        "none": never,
        "rule": RuleAssist(),
        "learned": learners["fused"],
        "coin": learners["coin"],
        "oracle": Oracle(),
    }
    with open_env(PERCEPTION, **rig) as env:
        tested = {name: run_reaches(env, policy, _seeds(case, 0, TEST_REACHES)) for name, policy in policies.items()}
    metrics = {
        f"{name}_{label}": float(100 * outcomes[key].mean())
        for key, label in (
            ("success", "success_pct"),
            ("collided", "collision_pct"),
            ("wrong_pushes", "wrong_pushes_per_100"),
        )
        for name, outcomes in tested.items()
    }
    return Measured(metrics, traces)


def _gap(measured: Sequence[Measured]) -> dict[str, float]:
    none, learned, oracle = (
        float(np.mean([one.metrics[f"{name}_success_pct"] for one in measured]))
        for name in ("none", "learned", "oracle")
    )
    return {
        "oracle_over_none_points": oracle - none,
        "gap_closed_pct": 100 * (learned - none) / max(oracle - none, 1.0),
    }


STUDY = Study(
    title="Learning perception-assist",
    method=(
        "Each subject has a perception deficit. A judge is trained on 120 staged pushes. The learner then gets "
        f"{TRAINING_REACHES} reaches, rewarded only by that judge's reading of EMG and EEG, and is tested on "
        f"{TEST_REACHES} unseen scenes beside no help, a fixed rule, and an oracle "
        "that reads the ground truth. A reach "
        "succeeds if it ends within 4 cm of the wanted object and touches nothing. Learners with an EMG judge, an EEG "
        f"judge and a coin flip get {COMPARISON_REACHES} reaches for comparison."
    ),
    measure=measure,
    targets=lambda cases: {"oracle_over_none_points": Target(low=30), "gap_closed_pct": Target(low=70)},
    draw=draw,
    controller="power-assist",
    across_subjects=_gap,
)
