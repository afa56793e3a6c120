"""A verdict as JUnit XML, HTML and JSON."""

import re
import xml.etree.ElementTree as ET
from pathlib import Path
from typing import Any

from ...core.files import write_atomically
from ..report.figures import BLUE, INK, PALE, VERMILION, styled_figure
from ..report.page import Check, Page
from .check import Verdict
from .comparison import MARGIN, RULE

FORMAT, VERSION = "exolimb-regression", 1
_NOT_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


def to_dict(verdict: Verdict) -> dict[str, Any]:
    return {
        "format": FORMAT,
        "version": VERSION,
        "passed": verdict.passed,
        "updated": verdict.request.update and verdict.passed,
        "rig": verdict.rig,
        "rule": RULE,
        "comparisons": [
            {
                "scenario": c.scenario,
                "metric": c.metric,
                "baseline": float(c.before.mean()),
                "now": float(c.now.mean()),
                "change": float(c.change.mean()),
                "p_value": c.p_value,
                "regressed": c.regressed,
                "worst_subject": c.worst_subject,
                "rerun": verdict.rerun(c.scenario, c.worst_subject),
            }
            for c in verdict.comparisons
        ],
        "cases": [vars(outcome) for outcome in verdict.outcomes],
    }


def _junit(verdict: Verdict) -> str:
    counts = {
        "tests": len(verdict.outcomes) + len(verdict.comparisons),
        "errors": len(verdict.failures),
        "failures": len(verdict.regressions),
    }
    root = ET.Element("testsuites")
    suite = ET.SubElement(root, "testsuite", {key: str(count) for key, count in counts.items()}, name="exolimb regress")
    for o in verdict.outcomes:
        case = ET.SubElement(suite, "testcase", classname=f"regress.{o.scenario}", name=f"subject {o.subject} finishes")
        if o.error:
            ET.SubElement(case, "error", message=o.error).text = f"Rerun: {verdict.rerun(o.scenario, o.subject)}"
    for c in verdict.comparisons:
        case = ET.SubElement(suite, "testcase", classname=f"regress.{c.scenario}", name=c.metric)
        if c.regressed:
            ET.SubElement(
                case, "failure", message=c.describe()
            ).text = f"Rerun: {verdict.rerun(c.scenario, c.worst_subject)}"
    ET.indent(root)
    return '<?xml version="1.0" encoding="utf-8"?>\n' + _NOT_XML.sub("?", ET.tostring(root, encoding="unicode")) + "\n"


def _changes(page: Page, verdict: Verdict) -> None:
    comparisons = verdict.comparisons
    with styled_figure(1.0 + 0.28 * len(comparisons)) as figure:
        axes = figure.subplots()
        axes.axvspan(-MARGIN, MARGIN, color=PALE, alpha=0.7)
        for row, c in enumerate(comparisons):
            axes.plot(c.change, [row] * len(c.change), "o", color=VERMILION if c.regressed else BLUE, alpha=0.6)
            axes.plot(c.change.mean(), row, "|", color=INK, markersize=14, markeredgewidth=2)
        axes.set_yticks(range(len(comparisons)), [f"{c.scenario}: {c.metric}" for c in comparisons])
        axes.set(xlabel="Change from the baseline (higher is worse)", ylim=(len(comparisons) - 0.4, -0.6))
    page.figure(figure, "Change of each metric", "A dot is a subject, a bar the mean, and the grey band the margin.")
    page.table(
        ("Scenario", "Metric", "Baseline", "Now", "Change", "Check"),
        [
            (
                c.scenario,
                c.metric,
                f"{c.before.mean():.2f}",
                f"{c.now.mean():.2f}",
                f"{c.change.mean():+z.2f}",
                Check(not c.regressed),
            )
            for c in comparisons
        ],
    )


def _page(verdict: Verdict) -> Page:
    page = Page(f"Regression check: {'passed' if verdict.passed else 'failed'}", verdict.headline)
    page.paragraph(f"Controller: {verdict.request.controller.label}. Rig: {verdict.rig}. {RULE}")
    if verdict.comparisons:
        _changes(page, verdict)
    if not verdict.passed:
        page.heading("What went wrong, and how to rerun it")
        for what, command in verdict.problems():
            page.paragraph(what)
            page.commands(command)
    page.heading("Every case")
    names = list(dict.fromkeys(name for outcome in verdict.outcomes for name in outcome.metrics))
    page.table(
        ("Scenario", "Subject", *names, "Finished"),
        [
            (
                o.scenario,
                o.subject,
                *(None if o.error else f"{o.metrics[name]:.2f}" for name in names),
                Check(not o.error, "no" if o.error else "yes"),
            )
            for o in verdict.outcomes
        ],
    )
    return page


def write_reports(verdict: Verdict, folder: Path) -> tuple[Path, Path]:
    return _page(verdict).write(folder / "regress.html"), write_atomically(folder / "regress.xml", _junit(verdict))
