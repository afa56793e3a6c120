"""The pictures of the hybrid experiment."""

from ...report.charts import subject_dots
from ...report.figures import BLUE, GREEN, GREY, INK, ORANGE, styled_figure
from ...report.page import Page
from ..study import Result

ESTIMATES = {
    "all_emg": ("all 16 EMG", GREEN),
    "emg_network": ("remaining EMG", GREY),
    "hybrid": ("hybrid", BLUE),
    "shuffled": ("shuffled EEG", ORANGE),
}
CASES = {"case1": "Case 1: elbow and forearm", "case2": "Case 2: drinking"}
SHOWN_S = 22.0


def draw(page: Page, result: Result) -> None:
    with styled_figure(3.4) as figure:
        row = figure.subplots(1, 2, sharey=True)
        for axes, (case, title) in zip(row, CASES.items(), strict=True):
            groups = {label: result.values(f"{case}_{name}_error_pct") for name, (label, _) in ESTIMATES.items()}
            subject_dots(axes, groups, dict(ESTIMATES.values()))
            axes.axhline(100, color=GREY, linestyle="--", linewidth=1)
            axes.tick_params(axis="x", labelsize=8.5)
            axes.set_title(title)
        row[0].set_ylabel("Error at the lost joints (%)")
    page.figure(
        figure,
        "Velocity error of each estimate in both cases",
        "A dot is a subject; a bar is the mean. At the dashed line an estimate is no better than none.",
    )
    traces = result.measured[0].traces
    with styled_figure(4.6) as figure:
        column = figure.subplots(2, 1, sharex=True)
        for axes, (case, title) in zip(column, CASES.items(), strict=True):
            time = traces[f"{case}_time"]
            lines = {"measured": ("measured", INK)} | {name: ESTIMATES[name] for name in ("all_emg", "hybrid")}
            for name, (label, colour) in lines.items():
                axes.plot(time[time < SHOWN_S], traces[f"{case}_{name}"][time < SHOWN_S], color=colour, label=label)
            axes.set(title=title, ylabel="Pronation (rad/s)")
        column[1].set_xlabel("Time (s)")
        figure.legend(*column[0].get_legend_handles_labels(), loc="outside upper right", ncols=3)
    page.figure(
        figure,
        "Measured and estimated forearm speed over time",
        "The first subject. The hybrid stays small, since the EEG is weak and a bolder guess would add error.",
    )
