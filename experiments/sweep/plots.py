"""One metric of a sweep: as curves over a numeric option if there is one, or else setting by setting."""

from collections.abc import Sequence
from textwrap import fill
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from ..report.figures import BLUE, INK, PALETTE, styled_figure
from .plan import Plan
from .summary import Line

LABEL_WIDTH = 48
# Values that span this factor, and are all positive, get a logarithmic axis.
LOGARITHMIC_FROM = 50


def _reach(line: Line) -> float:
    return np.nan if line.level.high is None else line.level.high - line.level.mean


def _numeric_option(plan: Plan, lines: Sequence[Line]) -> str | None:
    """The one with the most values."""
    values = {key: [line.setting.options[key] for line in lines if key in line.setting.options] for key in plan.varied}
    counts = {key: len(set(each)) for key, each in values.items() if {type(value) for value in each} <= {int, float}}
    best = max(counts, key=counts.__getitem__, default=None)
    return best if best and counts[best] > 1 else None


def _curves(figure: Figure, axes: Axes, option: str, series: dict[str, list[Line]]) -> None:
    settings = [line.setting for lines in series.values() for line in lines]
    ticks = sorted({setting.options[option] for setting in settings if option in setting.options})
    handles: list[Any] = []
    for colour, lines in zip(PALETTE, series.values(), strict=False):
        if option not in lines[0].setting.options:
            level = lines[0].level
            handles.append(axes.axhline(level.mean, color=colour, linestyle="--"))
            if level.low is not None and level.high is not None:
                axes.axhspan(level.low, level.high, color=colour, alpha=0.12, linewidth=0)
            continue
        lines = sorted(lines, key=lambda line: line.setting.options[option])
        places = [line.setting.options[option] for line in lines]
        axes.plot(places, [line.values for line in lines], ".-", color=colour, alpha=0.2, linewidth=0.7, markersize=4)
        means, reaches = [line.level.mean for line in lines], [_reach(line) for line in lines]
        handles.append(axes.errorbar(places, means, reaches, fmt="o-", color=colour, capsize=4, zorder=3))
    if ticks[0] > 0 and ticks[-1] >= LOGARITHMIC_FROM * ticks[0]:
        axes.set_xscale("log")
        axes.minorticks_off()
        axes.xaxis.set_major_formatter("{x:g}")
    if len(ticks) <= 10:
        axes.set_xticks(ticks, [f"{tick:g}" for tick in ticks])
    axes.set_xlabel(option)
    if len(series) > 1:
        figure.legend(handles, [fill(label, LABEL_WIDTH) for label in series], loc="outside lower center", ncols=2)


def _by_setting(axes: Axes, lines: Sequence[Line]) -> None:
    for row, line in enumerate(lines):
        offsets = np.linspace(0.12, 0.38, len(line.values))
        axes.plot(line.values, row + offsets, "o", color=BLUE, alpha=0.5, markersize=3.5)
        axes.errorbar(line.level.mean, row, xerr=_reach(line), fmt="o", color=INK, capsize=4)
    axes.set_yticks(range(len(lines)), [fill(line.label, LABEL_WIDTH) for line in lines])
    axes.set_ylim(len(lines) - 0.4, -0.5)
    axes.grid(False, axis="y")


def plot(plan: Plan, metric: str, lines: Sequence[Line]) -> Figure:
    option = _numeric_option(plan, lines)
    series: dict[str, list[Line]] = {}
    for line in lines:
        series.setdefault(plan.label(line.setting, without=option), []).append(line)
    if option and len(series) <= len(PALETTE):
        with styled_figure(3.4 + 0.12 * len(series)) as figure:
            axes = figure.subplots()
            _curves(figure, axes, option, series)
            axes.set_ylabel(metric)
    else:
        with styled_figure(min(1.0 + 0.42 * len(lines), 60.0)) as figure:
            axes = figure.subplots()
            _by_setting(axes, lines)
            axes.set_xlabel(metric)
    return figure
