"""The biceps in a hard hold, measured as 135 real trials were (fradal64/Muscle_Fatigue_Study_data_collection)."""

import numpy as np
from scipy.stats import kurtosis

from ....controllers import Transparent
from ....core.arrays import Array
from ....signals.spectra import mean_frequency, quantile_frequency, welch_spectrum
from ...measures import clean_emg
from ...protocols.bout import REMOTE, open_env, run_bout
from ...protocols.loads import load_for_effort
from ...recorded.analysis import COMPARED_SHARE
from ...report.figures import BLUE, GREY, VERMILION, styled_figure
from ...report.page import Page
from ..study import Case, Measured, Result, Study, Target

# The real load was not documented. Most subjects can just hold this one for as long as the real ones did.
EFFORT, HOLD_S, CHANNEL = 0.45, 85.0, "biceps_long"
# Median, 10th and 90th percentile of the real trials.
REAL = {
    "rms_start_uv": (360, 192, 617),
    "rms_ratio": (1.6, 1.0, 2.9),
    "mean_frequency_start_hz": (78, 68, 91),
    "mean_frequency_end_hz": (64, 55, 77),
    "mean_frequency_change_pct": (-18, -30, -5),
    "median_frequency_start_hz": (69, 61, 80),
    "median_frequency_end_hz": (55, 45, 65),
    "median_frequency_change_pct": (-20, -35, -10),
    "frequency_5_start_hz": (30, 28, 34),
    "frequency_5_end_hz": (26, 24, 30),
    "frequency_95_start_hz": (157, 121, 188),
    "frequency_95_end_hz": (132, 108, 166),
    "kurtosis_start": (3.5, 3.1, 4.2),
    "kurtosis_end": (3.8, 3.3, 4.3),
    "cv_start": (0.25, 0.21, 0.29),
    "cv_end": (0.31, 0.26, 0.36),
}


def _windows(signal: Array, length: int) -> Array:
    return signal[: len(signal) // length * length].reshape(-1, length)


def _describe(signal: Array, rate: float, when: str) -> dict[str, float]:
    spectrum = welch_spectrum(signal, rate)
    rms_in_each_second = _windows(_windows(signal, round(0.05 * rate)).std(axis=1), 20)
    figures = {
        f"mean_frequency_{when}_hz": mean_frequency(*spectrum),
        f"median_frequency_{when}_hz": quantile_frequency(*spectrum, 0.5),
        f"frequency_5_{when}_hz": quantile_frequency(*spectrum, 0.05),
        f"frequency_95_{when}_hz": quantile_frequency(*spectrum, 0.95),
        f"kurtosis_{when}": np.median(kurtosis(_windows(signal, round(0.25 * rate)), axis=1, fisher=False)),
        f"cv_{when}": np.median(rms_in_each_second.std(axis=1) / rms_in_each_second.mean(axis=1)),
    }
    return {name: float(value) for name, value in figures.items()}


def measure(case: Case) -> Measured:
    load_kg = load_for_effort(case.subject, EFFORT)
    with open_env(
        REMOTE,
        subject=case.subject,
        task="elbow-hold",
        joints=["elbow_flexion"],
        load_kg=load_kg,
        duration_s=HOLD_S,
    ) as env:
        bout = run_bout(env, Transparent(), case.seed)
    signal, rate = clean_emg(bout, [CHANNEL]).ravel(), bout.device.emg_rate
    length = max(round(rate), round(COMPARED_SHARE * len(signal)))
    start, end = signal[:length], signal[-length:]
    found = _describe(start, rate, "start") | _describe(end, rate, "end")
    found |= {"rms_start_uv": float(1e6 * start.std()), "rms_ratio": float(end.std() / start.std())}
    for name in ("mean_frequency", "median_frequency"):
        found[f"{name}_change_pct"] = 100 * (found[f"{name}_end_hz"] / found[f"{name}_start_hz"] - 1)
    second = round(rate)
    return Measured({name: found[name] for name in REAL}, {"start": start[-second:], "end": end[-second:]})


def draw(page: Page, result: Result) -> None:
    with styled_figure(6.0) as figure:
        for axes, (name, (median, low, high)) in zip(figure.subplots(8, 2).ravel(), REAL.items(), strict=True):
            ours = np.percentile(result.values(name), [10, 50, 90])
            for height, (left, middle, right), colour, label in (
                (1, (low, median, high), GREY, "real"),
                (0, ours, BLUE, "simulated"),
            ):
                axes.errorbar(
                    middle,
                    height,
                    xerr=[[middle - left], [right - middle]],
                    fmt="o",
                    color=colour,
                    linewidth=3,
                    label=label,
                )
            axes.set(ylim=(-0.8, 1.8), yticks=[0.5], yticklabels=[name.replace("_", " ")])
            axes.grid(False, axis="y")
        figure.legend(*axes.get_legend_handles_labels(), loc="outside upper center", ncols=2)
    caption = "Median and 10th to 90th percentile. The model was tuned to these figures: this is a calibration."
    page.figure(figure, "Simulated beside real EMG figures", caption)
    with styled_figure(2.6) as figure:
        panels = figure.subplots(1, 2, sharey=True)
        for axes, when, colour in zip(panels, ("start", "end"), (BLUE, VERMILION), strict=True):
            trace = result.measured[0].traces[when]
            axes.plot(np.linspace(0, 1, len(trace)), 1e3 * trace, color=colour, linewidth=0.7)
            axes.set(title=f"One second near the {when}", xlabel="Time (s)")
        panels[0].set_ylabel("EMG (mV)")
    page.figure(
        figure,
        "Simulated EMG near the start and the end of the hold",
        f"Subject {result.cases[0].participant.label}.",
    )


STUDY = Study(
    title="EMG realism",
    method=(
        f"The subject holds {EFFORT:.0%} of their elbow strength at 90 deg for {HOLD_S:g} "
        "s. The first and last 15% of the "
        "biceps EMG are measured as in 135 trials from 26 real arms. Kurtosis is the median over 250 ms windows; CV is "
        "that of the twenty 50 ms RMS values in a second. Each median should lie in the real 10th to 90th percentile."
    ),
    measure=measure,
    targets=lambda cases: {
        name: Target(low, high, f"{median:g}", "median", calibrated=True) for name, (median, low, high) in REAL.items()
    },
    draw=draw,
    subjects=12,
    conditions=("lab", "field"),
)
