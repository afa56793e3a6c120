"""Chapter 4 of Lalitharatne (2014): was the push wrong?"""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from ....controllers.judges import EegJudge, Judge, VotingJudge
from ....controllers.judges.published import midline_eeg
from ....core.arrays import Array
from ....envs.wrist_trial import CHANNELS, JOINT
from ....models.tasks.library import hold
from ...protocols.bout import WORN, open_env
from ...protocols.calibration import CalibrationSession
from ...protocols.wrist_sessions import WRIST, Sessions, held_out, recognised, record_sessions
from ..study import Case, Measured, Study, Target
from .judgement_plots import PUBLISHED, TRAINING_SESSIONS, draw

JUDGES: dict[str, Callable[[], Any]] = {
    "emg": VotingJudge,
    "emg_eeg": lambda: VotingJudge(with_eeg=True),
    "best": Judge,
    "best_emg_only": lambda: Judge(["emg"]),
    "best_eeg_only": lambda: Judge(["eeg"]),
}
SHUFFLES = 3


def _eeg_alone(data: Sessions) -> Array:
    said = np.zeros(len(data.wrong), bool)
    for fold in set(data.session // 2):
        held = data.session // 2 == fold
        said[held] = EegJudge().fit(data.pick(~held), data.wrong[~held], data.session[~held]).predict(data.pick(held))
    return recognised(said, data.wrong)


def record(case: Case) -> Sessions:
    assert case.controller
    posture = hold("wrist", elbow_flexion=90)
    with open_env(
        WORN, subject=case.subject, task=posture, joints=[JOINT], emg_channels=CHANNELS, eeg_channels=0
    ) as env:
        controller = CalibrationSession(env).calibrate(case.controller.make())
    with open_env(WRIST, subject=case.subject, eeg_channels=256) as env:
        return record_sessions(env, controller, case.seed)


def measure(case: Case) -> Measured:
    data, rng = record(case), np.random.default_rng(case.seed)
    traces = {name: held_out(make, data, data.wrong) for name, make in JUDGES.items()} | {"eeg": _eeg_alone(data)}
    metrics = {f"{name}_balanced_pct": float(rates.mean()) for name, rates in traces.items()}
    metrics |= {f"{name}_false_alarm_pct": float(100 - traces[name][1]) for name in (*PUBLISHED, "best")}
    # Shuffled within sessions, which keeps each session's balance.
    shuffled = [rng.permuted(data.wrong.reshape(data.session.max() + 1, -1), axis=1).ravel() for _ in range(SHUFFLES)]
    metrics["shuffled_balanced_pct"] = float(np.mean([held_out(Judge, data, labels) for labels in shuffled]))
    for name in ("emg", "emg_eeg", "best"):
        fewer = [held_out(JUDGES[name], data, data.wrong, count).mean() for count in TRAINING_SESSIONS[:-1]]
        traces[f"{name}_curve"] = np.array([*fewer, traces[name].mean()])
    for label, chosen in (("wrong", data.wrong), ("right", ~data.wrong)):
        traces[f"{label}_eeg"] = np.mean([midline_eeg(epoch)[:, 0] for epoch in data.pick(chosen)], axis=0)
        traces[f"{label}_emg"] = np.mean([epoch.emg_rms.mean(axis=1) for epoch in data.pick(chosen)], axis=0)
    return Measured(metrics, traces)


def _order(measured: Sequence[Measured]) -> dict[str, float]:
    mean = {name: float(np.mean([one.traces[name] for one in measured])) for name in PUBLISHED}
    return {"emg_eeg_over_emg_points": mean["emg_eeg"] - mean["emg"], "emg_over_eeg_points": mean["emg"] - mean["eeg"]}


_BALANCED = {name: round(sum(rates) / 2 + 1e-9, 1) for name, rates in PUBLISHED.items()}
TARGETS = {
    **{
        f"{name}_balanced_pct": Target(value - 5, value + 5, f"{value:g}", calibrated=True)
        for name, value in _BALANCED.items()
    },
    "emg_eeg_over_emg_points": Target(low=0, reference="4.1", calibrated=True),
    "emg_over_eeg_points": Target(low=0, reference="13", calibrated=True),
    "best_balanced_pct": Target(low=82),
    "best_false_alarm_pct": Target(high=31, reference="31"),
    "shuffled_balanced_pct": Target(45, 55),
}

STUDY = Study(
    title="Judging a push from EMG and EEG",
    method=(
        "In each of 100 trials the subject is cued to turn the wrist, and the robot "
        "pushes with or against them. Two EMG "
        "and 256 EEG channels are recorded. Every judge is tested on sessions that it was not trained on. The wearer's "
        "reactions were tuned until the three published judges scored as published, so those rows are a calibration."
    ),
    measure=measure,
    targets=lambda cases: TARGETS,
    draw=draw,
    subjects=12,
    controller="power-assist",
    across_subjects=_order,
)
