"""`analyze`, `replay` and `fit`."""

from pathlib import Path
from typing import Annotated

from typer import Argument, Exit, Option

from ..core.errors import InputError
from . import options as opt
from .hardware import replay_run
from .output import print_json, print_table, working

File = Annotated[Path, Argument(help="A recording of EMG: CSV, xlsx, EDF, C3D, MATLAB and others.")]
Muscles = Annotated[
    list[str] | None,
    Option("--channel", metavar="COLUMN[=MUSCLE]", help="Use this channel, as this muscle. Repeatable."),
]


def _parse_channels(pairs: list[str] | None) -> dict[str, str | None]:
    parts = [(pair, *pair.rpartition("=")) for pair in pairs or ()]
    return {column or pair: muscle if column else None for pair, column, _, muscle in parts}


def analyze(
    file: File,
    rate: opt.Rate = None,
    unit: opt.Unit = None,
    channel: opt.Columns = None,
    mains: Annotated[float | None, Option(metavar="HZ", help="Filter out hum at this frequency.")] = None,
    out: opt.Out = opt.DEFAULT_OUT,
    as_json: opt.Json = False,
) -> None:
    """Plot and report the fatigue in a recording."""
    with working(out):
        from ..experiments.recorded import analysis, analysis_report
        from ..recordings import read

        found = analysis.analyze(read(file, rate, unit, channel or None), None, mains)
        page, picture = analysis_report.write_report(found, out, file.name)
    if as_json:
        print_json(found.to_dict() | {"plot": str(picture)}, page)
        return
    print(f"{file.name}: {found.recording.duration_s:.1f} s at {found.recording.rate:g} Hz")
    for note in found.recording.notes:
        print(f"Note: {note}")
    for one in found.channels:
        print(f"{one.name}: {one.verdict}")
        if one.start and one.end:
            print(f"  RMS x {one.rms_ratio:.2f}, MPF {one.start.mpf_hz:.0f} -> {one.end.mpf_hz:.0f} Hz")
        for warning in one.warnings:
            print(f"  Warning: {warning}")
    print(f"Report: {page}")


def replay(
    file: File,
    controller: Annotated[str | None, Option(metavar="NAME", help=opt.CONTROLLER_HELP)] = None,
    option: opt.Options = None,
    rate: opt.Rate = None,
    unit: opt.Unit = None,
    channel: Muscles = None,
    out: opt.Out = opt.DEFAULT_OUT,
    as_json: opt.Json = False,
) -> None:
    """Drive the simulated robot elbow from a recording. Try --controller tracker or fuzzy to compensate fatigue.

    A run (.exorun) goes through its own controller instead, and the command exits with 1 unless every torque matches.
    """
    if file.suffix == ".exorun":
        if rate or unit or channel:
            raise InputError("A recorded run carries its own rates, units and channels. Leave those options out.")
        raise Exit(int(not replay_run(file, controller, option, as_json)))
    with working(out) as progress:
        from ..experiments.cohort import recipe_for
        from ..experiments.recorded import replay, replay_report
        from ..experiments.recorded.prepared import prepare
        from ..recordings import read

        chosen = _parse_channels(channel)
        prepared = prepare(read(file, rate, unit, chosen or None), chosen)
        progress("Replaying", 0, 2)
        played = replay.replay(prepared, recipe_for(controller or "power-assist", opt.parse_options(option)))
        progress("Writing the report", 1, 2)
        page, picture = replay_report.write_replay(played, out, file.name)
    found = played.to_dict()
    if as_json:
        print_json(found | {"plot": str(picture)}, page)
        return
    for note in found["notes"]:
        print(f"Note: {note}")
    if rows := replay_report.torque_rows(played):
        print_table(replay_report.TORQUE_COLUMNS, rows)
    heights = (
        f", from {found['peak_start_deg']:.0f} deg at first to {found['peak_end_deg']:.0f} deg at the end"
        if found["curls"]
        else ""
    )
    print(f"The robot made {found['curls']} curls{heights}.\nReport: {page}")


def fit(
    file: File,
    out: Annotated[
        Path, Option(metavar="FILE", help="The subject's .toml file, or a folder for it. The report goes beside it.")
    ] = opt.DEFAULT_OUT,
    task: Annotated[str | None, Option(help="What the person did: a name or a file. Guessed unless given.")] = None,
    load_kg: Annotated[float | None, Option(metavar="KG", help="What they held. 2 is assumed unless given.")] = None,
    rate: opt.Rate = None,
    unit: opt.Unit = None,
    channel: Muscles = None,
    as_json: opt.Json = False,
) -> None:
    """Make a virtual subject whose EMG matches a recording, for --subject."""
    target = out if out.suffix and not out.is_dir() else out / "subject.toml"
    if target.suffix.lower() != ".toml":
        raise InputError(f"--out must be a folder or end in .toml, got {out}.")
    with working(target.parent) as progress:
        from ..experiments.fit import fitting, report
        from ..models import save_subject
        from ..recordings import read

        chosen, name = _parse_channels(channel), file.stem.encode(errors="replace").decode()
        found = fitting.fit_subject(read(file, rate, unit, chosen or None), name, chosen, task, load_kg, progress)
        save_subject(found.subject, target)
        page, picture = report.write_fit(found, target, file.name)
    if as_json:
        print_json(found.to_dict() | {"subject": str(target), "plot": str(picture)}, page)
        return
    for note in found.target.notes:
        print(f"Note: {note}")
    print(f"Fitted on {found.work.task} with {found.work.load_kg:g} kg for {found.work.duration_s:g} s:")
    print_table(report.COLUMNS, [(*cells, "pass" if met else "FAIL") for cells, met in report.figure_rows(found)])
    print("The recording could not determine:", *found.undetermined, sep="\n- ")
    print(f"Subject: {target}\nReport: {page}")
