"""Plots that several reports share."""

from collections.abc import Mapping

import numpy as np
from matplotlib.axes import Axes

from ...core.arrays import Array
from .figures import BLUE, GREEN, GREY, INK, PALETTE, VERMILION

CONTROLLER_COLOURS = {"transparent": GREY, "none": VERMILION, "fuzzy": GREEN, "tracker": BLUE}


def subject_dots(axes: Axes, groups: Mapping[str, Array], colours: Mapping[str, str] | None = None) -> None:
    """A dot for each subject, and a bar at the mean of each group."""
    for position, (label, values) in enumerate(groups.items()):
        spread = np.linspace(-0.18, 0.18, len(values) + 2)[1:-1]
        axes.plot(
            position + spread,
            values,
            "o",
            color=(colours or {}).get(label, PALETTE[0]),
            alpha=0.65,
            markersize=4.5,
        )
        axes.hlines(np.mean(values), position - 0.28, position + 0.28, color=INK, linewidth=2)
    axes.set_xticks(range(len(groups)), list(groups))
    axes.set_xlim(-0.6, len(groups) - 0.4)
    axes.grid(False, axis="x")
