"""A sweep as a tidy table: a row for each case and metric."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

import pandas as pd

from ... import __version__
from ...core.files import write_atomically
from ...models.wearer import MODEL_VERSION
from .execution import Sweep
from .plan import as_typed, printable

FORMAT, VERSION = "exolimb-sweep", 1
_ABSENT = object()
_NO_METRIC: dict[Any, Any] = {None: None}


def _text(values: Sequence[str | None]) -> Any:
    return pd.array([value and printable(value) for value in values], dtype="string")


def _option_column(values: Sequence[Any]) -> Any:
    """Empty where the controller does not take the option. Values of mixed kinds become text."""
    given = [value for value in values if value is not _ABSENT]
    kinds = {str if type(value) is int and abs(value) > 2**53 else type(value) for value in given}
    for allowed, dtype in (({bool}, "boolean"), ({int}, "Int64"), ({int, float}, "float64")):
        if kinds <= allowed:
            return pd.Series([None if value is _ABSENT else value for value in values], dtype=dtype)
    return _text([None if value is _ABSENT else as_typed(value) for value in values])


def to_table(sweep: Sweep) -> pd.DataFrame:
    """A case that failed has one row, with its error and no metric."""
    plan = sweep.plan
    pairs = [(setting, who) for setting in plan.settings for who in plan.cohort]
    rows = [
        (setting, who, metric, value, outcome.error)
        for (setting, who), outcome in zip(pairs, sweep.outcomes, strict=True)
        for metric, value in (outcome.metrics or _NO_METRIC).items()
    ]
    settings, people, metrics, values, errors = zip(*rows, strict=True)
    options = dict.fromkeys(key for setting in plan.settings for key in setting.options)
    table = pd.DataFrame(
        {
            "experiment": _text([plan.experiment] * len(rows)),
            "controller": _text([setting.name for setting in settings]),
            **{f"option_{key}": _option_column([s.options.get(key, _ABSENT) for s in settings]) for key in options},
            "condition": _text([setting.condition for setting in settings]),
            "subject": _text([who.label for who in people]),
            "seed": [who.seed for who in people],
            "metric": _text(metrics),
            "value": pd.Series(values, dtype="float64"),
            "error": _text(errors),
        }
    )
    table.attrs = {"format": FORMAT, "version": VERSION, "model_version": MODEL_VERSION, "exolimb_version": __version__}
    return table


def write_table(sweep: Sweep, out: Path) -> Path:
    content = to_table(sweep).to_parquet(engine="pyarrow", index=False)
    return write_atomically(out / f"sweep-{sweep.plan.experiment}.parquet", content)
