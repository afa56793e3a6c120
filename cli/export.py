"""`export`."""

from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from ..core.errors import InputError
from . import options as opt
from .output import print_json, working


def export(
    source: Annotated[
        str, Argument(help="A run (.exorun), a recording, or a data set to simulate: fatigue or error-potentials.")
    ],
    formats: Annotated[
        list[str] | None, Option("--format", metavar="KIND", help="csv (the default), parquet, edf or bdf. Repeatable.")
    ] = None,
    subjects: opt.Subjects = None,
    seed: opt.Seed = None,
    subject: opt.Named = None,
    controller: Annotated[str | None, Option(metavar="NAME", help=opt.CONTROLLER_HELP)] = None,
    option: opt.Options = None,
    task: Annotated[str | None, Option(help="For fatigue: a name or a file; elbow-curl unless given.")] = None,
    load_kg: Annotated[float | None, Option(metavar="KG", help="For fatigue; 4 unless given.")] = None,
    duration_s: Annotated[float | None, Option(metavar="S", help="For fatigue; 120 unless given.")] = None,
    trials: Annotated[int | None, Option(metavar="N", help="For error-potentials; 200 unless given.")] = None,
    eeg_channels: Annotated[int | None, Option(metavar="N", help="For error-potentials: 8, 64 or 256.")] = None,
    rate: opt.Rate = None,
    unit: opt.Unit = None,
    channel: opt.Columns = None,
    out: Annotated[Path, Option(metavar="DIR", help="Gets a folder for each data set.")] = opt.DEFAULT_OUT,
    as_json: opt.Json = False,
) -> None:
    """Write signals, events and ground truth as CSV, Parquet, EDF+ or BDF."""
    flags = {
        "subjects": subjects,
        "seed": seed,
        "subject": subject or None,
        "controller": controller,
        "option": opt.parse_options(option) or None,
        "task": task,
        "load_kg": load_kg,
        "duration_s": duration_s,
        "trials": trials,
        "eeg_channels": eeg_channels,
        "rate": rate,
        "unit": unit,
        "channel": channel or None,
    }
    written: dict[str, list[str]] = {}
    with working(out) as progress:
        from ..experiments.export.sources import datasets
        from ..recordings.writing.folder import check_formats, write_dataset

        kinds, total = check_formats(formats or ["csv"]), len(subject or ()) or subjects or 1
        progress("Exporting", 0, total)
        for dataset in datasets(source, {name: value for name, value in flags.items() if value is not None}):
            folder = out / dataset.name
            if Path(source).is_file() and Path(source).resolve().parent == folder.resolve():
                raise InputError(f"Exporting into {folder} could overwrite {source}. Choose another --out.")
            written[str(folder)] = [path.name for path in write_dataset(dataset, folder, kinds)]
            for note in (note for stream in (dataset.signals | dataset.tables).values() for note in stream.notes):
                print(f"Note: {note}")
            if not dataset.about.get("complete", True):
                print("Note: The run was cut short or is damaged. Everything before that point was exported.")
            progress("Exporting", len(written), total)
    if as_json:
        print_json({"datasets": [{"folder": folder, "files": files} for folder, files in written.items()]})
        return
    for place, files in written.items():
        print(f"{place}: {', '.join(files)}")
