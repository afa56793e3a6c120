"""The pictures of the virtual-sensor experiment."""

import numpy as np
from matplotlib.axes import Axes

from ....core.arrays import Array
from ....models.electrode_fault import FAULT_KINDS
from ...report.figures import BLUE, GREY, INK, ORANGE, PALE, VERMILION, styled_figure
from ...report.page import Page
from ..study import Result
from .repaired_assist import CONDITIONS, CONTROLLERS, FAULT_S, RULE_S
from .repaired_movements import SETTINGS

COLOURS, SHOWN = (VERMILION, ORANGE, BLUE), ("lift-off", "mains", "dropout")


def _bars(axes: Axes, values: Array, label: str) -> None:
    for column, (name, colour) in enumerate(zip(CONTROLLERS, COLOURS, strict=True)):
        places = np.arange(len(CONDITIONS)) + 0.27 * (column - 1)
        axes.bar(places, values[..., column].mean(axis=0), 0.25, color=colour, label=name)
        axes.plot(places, values[..., column].T, ".", color=INK, markersize=3)
    axes.set_xticks(range(len(CONDITIONS)), CONDITIONS)
    axes.set_ylabel(label)
    axes.grid(False, axis="x")


def _time_courses(page: Page, result: Result) -> None:
    traces = result.measured[0].traces
    since_s = traces["time_s"] - FAULT_S
    shown = since_s > -1
    with styled_figure(4.8) as figure:
        grid = figure.subplots(2, len(SHOWN), sharex=True, sharey="row")
        for row, key, label in zip(
            grid, ("assist_nm", "error_deg"), ("Assist (N m)", "Elbow error (deg)"), strict=True
        ):
            for axes, kind in zip(row, SHOWN, strict=True):
                axes.axvspan(0, RULE_S, color=PALE, alpha=0.6)
                for values, name, colour in zip(traces[key][CONDITIONS.index(kind)], CONTROLLERS, COLOURS, strict=True):
                    axes.plot(since_s[shown], values[shown], color=colour, label=name, linewidth=1.2)
                axes.plot(since_s[shown], traces[key][0, 0, shown], ":", color=GREY, label="no fault")
                axes.set(**{"title": kind} if key == "assist_nm" else {"xlabel": "Time since the fault (s)"})
            row[0].set_ylabel(label)
        grid[1, -1].legend(loc="lower left")
    caption = f"The first subject. The published rule cannot fire within the grey {RULE_S:g} s."
    page.figure(figure, "Assist and tracking error after three faults", caption)


def draw(page: Page, result: Result) -> None:
    page.heading("Power assist with a failed electrode")
    _time_courses(page, result)
    with styled_figure(6.6) as figure:
        early, late, saved = figure.subplots(3, sharex=True)
        _bars(early, result.stacked("early_deg"), f"Peak error in the\nfirst {RULE_S:g} s (deg)")
        _bars(late, result.stacked("late_deg"), "Peak error\nafter that (deg)")
        _bars(saved, result.stacked("saved_pct"), "Elbow torque saved\nin the last curl (%)")
        early.legend(loc="upper left")
    page.figure(figure, "Tracking error and effort saved for each fault", "A bar is the mean; a dot is a subject.")
    page.heading("Classifying movements with a failed electrode")
    page.paragraph(f"Accuracy in percent. With clean signals it is {result.stacked('clean').mean():.1f}.")
    rows = zip(
        FAULT_KINDS, result.stacked("flagged").mean(axis=0), result.stacked("accuracy").mean(axis=0), strict=True
    )
    page.table(
        ("Fault", "Windows flagged", *SETTINGS),
        [(kind, *(f"{value:.1f}" for value in (flagged, *accuracy))) for kind, flagged, accuracy in rows],
    )
