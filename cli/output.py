"""Results go to stdout; progress and errors go to stderr."""

import json
import sys
import tempfile
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager, redirect_stdout
from pathlib import Path
from typing import Any

from rich import progress
from rich.box import SIMPLE_HEAD
from rich.console import Console
from rich.table import Table
from rich.text import Text

from ..core.errors import InputError


@contextmanager
def working(out: Path) -> Iterator[Callable[[str, int, int], None]]:
    """Checks the folder before the work rather than after it, and gives a way to show progress."""
    try:
        out.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=out).close()
    except OSError as error:
        raise InputError(f"Cannot write to --out {out}: {error.strerror}.") from None
    console = Console(stderr=True)
    columns = (
        progress.SpinnerColumn(),
        "{task.description}",
        progress.BarColumn(20),
        progress.MofNCompleteColumn(),
        progress.TimeElapsedColumn(),
    )
    # A user's controller may print.
    with (
        redirect_stdout(sys.stderr),
        progress.Progress(*columns, console=console, transient=True, disable=not console.is_terminal) as bar,
    ):
        task = bar.add_task("Starting", total=None)

        def show(doing: str, finished: int, total: int) -> None:
            bar.update(task, description=doing, completed=finished, total=total)
            if not console.is_terminal:
                print(f"{doing}: {finished}/{total}", file=sys.stderr, flush=True)

        yield show


def print_table(header: Sequence[str], rows: Iterable[Sequence[str]], width: int | None = None) -> None:
    table = Table(box=SIMPLE_HEAD, show_edge=False, pad_edge=False)
    for index, name in enumerate(header):
        table.add_column(name, no_wrap=index == 0, overflow="fold")
    for row in rows:
        table.add_row(*(Text(cell, {"pass": "green", "FAIL": "bold red"}.get(cell, "")) for cell in row))
    Console(width=width or (None if sys.stdout.isatty() else 130)).print(table)


def print_json(result: Mapping[str, Any], report: Path | None = None) -> None:
    print(json.dumps({**result, **({"report": str(report)} if report else {})}, indent=2, allow_nan=False))
