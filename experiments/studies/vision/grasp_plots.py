"""The pictures of `emg-grasp`."""

import numpy as np

from ...report.charts import subject_dots
from ...report.figures import BLUE, GREEN, GREY, INK, PALE, VERMILION, styled_figure
from ...report.page import Page
from ..study import Result

LABELS = {
    "vision_only_": "Vision\nonly",
    "published_rule_": "Published\nrule",
    "": "Ours",
    "fatigued_": "Ours,\nfatigued",
}


def _draw_trial(page: Page, result: Result) -> None:
    trial = result.measured[0].traces
    with styled_figure(4.2) as figure:
        axes = figure.subplot_mosaic([["plan", "emg"], ["plan", "gap"]], width_ratios=(1, 2))
        plan, emg, gap = axes["plan"], axes["emg"], axes["gap"]
        cloud, planned = (100 * trial[key][:, 1:] for key in ("cloud", "contacts"))
        plan.plot(*cloud.T, ".", color=GREY, markersize=1.5)
        plan.plot(*planned.T, "o-", color=VERMILION, label="planned contacts")
        plan.plot(*100 * trial["gap"][-1, 1:], "*", color=GREEN, markersize=13, label="hand at the end")
        plan.set(title="The cylinder", xlabel="Left (cm)", ylabel="Up (cm)")
        plan.set_aspect("equal", "datalim")
        plan.invert_xaxis()
        figure.legend(*plan.get_legend_handles_labels(), loc="outside lower left", ncols=2)
        times = np.linspace(0, trial["time"][-1], len(trial["emg"]))
        emg.plot(times, 1000 * trial["emg"], linewidth=0.4, alpha=0.8, label=["flexor", "extensor"])
        emg.set(title="Raw EMG", ylabel="mV")
        for line in emg.legend(loc="upper left", ncols=2).get_lines():
            line.set_linewidth(2)
        gap.sharex(emg)
        gap.plot(trial["time"], 100 * trial["gap"][:, 1], color=GREEN)
        gap.set(title="The hand, left of the cylinder", xlabel="Time (s)", ylabel="cm")
        for time_s in trial["decided"]:
            for one in (emg, gap):
                one.axvline(time_s, color=INK, linewidth=0.8, linestyle=":")
    caption = "The first subject's trial with the largest camera error. Dotted lines are commands that were obeyed."
    page.figure(figure, "The planned grasp, the EMG and the hand's course in one trial", caption)


def draw(page: Page, result: Result) -> None:
    _draw_trial(page, result)
    with styled_figure(3.4) as figure:
        success, scatter = figure.subplots(1, 2)
        subject_dots(success, {label: result.values(f"{prefix}success_pct") for prefix, label in LABELS.items()})
        success.plot([0.36, 1.36], [86.7, 95.3], "<", color=VERMILION, label="published")
        success.set(title="Grasps", ylabel="%", ylim=(0, 104))
        success.legend(loc="lower right")
        scatter.axhspan(0, 2, color=PALE, zorder=0)
        for prefix, colour, label in (("vision_only_", GREY, "vision only"), ("", BLUE, "ours")):
            outcomes = np.vstack([one.traces[f"{prefix}outcomes"] for one in result.measured])
            scatter.plot(*100 * outcomes[:, :2].T, ".", color=colour, label=label)
        scatter.set(title="Distance from the centre", xlabel="Camera error (cm)", ylabel="cm", ylim=(0, None))
        scatter.legend(loc="upper center")
    caption = "Left: a dot is a subject. Right: a dot is a trial, and the grey band counts as success."
    page.figure(figure, "Success in each condition, and the final miss against the camera's error", caption)
