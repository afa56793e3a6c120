"""The pictures of the motor-imagery experiment."""

import numpy as np

from ....controllers.brain.imagery_spectra import ELECTRODES, FREQUENCIES_HZ
from ...report.charts import subject_dots
from ...report.figures import GREY, styled_figure
from ...report.page import Page
from ..study import Result
from .self_paced import SESSIONS, draw_sessions

TARGETS_DEG = np.array([115.0])


def draw(page: Page, result: Result) -> None:
    erd = result.stacked("erd").mean(axis=0)
    with styled_figure(5.8) as figure:
        (spectrum, accuracy), loop = figure.subplots(2, 2)
        for name in ("C3", "Cz", "C4"):
            spectrum.plot(FREQUENCIES_HZ, erd[ELECTRODES.index(name)], label=name)
        spectrum.set(title="Imagery against rest", xlabel="Frequency (Hz)", ylabel="Change of power (%)")
        spectrum.legend()
        groups = {"with ERD": result.values("accuracy_pct"), "zero ERD": result.values("zero_erd_accuracy_pct")}
        subject_dots(accuracy, groups, {"zero ERD": GREY})
        accuracy.set(title="Cued test runs", ylabel="Accuracy (%)")
        panels = (("false_starts_per_min", "False starts", "Per minute of rest"), ("wishes_met_pct", "Wishes met", "%"))
        for axes, (metric, title, unit) in zip(loop, panels, strict=True):
            subject_dots(axes, {name.replace("_", " "): result.values(f"{metric}_{name}") for name in SESSIONS})
            axes.set(title=title, ylabel=unit)
            axes.set_ylim(bottom=0)
    page.figure(figure, "ERD, accuracy, false starts and wishes met", "Lines and bars are means; a dot is a subject.")
    draw_sessions(page, result.measured[0].traces, TARGETS_DEG)
