"""Jobs for worker processes. They import little, so that a worker starts quickly."""

import os
import signal
import time
from pathlib import Path

import numpy as np


def long_sum(seed):
    """BLAS splits a product this long over its threads."""
    values = np.random.default_rng(seed).normal(size=(2, 200_000))
    return float(values[0] @ values[1]) + np.random.random()


def risky(job):
    if job == "always" or (job == "once" and not Path(job).exists()):
        Path(job).touch()
        os.kill(os.getpid(), signal.SIGKILL)
    return job


def hang(job):
    Path(f"{os.getpid()}.pid").touch()
    time.sleep(60)
