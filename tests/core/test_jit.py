"""A release must not trip over, or run, what another one left in the kernel cache."""

import os
import subprocess
import sys

import pytest

INNER = """
import numpy as np
from exolimb.core.jit import kernel

SCALE = {scale}

@kernel
def scaled(x):
    return np.full(2, SCALE * x).sum()
"""
# This file stays the same, so numba itself sees no reason to compile it again.
OUTER = """
from exolimb.core.jit import kernel
from parts import scaled

@kernel
def outer(x):
    return scaled(x) + 1

print(outer(1.0), sum(outer.stats.cache_hits.values()))
"""


@pytest.fixture
def release(tmp_path):
    """Installs the inner kernel in a module of the given name, and returns the result and the cache hits of a run."""
    (tmp_path / "outer.py").write_text(OUTER)
    settings = os.environ | {"NUMBA_CACHE_DIR": str(tmp_path / "cache"), "PYTHONDONTWRITEBYTECODE": "1"}

    def run(module, scale):
        for earlier in tmp_path.glob("inner_*.py"):
            earlier.unlink()
        (tmp_path / f"{module}.py").write_text(INNER.format(scale=scale))
        (tmp_path / "parts.py").write_text(f"from {module} import scaled\n")
        done = subprocess.run([sys.executable, "outer.py"], cwd=tmp_path, env=settings, capture_output=True, text=True)
        assert done.returncode == 0, done.stderr
        return done.stdout.split()

    return run


def test_the_cache_serves_a_kernel_until_what_it_calls_moves_or_changes(release):
    assert release("inner_old", 2.0) == ["5.0", "0"]
    assert release("inner_old", 2.0) == ["5.0", "1"]
    assert release("inner_new", 2.0) == ["5.0", "0"]
    assert release("inner_new", 3.0) == ["7.0", "0"]
