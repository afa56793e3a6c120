"""Opens what `backend=` names, importing only what that one needs."""

import os
from collections.abc import Callable
from pathlib import Path
from typing import TypeAlias

from ..core.errors import InputError
from ..core.files import FilePath
from ..core.protocols import Backend

BackendChoice: TypeAlias = Backend | FilePath


def is_rig_file(choice: object) -> bool:
    return isinstance(choice, str | os.PathLike) and Path(choice).suffix == ".toml"


def open_backend(choice: BackendChoice, simulator: Callable[[], Backend]) -> Backend:
    if isinstance(choice, Backend):
        return choice
    if choice == "sim":
        return simulator()
    if is_rig_file(choice):
        from ..hardware.backend import Hardware

        return Hardware(choice)
    if isinstance(choice, str | os.PathLike) and Path(choice).suffix == ".exorun":
        from ..hardware.replay import Replay

        return Replay(choice)
    raise InputError(
        f"Unknown backend {choice!r}. Give 'sim', a rig file (.toml), a recorded run (.exorun), or an object with "
        "device, reset, step and close."
    )
