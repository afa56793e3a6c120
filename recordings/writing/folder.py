"""Writes a data set as a folder of files, with a description of them."""

import json
from collections.abc import Iterator, Sequence
from pathlib import Path

from ...core.errors import check_choice
from ...core.files import write_atomically
from ..extras import library
from .dataset import DataSet
from .european import electrodes_sfp, stream_european
from .tables import events_csv, events_parquet, stream_csv, stream_parquet

FORMAT, VERSION = "exolimb-dataset", 1
_LIBRARIES = {"csv": "csv", "parquet": "pyarrow", "edf": "edfio", "bdf": "edfio"}


def check_formats(formats: Sequence[str]) -> list[str]:
    """So that a wrong name or a missing library shows before a long simulation."""
    kinds = list(dict.fromkeys(check_choice("--format", kind.lower(), _LIBRARIES) for kind in formats))
    for kind in kinds:
        library(_LIBRARIES[kind])
    return kinds


def _files(dataset: DataSet, kinds: Sequence[str]) -> Iterator[tuple[str, bytes | str]]:
    european = [kind for kind in kinds if kind in ("edf", "bdf")]
    for name, stream in dataset.signals.items():
        yield from ((f"{name}.{kind}", stream_european(stream, dataset.events, kind)) for kind in european)
        if name != "emg" and (positions := electrodes_sfp(stream.channels)):
            yield "electrodes.sfp", positions
    streams = dataset.signals | dataset.tables
    if "parquet" in kinds:
        yield from ((f"{name}.parquet", stream_parquet(stream)) for name, stream in streams.items())
        yield "events.parquet", events_parquet(dataset.events)
    # What EDF cannot hold goes beside it as CSV, unless Parquet has it.
    if "csv" in kinds or "parquet" not in kinds:
        chosen = streams if "csv" in kinds else dataset.tables
        yield from ((f"{name}.csv", stream_csv(stream)) for name, stream in chosen.items())
        yield "events.csv", events_csv(dataset.events)


def write_dataset(dataset: DataSet, folder: Path, formats: Sequence[str]) -> list[Path]:
    """Nothing is written until every file has been made. The description comes last."""
    files = dict(_files(dataset, check_formats(formats)))
    streams = {
        name: {"rate_hz": s.rate, "samples": len(s.data), "channels": s.channels, "units": s.units, "notes": s.notes}
        for name, s in (dataset.signals | dataset.tables).items()
    }
    described = {"format": FORMAT, "version": VERSION, "about": dataset.about, "files": list(files), "streams": streams}
    files["dataset.json"] = json.dumps(described, indent=2) + "\n"
    return [write_atomically(folder / name, content) for name, content in files.items()]
