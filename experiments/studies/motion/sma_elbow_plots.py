"""The pictures of the shape-memory elbow."""

import numpy as np

from ...report.charts import subject_dots
from ...report.figures import BLUE, GREEN, GREY, INK, VERMILION, styled_figure
from ...report.page import Page
from ..study import Result
from .rigs import DT

PARTS = {"beside": "Lifts, beside the robot", "worn": "Lifts, worn", "slow": "Slow, EMG and pressure"}
CONDITIONS = {"beside": "", "beside,\ntired": "tired_", "worn": "worn_", "worn,\ntired": "tired_worn_"}


def draw(page: Page, result: Result) -> None:
    traces = result.measured[0].traces
    with styled_figure(6.0) as figure:
        grid = figure.subplots(3, len(PARTS), sharex=True, sharey="row")
        for (emg, angle, torque), (part, title) in zip(grid.T, PARTS.items(), strict=True):
            time = np.arange(len(traces[f"{part}_gate"])) * DT
            emg.fill_between(time, 1.2 * traces[f"{part}_gate"], color=GREY, alpha=0.25, linewidth=0, label="gate open")
            emg.plot(time, traces[f"{part}_level"], color=GREEN, linewidth=0.5)
            for key, style, colour in (("robot", "-", BLUE), ("reference", "-", VERMILION), ("intent", ":", INK)):
                angle.plot(time, np.degrees(traces[f"{part}_{key}"]), style, color=colour, linewidth=1.2, label=key)
            torque.plot(time, traces[f"{part}_wire"], color=BLUE, linewidth=1)
            emg.set(title=title, ylim=(0, 1.2))
            torque.set_xlabel("Time (s)")
        for axes, label in zip(grid[:, 0], ("Scaled EMG", "Elbow (deg)", "Wire's torque (N m)"), strict=True):
            axes.set_ylabel(label)
        figure.legend(handles=[*grid[0, 0].collections, *grid[1, 0].lines], loc="outside lower center", ncols=4)
    page.figure(figure, "EMG, gate, angles and torque over time", "The first subject, fresh.")
    with styled_figure(3.0) as figure:
        share, delays = figure.subplots(1, 2)
        subject_dots(share, {label: result.values(f"{prefix}in_time_pct") for label, prefix in CONDITIONS.items()})
        share.set(title="Efforts switched in time", ylabel="%", ylim=(-5, 105))
        names = {"on": "on", "on,\ntired": "tired_on", "off": "off", "off,\ntired": "tired_off"}
        subject_dots(delays, {label: result.values(f"{name}_delay_ms") for label, name in names.items()})
        delays.set(title="Delay, beside the robot", ylabel="ms")
    page.figure(figure, "Efforts switched in time, and the delays", "A dot is a subject; a bar is the mean.")
