"""A sweep as one call."""

from collections.abc import Callable, Mapping, Sequence
from pathlib import Path
from typing import Any

import pandas as pd

from ...core import Controller, InputError
from ...core.files import FilePath
from ..cohort import enrol, source_of
from ..studies.runner import find_study
from .execution import execute
from .plan import plan_sweep
from .table import to_table


def _name(controller: str | Callable[..., Controller]) -> str:
    source = source_of(controller)
    if not isinstance(source, str):
        raise InputError(f"A sweep watches its controllers' source, so define {source!r} in a file that you import.")
    return source


def run_sweep(
    experiment: str,
    controllers: Sequence[str | Callable[..., Controller]] = (),
    *,
    vary: Mapping[str, Sequence[Any]] | None = None,
    options: Mapping[str, Any] | None = None,
    conditions: Sequence[str] = (),
    subjects: int | Sequence[int | FilePath] | None = None,
    seed: int | None = None,
    jobs: int | None = None,
    scheduler: str | None = None,
    fresh: bool = False,
    out: FilePath = "exolimb-out",
) -> pd.DataFrame:
    """Runs the cases of `exolimb sweep`, and gives its table. Only the finished cases are written to `out`.

    `subjects` is how many, or a list of numbers, presets and files. A failed case is a row with an `error`.
    """
    for what, given in (("controllers", controllers), ("conditions", conditions)):
        if not isinstance(given, list | tuple):
            raise InputError(f"{what} must be a list, got {given!r}.")
    if isinstance(subjects, list | tuple | range) and subjects:
        cohort = enrol(1, seed, [str(who) for who in subjects])
    else:
        cohort = enrol(find_study(experiment).subjects if subjects is None else subjects, seed)  # type: ignore[arg-type]
    names = [_name(controller) for controller in controllers]
    plan = plan_sweep(experiment, cohort, names, options or {}, vary or {}, conditions, scheduler)
    return to_table(execute(plan, Path(out), jobs, fresh))
