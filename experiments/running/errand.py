"""One job, run under the same conditions in whichever process gets it."""

import os
import random
import sys
from collections.abc import Callable, Iterator
from contextlib import chdir, contextmanager, redirect_stdout
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
from threadpoolctl import threadpool_limits

from .imports import fresh_imports
from .own_files import OwnFiles

# A sum that is split over threads rounds differently for each number of them.
ONE_THREAD = dict.fromkeys(
    ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS", "BLIS_NUM_THREADS", "VECLIB_MAXIMUM_THREADS"), "1"
)


@dataclass(frozen=True)
class Died:
    """In place of an outcome, for a job that no worker survived."""

    message: str = "The worker process died each time that it ran this case, from a crash or a lack of memory."


@contextmanager
def _one_thread() -> Iterator[None]:
    # The variables reach the libraries that are loaded later.
    usual = {name: os.environ[name] for name in ONE_THREAD if name in os.environ}
    os.environ.update(ONE_THREAD)
    try:
        with threadpool_limits(1):
            yield
    finally:
        for name in ONE_THREAD:
            os.environ.pop(name, None)
        os.environ.update(usual)


@contextmanager
def _seeded(seed: int) -> Iterator[None]:
    """The simulator has generators of its own, but a controller may draw from the global ones."""
    usual, usual_in_numpy = random.getstate(), np.random.get_state()
    random.seed(seed)
    np.random.seed(seed % 2**32)
    try:
        yield
    finally:
        random.setstate(usual)
        np.random.set_state(usual_in_numpy)


@dataclass(frozen=True)
class Errand:
    work: Callable[[Any], Any]
    job: Any
    seed: int
    files: OwnFiles
    folder: Path

    def run(self) -> Any:
        with (
            chdir(self.folder),
            redirect_stdout(sys.stderr),
            _one_thread(),
            _seeded(self.seed),
            fresh_imports(self.files.modules),
        ):
            return self.work(self.job)
