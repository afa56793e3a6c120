"""Finished cases on disk: one small file each, named by everything that its figures rest on."""

import hashlib
import json
import math
import os
from collections.abc import Mapping
from dataclasses import asdict
from pathlib import Path
from typing import Any, Literal

from ... import __version__
from ...core.errors import InputError
from ...core.stored import Stored, read_stored, write_stored
from ...models.wearer import MODEL_VERSION
from ..running.own_files import OwnFiles
from ..running.release import code_digest
from ..studies.study import Case

FORMAT, VERSION = "exolimb-sweep-case", 1


class FinishedCase(Stored):
    """All but the metrics is for the reader only."""

    experiment: str
    subject: str
    controller: str | None
    options: dict[str, Any]
    condition: str
    metrics: dict[str, float | Literal["nan", "inf", "-inf"]]


def file_digests(files: OwnFiles) -> dict[Path, str]:
    def digest(path: Path) -> str:
        try:
            with path.open("rb") as file:
                return hashlib.file_digest(file, "sha256").hexdigest()
        except OSError:
            return "unreadable"

    return {path: digest(path) for path in files.code | files.data | files.installed}


def case_file(folder: Path, experiment: str, case: Case, digests: Mapping[Path, str]) -> Path:
    basis = [
        [VERSION, __version__, code_digest(), MODEL_VERSION, experiment, case.condition],
        [case.participant.label, asdict(case.participant.subject), case.seed],
        case.controller and [case.controller.label, dict(case.controller.options)],
        # Relative, so that a project's folder can be moved with its finished cases.
        {os.path.relpath(path): digest for path, digest in digests.items()},
    ]
    return folder / f"{hashlib.sha256(json.dumps(basis, sort_keys=True).encode()).hexdigest()[:32]}.json"


def read_case(file: Path) -> dict[str, float] | None:
    """Its metrics, or None if it is missing or damaged and so has to be run."""
    try:
        return {name: float(value) for name, value in read_stored(FinishedCase, file, FORMAT, VERSION).metrics.items()}
    except InputError:
        return None


def write_case(file: Path, experiment: str, case: Case, metrics: Mapping[str, float]) -> None:
    finished = {
        "experiment": experiment,
        "subject": case.participant.label,
        "controller": case.controller and case.controller.label,
        "options": dict(case.controller.options) if case.controller else {},
        "condition": case.condition,
        "metrics": {name: value if math.isfinite(value) else str(value) for name, value in metrics.items()},
    }
    write_stored(FinishedCase.model_validate(finished), file, FORMAT, VERSION, indent=2)
