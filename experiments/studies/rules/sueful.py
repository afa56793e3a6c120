"""SUEFUL-6: EMG saved by fuzzy rules on six joints."""

from collections.abc import Sequence

import numpy as np

from ....controllers.rules import WExos
from ....controllers.rules.motions import PRONATE
from ....controllers.rules.rule_base import SUEFUL_6
from ....core import JOINTS
from ...measures import during
from ...protocols.bout import Bout
from ...report.charts import subject_dots
from ...report.figures import GREY, styled_figure
from ...report.page import Page
from ..assist.power_assist import PRIME_MOVERS
from ..study import Case, Measured, Result, Study, Target
from .comparison import ASSIST, METHOD, SETTLING_S, Movement, acceptance, adapt_all, at_rate, compare, draw_envelopes
from .tasks import COMBINED, CURL, DRINK

FREE = tuple(SUEFUL_6)
COMBINED_ASSIST = 0.45
MUSCLES = PRIME_MOVERS["drink"]


def _stray_twist_nm(bout: Bout) -> float:
    """A curl needs no torque on the forearm, so any that arrives was triggered by the elbow's muscles."""
    return float(np.sqrt(np.mean(bout.truth["assist_torque"][during(bout, SETTLING_S), JOINTS.index(PRONATE)] ** 2)))


def measure(case: Case) -> Measured:
    usual, stronger, wrist_only = at_rate(case, ASSIST), at_rate(case, COMBINED_ASSIST), WExos(ASSIST)
    adapt_all(case, FREE, DRINK, [usual, stronger, wrist_only])
    drink, unadapted = compare(case, FREE, Movement(DRINK, MUSCLES), usual, at_rate(case, ASSIST))
    (combined,) = compare(case, FREE, Movement(COMBINED, MUSCLES), stronger)
    curl, curl_wrist_only = compare(case, FREE, Movement(CURL, ()), usual, wrist_only)
    metrics = {
        "drink_reduction_pct": float(drink.saved_pct.mean()),
        "unadapted_reduction_pct": float(unadapted.saved_pct.mean()),
        "delivered_share_pct": drink.share_pct,
        **drink.course(),
        "combined_reduction_pct": float(combined.saved_pct.mean()),
        "combined_tracking_rms_deg": combined.course()["tracking_rms_deg"],
        "curl_stray_twist_nm": _stray_twist_nm(curl.assisted),
        "curl_stray_twist_w_exos_nm": _stray_twist_nm(curl_wrist_only.assisted),
    }
    return Measured(metrics, drink.envelopes() | {"saved": drink.saved_pct})


def draw(page: Page, result: Result) -> None:
    saved = result.stacked("saved")
    groups = {"before\nadaptation": result.values("unadapted_reduction_pct")}
    groups |= {"after\nadaptation": result.values("drink_reduction_pct")}
    groups |= {name.replace("_", "\n"): values for name, values in zip(MUSCLES, saved.T, strict=True)}
    groups |= {"combined\nmotion": result.values("combined_reduction_pct")}
    with styled_figure(8.0) as figure:
        grid = figure.subplot_mosaic("ab;cd;ee")
        draw_envelopes([grid[key] for key in "abcd"], result.measured[0].traces, MUSCLES)
        subject_dots(grid["e"], groups, {"before\nadaptation": GREY})
        grid["e"].axhline(0, color=GREY, linewidth=1)
        grid["e"].set(ylabel="EMG saved (%)")
    page.figure(
        figure,
        "EMG of the prime movers in drinking with and without assist, and the EMG saved",
        "Above: the first subject drinks. Below: the mean of these four muscles in drinking, each one after "
        "adaptation, and their mean in the combined motion at its higher rate. A dot is a subject; a bar is the mean.",
    )


def targets(cases: Sequence[Case]) -> dict[str, Target]:
    return {
        "drink_reduction_pct": acceptance(cases, "lower; plots only"),
        "combined_reduction_pct": Target(reference="lower; plots only"),
    }


STUDY = Study(
    title="SUEFUL-6",
    method=(
        "Fuzzy-neuro rules after Gopura and Kiguchi assist six joints, with shoulder rotation locked. They are adapted "
        f"to each subject on tours of random postures. The subject drinks at {ASSIST:.0%} assist, and moves all six "
        f"joints together at {COMBINED_ASSIST:.0%}. Elbow curls show how much the elbow's muscles trigger the "
        f"forearm's rules, against those of W-EXOS, which do not look at the biceps. {METHOD}"
    ),
    measure=measure,
    targets=targets,
    draw=draw,
    controller="sueful-6",
    conditions=("lab", "field"),
)
