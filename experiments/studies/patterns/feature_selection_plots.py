"""The pictures of the feature-selection experiment."""

import numpy as np

from ....controllers.patterns.classifiers import CLASSIFIERS
from ....controllers.patterns.gestures.gesture_features import NAMES
from ....controllers.patterns.gestures.ranking import KEPT
from ...report.charts import subject_dots
from ...report.figures import BLUE, GREY, INK, VERMILION, styled_figure
from ...report.page import Page
from ..study import Result
from .gestures import COUNTS, FEATURE_SETS, GESTURES, PROTOCOL
from .steering import COURSE_DEG

# Percent, in the order of CLASSIFIERS.
PUBLISHED = {
    "ec": (94.73, 96.74, 96.66, 95.37),
    "fd": (94.41, 96.67, 96.77, 95.40),
    "rfe": (94.37, 95.82, 95.60, 95.01),
    "RMS": (86.36, 87.75, 89.43, 89.14),
    "MAV": (87.23, 87.21, 89.12, 88.20),
    "APWC": (86.08, 90.20, 91.63, 87.07),
    "SDWC": (85.36, 88.90, 91.60, 82.85),
}


def _offline(page: Page, result: Result) -> None:
    accuracy, forest = result.stacked("forest"), list(CLASSIFIERS).index("rf")
    with styled_figure(3.6) as figure:
        sets, counts = figure.subplots(1, 2)
        subject_dots(sets, {name.upper(): accuracy[:, row, 0] for row, name in enumerate(FEATURE_SETS)})
        sets.plot([PUBLISHED[name][forest] for name in FEATURE_SETS], "x", color=VERMILION)
        sets.set(title="Random forest", ylabel="Accuracy (%)")
        counts.plot(COUNTS, result.stacked("by_count").mean(axis=0).T, "o-", label=[name.upper() for name in KEPT])
        counts.set(title="SVM, first fold", xlabel="Features of each channel, in rank order")
        counts.legend()
    page.figure(
        figure,
        "Accuracy by feature set and by number of features",
        "Channels are chosen as published. A dot is a subject, a bar is the mean, and a cross is the published figure.",
    )
    rows = zip(FEATURE_SETS, result.stacked("by_classifier").mean(axis=0), strict=True)
    page.table(
        ("Accuracy (%) in the first fold, and as published", *(name.upper() for name in CLASSIFIERS)),
        [
            (name.upper(), *(f"{a:.1f} ({b:.1f})" for a, b in zip(row, PUBLISHED[name], strict=True)))
            for name, row in rows
        ],
    )
    order = np.argsort(result.stacked("fd_place").mean(axis=0))[: KEPT["fd"]]
    page.paragraph(f"The best features by FD, over all subjects: {', '.join(NAMES[index] for index in order)}.")
    alone, kept, confusion = (result.stacked(key).mean(axis=0) for key in ("channel", "channel_kept", "confusion"))
    page.table(
        ("Channel", "Accuracy alone (%)", "Kept in folds (%)", "Kept when paired (%)"),
        [
            (name, f"{a:.1f}", f"{b:.0f}", f"{c:.0f}")
            for name, a, b, c in zip(PROTOCOL.channels, alone, *kept, strict=True)
        ],
    )
    page.table(
        ("FD with RF (%)", *(f"Read as {name}" for name in GESTURES)),
        [(name, *(f"{share:.1f}" for share in row)) for name, row in zip(GESTURES, confusion, strict=True)],
    )


def draw(page: Page, result: Result) -> None:
    _offline(page, result)
    page.heading("Steering")
    traces = result.measured[0].traces
    with styled_figure(4.8) as figure:
        angles, said = figure.subplots(2, sharex=True, height_ratios=(3, 2))
        for column, colour in enumerate((BLUE, VERMILION)):
            angles.plot(traces["time_s"], traces["angles_deg"][:, column], color=colour, label=COURSE_DEG[column][0])
            reached = traces["reached_s"][column::2]
            angles.plot(reached, [deg for _, deg in COURSE_DEG[column::2]][: len(reached)], "x", color=INK)
        said.plot(traces["time_s"], traces["gestures"][:, 0], color=GREY, linewidth=3, alpha=0.6, label="made")
        said.plot(traces["time_s"], traces["gestures"][:, 1], color=INK, linewidth=1, label="accepted")
        said.set_yticks(range(len(GESTURES)), GESTURES)
        said.set_xlabel("Time (s)")
        angles.set_ylabel("Angle (deg)")
        for axes in (angles, said):
            axes.legend(loc="upper left", bbox_to_anchor=(1, 1))
    page.figure(figure, "Joint angles and gestures on the course", "The first subject. A cross is a target, reached.")
