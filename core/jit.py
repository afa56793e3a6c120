"""Compiles per-sample kernels with numba and caches them on disk."""

import hashlib
import inspect
import os
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
import numpy as np

Function = TypeVar("Function", bound=Callable[..., Any])


def _cache_root() -> Path:
    chosen = os.environ.get("NUMBA_CACHE_DIR") or os.environ.get("XDG_CACHE_HOME")
    return Path(chosen or Path.home() / ".cache") / "exolimb"


def _fingerprint(function: Callable[..., Any]) -> str:
    """Covers the kernels and constants that get compiled in, which numba's own check ignores."""
    # Loading cached code imports the module of each kernel in it, so a kernel that has moved is a different one.
    digest = hashlib.sha256(f"{function.__module__}\n{inspect.getsource(function)}".encode())
    for name in function.__code__.co_names:
        used = function.__globals__.get(name)
        if isinstance(used, np.ndarray):
            digest.update(used.tobytes())
        elif isinstance(used, int | float | tuple):
            digest.update(repr(used).encode())
        else:
            digest.update(getattr(used, "fingerprint", "").encode())
    return digest.hexdigest()[:16]


def kernel(function: Function) -> Function:
    """Compile `function` on first use. Define a kernel after the kernels and constants that it uses."""
    fingerprint = _fingerprint(function)
    usual_cache = numba.config.CACHE_DIR
    numba.config.CACHE_DIR = str(_cache_root() / fingerprint)
    try:
        compiled = numba.njit(cache=True, no_cfunc_wrapper=True, error_model="numpy")(function)
    finally:
        numba.config.CACHE_DIR = usual_cache
    compiled.fingerprint = fingerprint
    return cast(Function, compiled)
