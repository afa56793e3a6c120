"""Starts a module of this package as a process, with a pipe to it."""

import os
import subprocess
import sys
from collections.abc import Mapping
from multiprocessing import Pipe
from multiprocessing.connection import Connection

from .errors import InputError


def start_module(
    module: str, environment: Mapping[str, str] | None = None
) -> tuple[subprocess.Popen[bytes], Connection]:
    """It gets a session of its own, so that Ctrl-C passes it by. It sees the pipe close when this process ends."""
    if os.name != "posix":
        raise InputError(f'{module} needs Linux or macOS. For the guard, set safety.guard = "thread" instead.')
    near, far = Pipe()
    with far:
        process = subprocess.Popen(
            # -P keeps a user's files in the working folder from shadowing modules.
            [sys.executable, "-P", "-m", module, str(far.fileno())],
            stdin=subprocess.DEVNULL,
            stdout=2,
            pass_fds=[far.fileno()],
            start_new_session=True,
            env={**os.environ, "OPENBLAS_NUM_THREADS": "1", "PYTHONPATH": os.pathsep.join(filter(None, sys.path))}
            | dict(environment or {}),
        )
    return process, near
