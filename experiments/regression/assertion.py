"""The regression check as one call in a test."""

from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any

from ...core import Controller
from ...core.files import FilePath
from ..cohort import enrol, recipe_for
from .check import Request, regress


def assert_no_regression(
    controller: str | Callable[..., Controller],
    baseline: FilePath,
    *,
    options: Mapping[str, Any] | None = None,
    update: bool = False,
    rig: str | None = None,
    subjects: int | None = None,
    only: str | None = None,
    out: FilePath | None = None,
) -> None:
    """Does what `exolimb regress` does, and raises AssertionError with what got worse.

    `controller` is a name as for `--controller`, a class, or a function that makes one. Reports go to `out`.
    """
    __tracebackhide__ = True
    cohort = None if subjects is None else enrol(subjects)
    verdict = regress(Request(recipe_for(controller, options), Path(baseline), update, rig, cohort, only))
    if out is not None:
        # Only here, since matplotlib is slow to load.
        from .reports import write_reports

        write_reports(verdict, Path(out))
    if not verdict.passed:
        raise AssertionError(verdict.explain())
