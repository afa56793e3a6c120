"""W-EXOS: EMG saved by fuzzy rules at the forearm and wrist."""

from collections.abc import Sequence

import numpy as np

from ....controllers.rules.motions import MOTIONS
from ....controllers.rules.rule_base import W_EXOS
from ....models.tasks.library import TASKS
from ...report.charts import subject_dots
from ...report.figures import GREY, VERMILION, styled_figure
from ...report.page import Page
from ..study import Case, Measured, Result, Study, Target
from .comparison import ASSIST, METHOD, Movement, acceptance, adapt_all, at_rate, compare, draw_envelopes
from .muscle_table import draw_table, rises_pct, table_metrics
from .tasks import EXTENSION_WITH_RADIAL

FREE = tuple(W_EXOS)
PUBLISHED_PCT = {"ecrb": 18.61, "ecu": 18.68}
MAIN = Movement(EXTENSION_WITH_RADIAL, MOTIONS["wrist extension"].muscles)
# With the weight off centre toward the thumb, the supinator brakes the turn.
OTHERS = {
    "forearm": Movement(TASKS["forearm-pronation"], ("supinator",)),
    "deviation": Movement(TASKS["wrist-deviation"], MOTIONS["radial deviation"].muscles),
}


def measure(case: Case) -> Measured:
    controller = at_rate(case, ASSIST)
    adapt_all(case, FREE, MAIN.task, [controller])
    adapted, unadapted = compare(case, FREE, MAIN, controller, at_rate(case, ASSIST))
    metrics = {f"{name}_reduction_pct": float(pct) for name, pct in zip(PUBLISHED_PCT, adapted.saved_pct, strict=True)}
    metrics["unadapted_reduction_pct"] = float(unadapted.saved_pct.mean())
    for name, movement in OTHERS.items():
        metrics[f"{name}_reduction_pct"] = float(compare(case, FREE, movement, controller)[0].saved_pct.mean())
    rises = rises_pct(case.subject, case.seed)
    metrics |= {"delivered_share_pct": adapted.share_pct} | adapted.course() | table_metrics(rises)
    return Measured(metrics, adapted.envelopes() | {"rises": rises})


def draw(page: Page, result: Result) -> None:
    labels = {
        "unadapted": "both, before adaptation",
        "ecrb": "ECRB",
        "ecu": "ECU",
        "forearm": "forearm rotation",
        "deviation": "deviation alone",
    }
    with styled_figure(6.0) as figure:
        grid = figure.subplot_mosaic("ab;cc")
        draw_envelopes([grid["a"], grid["b"]], result.measured[0].traces, MAIN.prime_movers)
        groups = {label: result.values(f"{name}_reduction_pct") for name, label in labels.items()}
        subject_dots(grid["c"], groups, {labels["unadapted"]: GREY})
        grid["c"].plot(np.array([1, 2]) + 0.34, list(PUBLISHED_PCT.values()), "<", color=VERMILION, label="published")
        grid["c"].axhline(0, color=GREY, linewidth=1)
        grid["c"].set(ylabel="EMG saved in prime movers (%)")
        grid["c"].legend(loc="upper left", frameon=True)
    page.figure(
        figure,
        "EMG of two wrist extensors with and without assist, and the EMG saved in each movement",
        "Above: the first subject's wrist extension with radial deviation. Below: that movement in the first three "
        "groups, then two others. A dot is a subject; a bar is the mean.",
    )
    draw_table(page, result)


def targets(cases: Sequence[Case]) -> dict[str, Target]:
    published = {f"{name}_reduction_pct": acceptance(cases, f"{pct:g}") for name, pct in PUBLISHED_PCT.items()}
    shown = [f"{name}_reduction_pct" for name in ("unadapted", *OTHERS)]
    shown += ["delivered_share_pct", "tracking_rms_deg", "tracking_rms_transparent_deg"]
    return published | dict.fromkeys(shown, Target()) | {"motions_as_in_table": Target(reference=str(len(MOTIONS)))}


STUDY = Study(
    title="W-EXOS",
    method=(
        f"Fuzzy-neuro rules after Gopura and Kiguchi give {ASSIST:.0%} assist on forearm rotation and both wrist axes, "
        f"with the other joints locked. They are adapted to each subject on tours of random postures. {METHOD}"
    ),
    measure=measure,
    targets=targets,
    draw=draw,
    controller="w-exos",
    conditions=("lab", "field"),
)
