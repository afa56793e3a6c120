"""`sweep`."""

import sys
from typing import Annotated

from typer import Argument, Exit, Option

from . import options as opt
from .output import print_json, print_table, working

FAILURES_SHOWN, INTERRUPTED = 5, 130


def sweep(
    experiment: Annotated[str, Argument(help="See `exolimb list`.")],
    controller: Annotated[list[str] | None, Option(metavar="NAME", help=f"{opt.CONTROLLER_HELP} Repeatable.")] = None,
    vary: Annotated[
        list[str] | None, Option(metavar="KEY=A,B,C", help="Values to try for a controller's option. Repeatable.")
    ] = None,
    option: opt.Options = None,
    condition: Annotated[
        list[str] | None, Option(metavar="NAME", help="lab (the default) or field. Repeatable.")
    ] = None,
    subjects: opt.Subjects = None,
    seed: opt.Seed = None,
    subject: opt.Named = None,
    metric: Annotated[
        list[str] | None, Option(metavar="NAME", help="Print and plot this one; the table has all. Repeatable.")
    ] = None,
    fresh: Annotated[bool, Option("--fresh", help="Run finished cases again.")] = False,
    jobs: opt.Jobs = None,
    scheduler: opt.Scheduler = None,
    out: opt.Out = opt.DEFAULT_OUT,
    as_json: opt.Json = False,
) -> None:
    """Run an experiment over subjects, controllers and parameters, into one Parquet table and a report.

    Finished cases are kept in --out, so the same command resumes. Exits with 1 if a case failed.
    """
    try:
        with working(out) as progress:
            from ..experiments.cohort import enrol
            from ..experiments.studies.runner import find_study
            from ..experiments.sweep.execution import execute
            from ..experiments.sweep.plan import plan_sweep

            cohort = enrol(find_study(experiment).subjects if subjects is None else subjects, seed, subject or ())
            options, varied = opt.parse_options(option), opt.parse_varied(vary)
            plan = plan_sweep(experiment, cohort, controller or (), options, varied, condition or (), scheduler)
            done = execute(plan, out, jobs, fresh, progress)

            from ..experiments.sweep import summary
            from ..experiments.sweep.report import write_report
            from ..experiments.sweep.table import write_table

            progress("Writing the report", 0, 1)
            table, shown = write_table(done, out), summary.headline_metrics(done, metric or ())
            report, failed = write_report(done, shown, out), summary.failures(done)
    except KeyboardInterrupt:
        print(
            f"Interrupted. Finished cases are kept, and the same command{' without --fresh' * fresh} resumes.",
            file=sys.stderr,
        )
        raise Exit(INTERRUPTED) from None
    if as_json:
        print_json(summary.to_dict(done) | {"table": str(table)}, report)
        raise Exit(int(bool(failed)))
    for name in shown:
        print_table((name, *summary.COLUMNS[1:]), [line.cells() for line in summary.lines(done, name)])
        print()
    print(summary.tally(done))
    for setting, who, error in failed[:FAILURES_SHOWN]:
        print(f"- {plan.label(setting)}, subject {who}: {error}")
    if len(failed) > FAILURES_SHOWN:
        print(f"- and {len(failed) - FAILURES_SHOWN} more")
    print(f"Table: {table}\n{'Every metric' if len(shown) < len(done.metrics) else 'Report'}: {report}")
    raise Exit(int(bool(failed)))
