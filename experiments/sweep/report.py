"""A sweep as one HTML page."""

from collections.abc import Sequence
from pathlib import Path

from ..report.page import Page
from .execution import Sweep
from .plan import as_typed
from .plots import plot
from .summary import COLUMNS, failures, lines, tally

READING = (
    "A large dot or a dashed line is the mean over subjects, and its bar or band the 95% confidence interval "
    "(Student's t). Small dots are subjects. Every setting meets the same subjects, so 'vs first', the change "
    "from the first setting, is taken subject by subject: use its interval to tell whether two settings differ."
)


def write_report(sweep: Sweep, plotted: Sequence[str], out: Path) -> Path:
    plan = sweep.plan
    page = Page(f"Sweep: {plan.study.title}", tally(sweep))
    page.paragraph(plan.study.method)
    fixed = {
        key: value for setting in plan.settings for key, value in setting.options.items() if key not in plan.varied
    }
    design = {
        "Subjects": [who.label for who in plan.cohort],
        "Controllers": [setting.name for setting in plan.settings if setting.name],
        "Varied options": plan.varied,
        "Fixed options": [f"{key}={as_typed(value)}" for key, value in fixed.items()],
        "Conditions": [setting.condition for setting in plan.settings],
    }
    page.bullets(f"{what}: {', '.join(dict.fromkeys(names))}" for what, names in design.items() if names)
    if failed := failures(sweep):
        page.heading("Failed cases")
        page.paragraph("The means leave these out, which flatters a setting that fails on its hardest subjects.")
        page.table(("Setting", "Subject", "Error"), [(plan.label(setting), *rest) for setting, *rest in failed])
    if plotted:
        page.paragraph(READING)
    for metric in plotted:
        found = lines(sweep, metric)
        page.heading(metric)
        page.figure(plot(plan, metric, found), f"{metric} at each setting")
        page.table(COLUMNS, [line.cells() for line in found])
    if others := [
        (name, *line.cells()) for name in sweep.metrics if name not in plotted for line in lines(sweep, name)
    ]:
        page.heading("Other metrics")
        page.table(("Metric", *COLUMNS), others)
    return page.write(out / f"sweep-{plan.experiment}.html")
