"""The report of `fuzzy-angle`."""

from ....controllers.rules.mamdani import BANDS, PRINTED
from ...report.charts import subject_dots
from ...report.figures import BLUE, INK, ORANGE, VERMILION, styled_figure
from ...report.page import Page
from ..study import Result

PUBLISHED_CORRELATION = 0.708
_LINES = (("measured", INK), ("fitted rules", BLUE), ("printed rules", ORANGE))
_GROUPS = {
    "printed": "printed rules",
    "fitted": "fitted rules",
    "short_windows": "fitted, short windows",
    "held_angles": "fitted, held angles",
}
_SETS = ("small", "medium", "large")


def draw(page: Page, result: Result) -> None:
    first = result.measured[0].traces
    with styled_figure(7.5) as figure:
        cycles, held, spread = figure.subplots(3)
        for axes, name, title in ((cycles, "cycles", "Unseen cycles"), (held, "held", "Held angles")):
            for series, (label, colour) in zip(first[name].T[1:], _LINES, strict=False):
                axes.plot(first[name][:, 0], series, color=colour, label=label)
            axes.set(title=title, xlabel="Time (s)", ylabel="Elbow (deg)", ylim=(-5, 185))
        cycles.legend(loc="upper right", ncols=3)
        groups = {label: result.values(f"{name}_correlation") for name, label in _GROUPS.items()}
        subject_dots(spread, groups, {_GROUPS["printed"]: ORANGE})
        spread.axhline(PUBLISHED_CORRELATION, color=VERMILION, linestyle="--", linewidth=1, label="published")
        spread.set(ylabel="Correlation")
        spread.legend(loc="lower right")
    page.figure(
        figure,
        "The measured and estimated elbow angle, and their correlation for each subject",
        "Above: the first subject. Below: a dot is a subject; a bar is the mean.",
    )
    page.heading("The first subject's rules")
    page.paragraph("The printed rule stands in brackets.")
    rows = [
        (size, *(f"{BANDS[int(ours)]} ({BANDS[theirs]})" for ours, theirs in zip(fitted, printed, strict=True)))
        for size, fitted, printed in zip(_SETS, first["rules"], PRINTED, strict=True)
    ]
    page.table(("IEMG", *(f"RMS {size}" for size in _SETS)), rows)
