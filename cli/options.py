"""Options that mean the same in every command."""

import json
from collections.abc import Sequence
from pathlib import Path
from typing import Annotated, Any

from typer import Option

from ..core.errors import InputError

DEFAULT_OUT = Path("exolimb-out")
CONTROLLER_HELP = "A built-in name, package.module:Class or file.py:Class."

Out = Annotated[Path, Option("--out", metavar="DIR", help="Folder for the reports.")]
Json = Annotated[bool, Option("--json", help="Print one JSON object, and nothing else, on stdout.")]
Controller = Annotated[str, Option("--controller", metavar="NAME", help=CONTROLLER_HELP)]
Options = Annotated[
    list[str] | None,
    Option("--option", metavar="KEY=VALUE", help="For the controller's constructor. Repeatable."),
]
Subjects = Annotated[int | None, Option("--subjects", metavar="N", help="How many subjects to run.")]
Seed = Annotated[
    int | None,
    Option("--seed", metavar="S", help="The first subject; 100 unless given. 0-99 were used for tuning."),
]
Named = Annotated[
    list[str] | None,
    Option("--subject", metavar="WHO", help="A number, preset or file, in place of --subjects. Repeatable."),
]
Jobs = Annotated[int | None, Option("--jobs", metavar="N", help="Processes; one for each core unless given.")]
Scheduler = Annotated[
    str | None, Option("--scheduler", metavar="ADDRESS", help="Run on this Dask cluster, such as tcp://HOST:8786.")
]
Rate = Annotated[float | None, Option("--rate", metavar="HZ", help="Sample rate, if the file does not give it.")]
Unit = Annotated[str | None, Option("--unit", help="Such as mV or counts, if the file does not give it.")]
Backend = Annotated[str, Option("--backend", metavar="FILE", help="sim, or a rig file such as rig.toml.")]
Arm = Annotated[bool, Option("--arm", help="Turn the rig's motors on.")]
Home = Annotated[bool, Option("--home", help="Zero the drives first. Each joint must stand at its offset_deg.")]
Columns = Annotated[list[str] | None, Option("--channel", metavar="COLUMN", help="Only this channel. Repeatable.")]


def _parse_value(text: str) -> Any:
    try:
        return json.loads({"True": "true", "False": "false", "None": "null"}.get(text, text), parse_constant=str)
    except ValueError:
        return text


def parse_options(pairs: Sequence[str] | None) -> dict[str, Any]:
    options = {}
    for pair in pairs or ():
        key, equals, text = pair.partition("=")
        if not (key and equals):
            raise InputError(f"--option takes KEY=VALUE, got {pair!r}.")
        options[key] = _parse_value(text)
    return options


def parse_varied(pairs: Sequence[str] | None) -> dict[str, list[Any]]:
    """The values are separated by commas, or are a JSON list."""
    varied: dict[str, list[Any]] = {}
    for pair in pairs or ():
        key, _, text = pair.partition("=")
        values = _parse_value(text)
        if not isinstance(values, list):
            parts = [part.strip() for part in text.split(",")]
            values = [_parse_value(part) for part in parts] if all(parts) and not text.startswith("[") else []
        if not (key and values):
            raise InputError(f"--vary takes KEY=A,B,C or KEY=[A,B,C] in JSON, got {pair!r}.")
        varied.setdefault(key, []).extend(values)
    return varied
