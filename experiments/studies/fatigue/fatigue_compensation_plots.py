"""The pictures of the fatigue-compensation report."""

import numpy as np

from ...protocols.elbow_cycles import PERIODS_S
from ...protocols.worn_bout import PHASES
from ...report.charts import CONTROLLER_COLOURS, subject_dots
from ...report.figures import INK, PALE, PURPLE, styled_figure
from ...report.page import Page
from ..study import Result

PUBLISHED_DEG = {"slow": (29.7, 5.0), "fast": (21.7, 6.7)}
_COLOURS = CONTROLLER_COLOURS | {"own": PURPLE}


def _errors(page: Page, result: Result, names: list[str]) -> None:
    with styled_figure(3.4) as figure:
        panels = figure.subplots(1, 4, sharey=True)
        for axes, (day, pace) in zip(
            panels, [(day, pace) for day in ("", "field_") for pace in PERIODS_S], strict=True
        ):
            subject_dots(axes, {name: result.values(f"{day}{pace}_{name}_deg") for name in names}, _COLOURS)
            axes.set_title(f"{pace.capitalize()}, {'field' if day else 'lab'}")
            if not day:
                axes.plot([0.4, 1.4], PUBLISHED_DEG[pace], "<", color=INK, label="published")
        panels[0].set(ylabel="Peak error near exhaustion (deg)", ylim=(0, None))
        panels[1].legend(frameon=True)
    page.figure(figure, "Peak-angle error of each controller", "A dot is a subject; a bar is the mean.")


def _one_subject(page: Page, result: Result, names: list[str]) -> None:
    traces = result.measured[0].traces
    with styled_figure(5.6) as figure:
        for (course, last), (pace, period_s) in zip(figure.subplots(2, 2), PERIODS_S.items(), strict=True):
            wearer = traces[f"{pace}_wearer_angle"]
            seconds = np.linspace(0, 2 * period_s, len(wearer))
            last.plot(seconds, np.degrees(wearer), "--", color=INK, label="person", zorder=3)
            for name in names:
                errors = traces[f"{pace}_{name}_errors"]
                course.plot(period_s * (0.5 + np.arange(len(errors))), errors, color=_COLOURS[name], linewidth=1)
                last.plot(seconds, np.degrees(traces[f"{pace}_{name}_angle"]), color=_COLOURS[name], label=name)
            course.axhline(0, color=INK, linewidth=0.8)
            course.set(title=f"{pace.capitalize()}: every cycle", xlabel="Time (s)", ylabel="Robot's overshoot (deg)")
            last.set(
                title=f"{pace.capitalize()}: the last two cycles",
                xlabel="Time (s)",
                ylabel="Elbow angle (deg)",
            )
        figure.legend(*last.get_legend_handles_labels(), loc="outside lower center", ncols=5)
    page.figure(
        figure,
        "Overshoot over the bout, and the last two cycles",
        f"Subject {result.cases[0].participant.label}, lab.",
    )


def _worn(page: Page, result: Result, names: list[str]) -> None:
    names = [name for name in names if f"worn_{name}" in result.measured[0].traces]
    with styled_figure(3.2) as figure:
        panels = figure.subplots(1, len(names), sharey=True)
        for axes, name in zip(panels, names, strict=True):
            off_pct = result.stacked(f"worn_{name}")
            axes.axhspan(-10, 10, color=PALE, alpha=0.6)
            subject_dots(axes, dict(zip(PHASES, off_pct.T, strict=True)), dict.fromkeys(PHASES, _COLOURS[name]))
            axes.set_title(f"Worn, {name}")
        panels[0].set_ylabel("Delivered share against setting (%)")
    caption = "Light curls, a step to heavy ones, the end of two minutes of them, and light ones after 40 s of rest."
    page.figure(figure, "Delivered share of assist in each phase of the worn bout", caption)


def draw(page: Page, result: Result) -> None:
    names = [name for name in _COLOURS if f"slow_{name}_deg" in result.measured[0].metrics]
    for picture in (_errors, _one_subject, _worn):
        picture(page, result, names)
