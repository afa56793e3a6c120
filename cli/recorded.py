"""`analyze` and `replay`."""

from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from . import options as opt
from .output import print_json, working

File = Annotated[Path, Argument(help="A recording of EMG: CSV, xlsx, EDF, C3D, MATLAB and others.")]


def analyze(
    file: File,
    rate: opt.Rate = None,
    unit: opt.Unit = None,
    channel: Annotated[list[str] | None, Option(metavar="COLUMN", help="Only this channel. Repeatable.")] = None,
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
    controller: opt.Controller = "power-assist",
    option: opt.Options = None,
    rate: opt.Rate = None,
    unit: opt.Unit = None,
    channel: Annotated[
        list[str] | None,
        Option(metavar="COLUMN[=MUSCLE]", help="Use this channel, as this muscle. Repeatable."),
    ] = None,
    out: opt.Out = opt.DEFAULT_OUT,
    as_json: opt.Json = False,
) -> None:
    """Drive the simulated robot elbow from a recording."""
    with working(out) as progress:
        from ..experiments.cohort import recipe_for
        from ..experiments.recorded import replay, replay_report
        from ..recordings import read

        chosen = {column: muscle or None for column, _, muscle in (pair.partition("=") for pair in channel or ())}
        prepared = replay.prepare(read(file, rate, unit, chosen or None), chosen)
        progress("Replaying", 0, 2)
        played = replay.replay(prepared, recipe_for(controller, opt.parse_options(option)))
        progress("Writing the report", 1, 2)
        page, picture = replay_report.write_replay(played, out, file.name)
    found = played.to_dict()
    if as_json:
        print_json(found | {"plot": str(picture)}, page)
        return
    for note in found["notes"]:
        print(f"Note: {note}")
    heights = (
        f", from {found['peak_start_deg']:.0f} deg at first to {found['peak_end_deg']:.0f} deg at the end"
        if found["curls"]
        else ""
    )
    print(f"The robot made {found['curls']} curls{heights}.\nReport: {page}")
