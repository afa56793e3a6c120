"""The leaderboard's table and plot."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.lines import Line2D

from ...report.figures import BLUE, GREY, ORANGE, VERMILION, styled_figure
from ...report.page import Page
from ..study import Result, Table
from .leaderboard_bouts import CONDITIONS, MEASURES
from .leaderboard_entries import Entry, entries

_LOOKS = dict(zip(CONDITIONS, ((BLUE, "o", -0.24), (ORANGE, "s", 0.0), (VERMILION, "D", 0.24)), strict=True))


def _causes(result: Result, key: str) -> list[str]:
    return [one.notes[key] for one in result.measured if key in one.notes]


def table(result: Result) -> Table:
    """A row's figures are those of the subjects who finished it."""
    rows, footnotes = [], []
    for entry in entries(result.cases[0].controller):
        for condition in CONDITIONS:
            key, cells = entry.key(condition), []
            for name, measure in MEASURES.items():
                values = result.values(f"{key}_{name}")
                cells.append(f"{values.mean():z.{measure.digits}f}" if len(values) else "-")
            causes = _causes(result, key)
            rows.append((entry.label, condition, *cells, f"{len(causes)} of {len(result.cases)}" if causes else ""))
            footnotes += [f"{entry.label}, {condition}: {cause}" for cause in dict.fromkeys(causes)]
    return Table(("Controller", "Condition", *(one.label for one in MEASURES.values()), "Unfinished"), rows, footnotes)


def _panel(axes: Axes, result: Result, listed: list[Entry], name: str) -> None:
    for row, entry in enumerate(listed):
        for condition, (colour, marker, offset) in _LOOKS.items():
            values, height = result.values(f"{entry.key(condition)}_{name}"), row + offset
            if len(values):
                axes.hlines(height, values.min(), values.max(), color=colour, linewidth=1.2)
                axes.plot(values.mean(), height, marker, color=colour, markersize=4.5)
            if _causes(result, entry.key(condition)):
                axes.plot(1.0, height, "x", color=colour, transform=axes.get_yaxis_transform(), clip_on=False)
    axes.axvline(0, color=GREY, linewidth=1)
    axes.set_title(MEASURES[name].label)
    axes.set_yticks(range(len(listed)), [entry.label for entry in listed])
    axes.set_yticks(np.arange(len(listed) - 1) + 0.5, minor=True)
    axes.set_ylim(len(listed) - 0.5, -0.5)
    axes.tick_params(axis="y", which="both", length=0)
    axes.grid(False, axis="y")
    axes.grid(True, axis="y", which="minor")


def draw(page: Page, result: Result) -> None:
    listed = entries(result.cases[0].controller)
    page.paragraph(f"Each controller that has an assist option is set to give {listed[0].assist} of the torque.")
    with styled_figure(1.4 + 0.85 * len(listed)) as figure:
        for axes, name in zip(figure.subplots(2, 3, sharey=True).flat, MEASURES, strict=True):
            _panel(axes, result, listed, name)
        keys = [Line2D([], [], color=look[0], marker=look[1], label=name) for name, look in _LOOKS.items()]
        figure.legend(handles=keys, loc="outside upper center", ncols=len(keys))
    page.figure(
        figure,
        "Effort saved, the robot's share, tracking, jerk, cuff force and compute time for each controller",
        "A mark is the mean, and its line the range over subjects. A cross at the right edge means that some "
        "subjects did not finish; they are left out.",
    )
