"""The command's entry point. Exit status: 0 fine, 1 a check failed, 2 bad input."""

import os
import sys
import warnings
from typing import Annotated

import typer

from .. import __version__
from ..core.errors import ExolimbError
from . import export, hardware, recorded, simulate, sweep

app = typer.Typer(no_args_is_help=True, add_completion=False, pretty_exceptions_enable=False, rich_markup_mode=None)
app.command()(simulate.demo)
app.command("list")(simulate.list_names)
app.command()(simulate.run)
app.command()(simulate.regress)
app.command()(sweep.sweep)
app.command()(hardware.drive)
app.command()(hardware.emulate)
app.command()(recorded.analyze)
app.command()(recorded.replay)
app.command()(recorded.fit)
app.command()(export.export)


def _show_version(asked: bool) -> None:
    if asked:
        print(f"exolimb {__version__}")
        raise typer.Exit


@app.callback()
def _about(
    version: Annotated[bool, typer.Option("--version", callback=_show_version, help="Show the version.")] = False,
) -> None:
    """A testbed for upper-limb exoskeleton control. Start with `exolimb demo`."""


def _plain_warning(message: object, *_: object, **__: object) -> str:
    return f"Warning: {message}\n"


def main() -> None:
    warnings.formatwarning = _plain_warning
    try:
        app(prog_name="exolimb")
    except ExolimbError as error:
        if os.environ.get("EXOLIMB_TRACEBACK"):
            raise
        print(f"Error: {error}", file=sys.stderr)
        sys.exit(2)
