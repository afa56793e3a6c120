"""`demo`, `list`, `run` and `regress`."""

from dataclasses import replace
from pathlib import Path
from typing import Annotated

from typer import Argument, Exit, Option

from ..core.errors import InputError
from . import options as opt
from .output import print_json, print_table, working


def demo(
    subject: Annotated[str, Option(metavar="WHO", help="A number, preset or file.")] = "reference",
    controller: opt.Controller = "power-assist",
    option: opt.Options = None,
    seed: Annotated[int | None, Option(metavar="S", help="Seeds the noise.")] = None,
    out: opt.Out = opt.DEFAULT_OUT,
    as_json: opt.Json = False,
) -> None:
    """Simulate a tiring wearer, with and without assist, and write one HTML report."""
    with working(out) as progress:
        from ..experiments.cohort import enrol, recipe_for
        from ..experiments.demo.report import summary, write_demo
        from ..experiments.demo.scenes import run_demo

        who, recipe = enrol(1, seed, [subject])[0], recipe_for(controller, opt.parse_options(option))
        worn, remote, table = run_demo(who.subject, recipe, who.seed, progress)
        progress("Writing the report", 0, 1)
        report, found = write_demo(worn, remote, table, who.subject.name, recipe.label, out), summary(worn, remote)
    if as_json:
        print_json({"metrics": found}, report)
        return
    print(
        f"As the wearer tired, biceps RMS changed by {found['rms_change_pct']:+.0f}% and MPF "
        f"by {found['mpf_change_pct']:+.0f}%."
    )
    print(f"Assist changed the EMG by {-found['emg_reduction_pct']:+.0f}%.")
    print(
        f"Fatigue compensation took the robot's error from {found['none_error_deg']:.0f} to "
        f"{found['tracker_error_deg']:.0f} deg."
    )
    print(f"Open {report.resolve()}")


def list_names(as_json: opt.Json = False) -> None:
    """List the experiments, controllers, environments, tasks and subjects."""
    from gymnasium import registry

    from ..controllers.registry import BUILT_IN
    from ..experiments.studies import STUDIES
    from ..models.people.presets import PRESETS
    from ..models.tasks.library import TASKS

    described = {
        "experiments": {name: about for name, (_, about) in STUDIES.items()},
        "controllers": {name: entry.about for name, entry in BUILT_IN.items()},
    }
    named = {
        "environments": [name for name in registry if name.startswith("exolimb/")],
        "tasks": list(TASKS),
        "subjects": list(PRESETS),
    }
    if as_json:
        print_json({kind: list(names) for kind, names in described.items()} | named)
        return
    for kind, entries in described.items():
        print_table((kind.capitalize(), ""), list(entries.items()))
        print()
    named["subjects"].append("any whole number, or a file")
    print_table(("Other names", ""), [(kind, ", ".join(names)) for kind, names in named.items()])


def run(
    experiment: Annotated[str, Argument(help="See `exolimb list`.")],
    subjects: opt.Subjects = None,
    seed: opt.Seed = None,
    subject: opt.Named = None,
    controller: Annotated[str | None, Option(metavar="NAME", help=opt.CONTROLLER_HELP)] = None,
    option: opt.Options = None,
    condition: Annotated[str, Option(help="lab, or field: another day, with electrodes placed anew.")] = "lab",
    check: Annotated[bool, Option("--check", help="Exit with 1 if a target is missed.")] = False,
    backend: opt.Backend = "sim",
    home: opt.Home = False,
    arm: opt.Arm = False,
    jobs: opt.Jobs = None,
    scheduler: opt.Scheduler = None,
    out: opt.Out = opt.DEFAULT_OUT,
    as_json: opt.Json = False,
) -> None:
    """Run an experiment over a cohort, and print its figures beside the published ones."""
    with working(out) as progress:
        from ..experiments.cohort import enrol
        from ..experiments.studies.runner import find_study, run_study, write_result
        from ..experiments.studies.study import COLUMNS, RigChoice

        rig = None if backend == "sim" else RigChoice(backend, home)
        usual = find_study(experiment, rig is not None).subjects
        cohort = enrol(usual if subjects is None else subjects, seed, subject or ())
        if rig:
            if not backend.endswith(".toml") or subjects not in (None, 1) or subject or seed is not None:
                raise InputError("--backend takes a rig file (.toml), and no --subjects, --subject or --seed with it.")
            if not arm:
                raise InputError(f"{experiment} moves the wearer's arm. Add --arm to turn the motors on.")
            cohort = [replace(cohort[0], label="wearer")]
        options = opt.parse_options(option)
        result = run_study(
            experiment,
            cohort,
            controller=controller,
            options=options,
            condition=condition,
            workers=jobs,
            scheduler=scheduler,
            progress=progress,
            rig=rig,
        )
        report = write_result(result, out)
    if as_json:
        print_json(result.to_dict(), report)
    elif result.study.table:
        own = result.study.table(result)
        print_table(own.columns, own.rows)
        print("", *own.footnotes, f"Report: {report}", sep="\n")
    else:
        shown = result.headline_rows
        print_table(COLUMNS, [(*row.cells(), {True: "pass", False: "FAIL", None: ""}[row.passed]) for row in shown])
        print(f"\n{'Every figure' if len(shown) < len(result.rows) else 'Report'}: {report}")
    raise Exit(int(check and not result.passed))


def regress(
    controller: opt.Controller,
    baseline: Annotated[Path, Option(metavar="FILE", help="Compared against, or written by --update.")],
    update: Annotated[bool, Option("--update", help="Record the baseline from this controller.")] = False,
    option: opt.Options = None,
    rig: Annotated[str | None, Option(help="remote (the default) or worn.")] = None,
    subjects: opt.Subjects = None,
    seed: opt.Seed = None,
    subject: opt.Named = None,
    only: Annotated[str | None, Option(metavar="SCENARIO[:SUBJECT]", help="Rerun one scenario or one case.")] = None,
    jobs: opt.Jobs = None,
    scheduler: opt.Scheduler = None,
    out: opt.Out = opt.DEFAULT_OUT,
    as_json: opt.Json = False,
) -> None:
    """Check a controller against a baseline, and exit with 1 if it got worse.

    The rig and the subjects are the baseline's unless given.
    """
    with working(out) as progress:
        from ..experiments.cohort import enrol, recipe_for
        from ..experiments.regression import check, reports

        chosen = subjects is not None or seed is not None or subject
        cohort = (
            enrol(check.DEFAULT_SUBJECTS if subjects is None else subjects, seed, subject or ()) if chosen else None
        )
        recipe = recipe_for(controller, opt.parse_options(option))
        verdict = check.regress(check.Request(recipe, baseline, update, rig, cohort, only, jobs, scheduler), progress)
        page, junit = reports.write_reports(verdict, out)
    if as_json:
        print_json(reports.to_dict(verdict) | {"junit": str(junit)}, page)
    else:
        print(f"{verdict.explain()}\nReports: {page}, {junit}")
    raise Exit(int(not verdict.passed))
