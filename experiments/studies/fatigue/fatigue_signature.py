"""Study 1 of Lalitharatne (2014): RMS and MPF before and after two minutes of work."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from scipy.stats import spearmanr

from ....controllers import Transparent
from ....core.arrays import Array
from ....models import Subject, Task
from ....models.tasks.library import cycle
from ....models.tasks.task import in_sequence
from ....signals import extract_features
from ...measures import clean_emg
from ...protocols.bout import REMOTE, Bout, open_env, run_bout
from ...report.figures import BLUE, PALE, VERMILION, styled_figure
from ...report.page import Page
from ..study import Case, Measured, Result, Study, Target


@dataclass(frozen=True)
class Motion:
    """Only the elbow's angles were published. The others, the pace and the hammer grip are calibrated."""

    channel: str
    joint: str
    probe_deg: float
    work_deg: float
    held_deg: dict[str, float] = field(default_factory=dict)
    load_offset_m: float = 0.0
    work_period_s: float = 4.0


MOTIONS = {
    "biceps": Motion("biceps_long", "elbow_flexion", 70, 90, work_period_s=1.5),
    "posterior_deltoid": Motion("deltoid_posterior", "shoulder_abduction", 25, 29, {"elbow_flexion": 90}),
    "anterior_deltoid": Motion("deltoid_anterior", "shoulder_flexion", 20, 27),
    "supinator": Motion("supinator", "forearm_pronation", 60, 70, {"elbow_flexion": 90}, 0.078),
}
# Change in RMS and in MPF, percent, in the order of MOTIONS.
PUBLISHED = {
    "A": ((26, -16), (28, -22), (27, -19), (19, -12)),
    "B": ((28, -15), (26, -18), (26, -17), (20, -11)),
    "C": ((18, -18), (21, -20), (19, -21), (18, -15)),
}
RMS_BAND, MPF_BAND = (18, 28), (-22, -11)
PERIOD_S, PROBE_CYCLES, PROBE_KG, REST_S, WORK_S, WORK_KG = 4.0, 3, 2.0, 60.0, 120.0, 4.0
RMS_WINDOW, MPF_WINDOW, MPF_STEP = 400, 512, 128


def _features(emg: Array, rate: float) -> Array:
    """Mean RMS and mean MPF."""
    rms = extract_features(emg, ["RMS"], rate, RMS_WINDOW, RMS_WINDOW)["RMS"]
    return np.array([rms.mean(), extract_features(emg, ["MPF"], rate, MPF_WINDOW, MPF_STEP)["MPF"].mean()])


def _session(subject: Subject, motion: Motion, work_cycles: int, seed: int) -> Bout:
    def paced(peak_deg: float, period_s: float = PERIOD_S) -> Task:
        return cycle("paced", motion.joint, (0, peak_deg), period_s, motion.held_deg, motion.load_offset_m)

    probe, rest = (paced(motion.probe_deg), PROBE_CYCLES, PROBE_KG), (paced(0), round(REST_S / PERIOD_S), 0.0)
    task = in_sequence(
        "before and after", [probe, rest, (paced(motion.work_deg, motion.work_period_s), work_cycles, WORK_KG), probe]
    )
    rig: dict[str, Any] = {"subject": subject, "joints": [motion.joint], "emg_channels": [motion.channel]}
    with open_env(REMOTE, task=task, duration_s=task.duration_s, **rig) as env:
        return run_bout(env, Transparent(), seed)


def change_pct(subject: Subject, motion: Motion, seed: int) -> Array:
    bout = _session(subject, motion, round(WORK_S / motion.work_period_s), seed)
    if bout.gave_up:
        # The same seed gives the same bout, so this one stops work a cycle before the subject would fail.
        worked_s = bout.time[-1] - REST_S - PROBE_CYCLES * PERIOD_S
        bout = _session(subject, motion, max(0, int(worked_s / motion.work_period_s) - 1), seed)
    emg, steps = clean_emg(bout, [motion.channel]), round(PROBE_CYCLES * PERIOD_S / bout.device.dt)
    before, after = (_features(part.reshape(-1, 1), bout.device.emg_rate) for part in (emg[:steps], emg[-steps:]))
    return 100 * (after / before - 1)


def measure(case: Case) -> Measured:
    changes = np.array([change_pct(case.subject, motion, case.seed) for motion in MOTIONS.values()])
    names = [f"{muscle}_{feature}_change_pct" for muscle in MOTIONS for feature in ("rms", "mpf")]
    traces = {"changes": changes}
    if case.participant.label in PUBLISHED:
        traces["gap"] = changes - PUBLISHED[case.participant.label]
    return Measured(dict(zip(names, changes.ravel().tolist(), strict=True)), traces)


def _across_subjects(measured: Sequence[Measured]) -> dict[str, float]:
    found = {}
    if gaps := [one.traces["gap"] for one in measured if "gap" in one.traces]:
        found["gap_to_published_points"] = float(np.abs(gaps).max())
    if len(measured) >= 4:
        # Between the rise in RMS and the fall in MPF across subjects, averaged over the muscles.
        by_muscle = np.stack([one.traces["changes"].T for one in measured], axis=-1).swapaxes(0, 1)
        found["drift_rank_correlation"] = float(np.mean([spearmanr(rms, -mpf)[0] for rms, mpf in by_muscle]))
    return found


def _targets(cases: Sequence[Case]) -> dict[str, Target]:
    if cases[0].condition == "field":
        return {"drift_rank_correlation": Target(-0.4, 0.4, "0.07", calibrated=True)}
    if all(case.participant.label in PUBLISHED for case in cases):
        return {"gap_to_published_points": Target(high=4, calibrated=True)}
    rows = np.array(list(PUBLISHED.values()))
    return {
        f"{muscle}_{feature}_change_pct": Target(*band, ", ".join(map(str, rows[:, m, f])), calibrated=True)
        for m, muscle in enumerate(MOTIONS)
        for f, (feature, band) in enumerate((("rms", RMS_BAND), ("mpf", MPF_BAND)))
    }


def draw(page: Page, result: Result) -> None:
    changes = result.stacked("changes")
    with styled_figure(3.4) as figure:
        panels = figure.subplots(1, len(MOTIONS), sharex=True, sharey=True)
        for m, (muscle, axes) in enumerate(zip(MOTIONS, panels, strict=True)):
            axes.fill_between(RMS_BAND, *MPF_BAND, color=PALE, label="published band")
            axes.plot(*changes[:, m].T, "o", color=BLUE, alpha=0.65, markersize=4.5, label="simulated")
            axes.plot(
                *np.transpose([row[m] for row in PUBLISHED.values()]),
                "x",
                color=VERMILION,
                label="published A, B, C",
            )
            axes.set(title=muscle.replace("_", " "), xlabel="RMS change (%)")
        panels[0].set_ylabel("MPF change (%)")
        figure.legend(*panels[0].get_legend_handles_labels(), loc="outside lower center", ncols=3)
    page.figure(
        figure,
        "Change in MPF against change in RMS for four muscles",
        "The model was tuned to these bands: this is a calibration.",
    )


STUDY = Study(
    title="Fatigue signature",
    method=(
        "For each of four motions: three cycles with 2 kg, a minute of rest, two "
        "minutes with 4 kg or until the subject "
        "gives up, then the first three cycles again. Each motion starts rested, with the other joints supported."
    ),
    measure=measure,
    targets=_targets,
    draw=draw,
    subjects=12,
    conditions=("lab", "field"),
    across_subjects=_across_subjects,
)
