"""The perception-assist part of the demo's report."""

import numpy as np
from matplotlib.patches import Circle

from ...envs.perception.env import ON_TARGET_M
from ...models.tasks.scene import HAND_RADIUS_M, POST_RADIUS_M
from ..report.figures import BLUE, GREEN, GREY, PALE, VERMILION, styled_figure
from ..report.page import Page
from .scenes import PRACTISED, TESTED, Table

SHOWN = 4


def describe_reaches(page: Page, table: Table) -> None:
    alone, helped = (sum(reach[-1]["success"] for reach in reaches) for reaches in table.reaches.values())
    page.heading("Learning when to correct a reach")
    page.paragraph(
        "This wearer's perception is faulty, and the robot is not told which object they want. It tries short pushes, "
        f"and reads from EMG and EEG whether each was welcome. After {PRACTISED} "
        f"reaches, {helped} of {TESTED} new ones "
        f"succeeded; without help, {alone} did."
    )
    page.image(table.film, "The wearer reaches past posts for an object", "The wanted object is green; posts are red.")
    with styled_figure(2.7) as figure:
        for scene, axes in enumerate(figure.subplots(1, SHOWN, sharex=True, sharey=True)):
            truth = table.reaches["no help"][scene][0]
            for index, (x, y) in enumerate(100 * truth["objects"]):
                axes.add_patch(
                    Circle((-y, x), 100 * ON_TARGET_M, color=GREEN if index == truth["target"] else PALE, alpha=0.5)
                )
            for x, y in 100 * truth["obstacles"]:
                axes.add_patch(
                    Circle((-y, x), 100 * (HAND_RADIUS_M + POST_RADIUS_M), color=GREY, fill=False, hatch="///")
                )
            for (label, reaches), colour in zip(table.reaches.items(), (VERMILION, BLUE), strict=True):
                path = 100 * np.array([step["hand"] for step in reaches[scene]])
                axes.plot(-path[:, 1], path[:, 0], color=colour, label=label, marker="o", markevery=[-1])
            axes.set(aspect="equal", xlabel="Right (cm)", ylabel="" if scene else "Forward (cm)")
        figure.legend(*axes.get_legend_handles_labels(), loc="outside lower center", ncols=2)
    caption = f"The first {SHOWN} new scenes from above. The hand should end in green and miss what is hatched."
    page.figure(figure, "Paths of the hand with and without help", caption)
