"""The pictures of the perception-learning report."""

import numpy as np

from ...report.charts import subject_dots
from ...report.figures import BLUE, GREEN, GREY, INK, ORANGE, PURPLE, styled_figure
from ...report.page import Page
from ..study import Result

BLOCK = 25
JUDGES = {"fused": ("EMG + EEG", BLUE), "emg": ("EMG", ORANGE), "eeg": ("EEG", GREEN), "coin": ("coin flip", PURPLE)}
POLICIES = {"none": GREY, "rule": GREY, "coin": PURPLE, "learned": BLUE, "oracle": INK}
PANELS = (
    ("success", "success_pct", "Success (%)"),
    ("collided", "collision_pct", "Collisions (%)"),
    ("wrong_pushes", "wrong_pushes_per_100", "Wrong pushes in 100 reaches"),
)


def draw(page: Page, result: Result) -> None:
    with styled_figure(3.2) as figure:
        for axes, (_, metric, title) in zip(figure.subplots(1, 3), PANELS, strict=True):
            subject_dots(axes, {name: result.values(f"{name}_{metric}") for name in POLICIES}, POLICIES)
            axes.set_title(title)
            axes.tick_params(axis="x", labelsize=9)
    page.figure(
        figure, "Outcomes of each policy on unseen scenes", "Unseen scenes. A dot is a subject; a bar is the mean."
    )
    with styled_figure(3.5) as figure:
        for axes, (key, metric, title) in zip(figure.subplots(1, 3), PANELS, strict=True):
            for name, (label, colour) in JUDGES.items():
                course = 100 * result.stacked(f"{name}_{key}").mean(axis=0)
                blocks = course[: len(course) // BLOCK * BLOCK].reshape(-1, BLOCK).mean(axis=1)
                axes.plot(BLOCK * (1 + np.arange(len(blocks))), blocks, color=colour, label=label)
            for name, style in (("none", ":"), ("oracle", "--")):
                axes.axhline(
                    result.values(f"{name}_{metric}").mean(), color=INK, linestyle=style, linewidth=1, label=name
                )
            axes.set(title=title, xlabel="Reaches")
        figure.legend(*axes.get_legend_handles_labels(), loc="outside lower center", ncols=6)
    caption = f"While learning, exploration included, by judge. Means over subjects and over blocks of {BLOCK} reaches."
    page.figure(figure, "Learning curves for each judge", caption)
