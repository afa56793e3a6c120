"""Detecting and rebuilding a bad EMG channel (de Moura and Balbinot 2018), for a classifier and for power assist."""

import numpy as np

from ....controllers.patterns.repair.rebuilding import MODELS
from ....models.electrode_fault import FAULT_KINDS
from ..study import Case, Measured, Study, Target
from . import repaired_assist as loop
from . import repaired_movements as movements
from .virtual_sensor_plots import draw

# The source's displacement is an electrode that gives noise, which is a lift-off here. A shift counts too.
ACCEPTED = [FAULT_KINDS.index(kind) for kind in ("shift", "lift-off", "saturation")]
# About as far off course as a wearer will put up with.
SAFE_DEG = 15


def measure(case: Case) -> Measured:
    traces = movements.classify_with_faults(case.subject, case.seed) | loop.assist_with_faults(case.subject, case.seed)
    lost = traces["clean"] - traces["accuracy"][ACCEPTED].mean(axis=0)
    metrics = {
        "clean_accuracy_pct": traces["clean"],
        **{f"loss_{name.replace(' ', '_')}_points": one for name, one in zip(movements.SETTINGS, lost, strict=True)},
        "detected_pct": traces["flagged"].mean(),
        "false_alarms_pct": traces["false alarms"],
        **{f"detected_{kind}_pct": one for kind, one in zip(FAULT_KINDS, traces["flagged"], strict=True)},
    }
    since_s, error = traces["time_s"] - loop.FAULT_S, np.abs(traces["error_deg"])
    traces["early_deg"] = error[..., (since_s >= 0) & (since_s < loop.RULE_S)].max(axis=2)
    traces["late_deg"] = error[..., since_s >= loop.RULE_S].max(axis=2)
    metrics["sound_peak_error_deg"] = traces["early_deg"][0, 0]
    for column, name in enumerate(loop.CONTROLLERS):
        metrics[f"early_peak_error_{name}_deg"] = traces["early_deg"][1:, column].max()
        metrics[f"late_peak_error_{name}_deg"] = traces["late_deg"][1:, column].max()
        metrics[f"bouts_given_up_{name}"] = traces["gave_up"][:, column].sum()
        metrics[f"sound_effort_saved_{name}_pct"] = traces["saved_pct"][0, column]
        metrics[f"least_effort_saved_{name}_pct"] = traces["saved_pct"][1:, column].min()
    metrics["sound_replaced_guarded_pct"] = traces["replaced_pct"][0, -1]
    for column, name in enumerate(loop.CONTROLLERS[1:]):
        metrics[f"tired_replaced_{name}_pct"] = traces["tired_replaced_pct"][column]
        metrics[f"tired_assist_share_{name}_pct"] = traces["tired_share_pct"][column]
    return Measured({name: float(value) for name, value in metrics.items()}, traces)


TARGETS = {
    "clean_accuracy_pct": Target(),
    **{
        f"loss_{model}_retrained_points": Target(high=5.7, reference="5.7" * (model != "regression"))
        for model in MODELS
    },
    "loss_unrepaired_points": Target(),
    "loss_dropped_points": Target(),
    "detected_pct": Target(reference="85.3"),
    "false_alarms_pct": Target(reference="8.2"),
    "sound_peak_error_deg": Target(),
    "early_peak_error_plain_deg": Target(),
    "early_peak_error_published_deg": Target(),
    "early_peak_error_guarded_deg": Target(high=SAFE_DEG, statistic="max"),
    "late_peak_error_plain_deg": Target(),
    "late_peak_error_guarded_deg": Target(high=SAFE_DEG, statistic="max"),
    "bouts_given_up_guarded": Target(0, 0),
    "least_effort_saved_plain_pct": Target(),
    "least_effort_saved_guarded_pct": Target(low=25),
    "tired_replaced_published_pct": Target(0, 0),
    "tired_replaced_guarded_pct": Target(),
}

STUDY = Study(
    title="Virtual sensor",
    method=(
        f"First, each subject makes six movements and rests, {movements.REPETITIONS} times each, against a spring. "
        "Each of eight channels in turn gets each fault throughout, and is replaced by the published rule. A loss is "
        "in points of accuracy against clean signals, over shift, lift-off and saturation. Second, the subject curls "
        f"2 kg with {loop.ASSIST:.0%} assist, and the electrode on {loop.CHANNEL} fails after {loop.FAULT_S:g} s. "
        "Plain is power-assist; published adds the sensor with the published rule; guarded is the virtual-sensor "
        f"controller. Early is the first {loop.RULE_S:g} s of the fault and late is the rest; both figures are of "
        "the worst kind of fault. A wearer who gives up saves nothing. Tired is a bout with sound electrodes, begun "
        f"with {loop.FATIGUE:.0%} of strength lost."
    ),
    measure=measure,
    targets=lambda cases: TARGETS,
    draw=draw,
    subjects=3,
)
