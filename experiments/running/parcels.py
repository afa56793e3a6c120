"""Carries a controller's files to a worker that cannot see them, and lays them out there as they lie here."""

import os
import pickle
import tempfile
import threading
from collections.abc import Iterable
from dataclasses import replace
from pathlib import Path
from typing import Any

from ...core.files import read_bytes
from .errand import Errand
from .own_files import OwnFiles

# An errand changes the folder and the imports of its whole process.
_ONE_AT_A_TIME = threading.Lock()


def pack(files: Iterable[Path]) -> dict[str, bytes]:
    return {os.path.relpath(file): read_bytes(file, "controller's file") for file in files}


def portable(errand: Errand) -> Errand:
    """With every path relative to the working folder, which the worker replaces with its own."""
    job, files = errand.job, errand.files
    if files.named:
        moved = {text: os.path.relpath(file) for text, file in files.named.items()}
        job = replace(job, controller=replace(job.controller, moved=moved))
    modules = {name: Path(os.path.relpath(place)) for name, place in files.modules.items()}
    return replace(errand, job=job, files=OwnFiles(modules))


def unpack_and_run(pickled_errand: bytes, parcel: dict[str, bytes]) -> Any:
    with _ONE_AT_A_TIME, tempfile.TemporaryDirectory(prefix="exolimb-", ignore_cleanup_errors=True) as root:
        errand: Errand = pickle.loads(pickled_errand)
        # As deep as the sender's, so that a path through ".." stays inside the temporary folder.
        folder = Path(root, *errand.folder.parts[1:])
        folder.mkdir(parents=True, exist_ok=True)
        for name, content in parcel.items():
            file = Path(os.path.normpath(folder / name))
            file.parent.mkdir(parents=True, exist_ok=True)
            file.write_bytes(content)
        return replace(errand, folder=folder).run()
