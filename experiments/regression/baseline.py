"""The baseline file: what was run, and what came out."""

import hashlib
import json
from collections.abc import Sequence
from dataclasses import asdict

from ...core.errors import InputError
from ...core.files import FilePath
from ...core.stored import Stored, read_stored, write_stored
from ...models.wearer import MODEL_VERSION
from ..cohort import Participant, Recipe
from .cases import Outcome
from .scenarios import PROTOCOL_VERSION

FORMAT, VERSION = "exolimb-baseline", 1


class Enrolled(Stored):
    seed: int
    fingerprint: str
    """Of a named subject, whose file could be edited. Empty for a numbered one, which the model version covers."""


class Baseline(Stored):
    model_version: int
    protocol_version: int
    rig: str
    controller: str
    """For the reader only: a baseline may be compared with any controller."""
    subjects: dict[str, Enrolled]
    cases: dict[str, dict[str, dict[str, float]]]
    """By scenario, subject and metric."""


def _enrolled(participant: Participant) -> Enrolled:
    described = json.dumps(asdict(participant.subject), sort_keys=True).encode()
    fingerprint = "" if participant.label.isdecimal() else hashlib.sha256(described).hexdigest()[:16]
    return Enrolled(seed=participant.seed, fingerprint=fingerprint)


def read_baseline(path: FilePath) -> Baseline:
    return read_stored(Baseline, path, FORMAT, VERSION)


def write_baseline(
    path: FilePath, rig: str, controller: Recipe, cohort: Sequence[Participant], outcomes: Sequence[Outcome]
) -> None:
    cases: dict[str, dict[str, dict[str, float]]] = {}
    for outcome in outcomes:
        cases.setdefault(outcome.scenario, {})[outcome.subject] = {
            key: round(value, 6) for key, value in outcome.metrics.items()
        }
    baseline = Baseline(
        model_version=MODEL_VERSION,
        protocol_version=PROTOCOL_VERSION,
        rig=rig,
        controller=controller.arguments,
        subjects={participant.label: _enrolled(participant) for participant in cohort},
        cases=cases,
    )
    write_stored(baseline, path, FORMAT, VERSION, indent=2)


def check_comparable(baseline: Baseline, path: FilePath, rig: str, cohort: Sequence[Participant]) -> None:
    now = {participant.label: _enrolled(participant) for participant in cohort}
    settings = {
        "wearer model version": (baseline.model_version, MODEL_VERSION),
        "protocol version": (baseline.protocol_version, PROTOCOL_VERSION),
        "rig": (baseline.rig, rig),
        "subjects": (", ".join(sorted(baseline.subjects)), ", ".join(sorted(now))),
    }
    differences = [
        f"{what} {then} in the baseline, {here} now" for what, (then, here) in settings.items() if then != here
    ]
    differences += [
        f"subject {label} has another seed or has been edited"
        for label in now
        if baseline.subjects.get(label, now[label]) != now[label]
    ]
    if differences:
        raise InputError(
            f"{path} cannot be compared with this run, so nothing was scored: {'; '.join(differences)}. "
            "Use the baseline's settings, or record a new one from a trusted controller with --update."
        )
