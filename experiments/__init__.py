"""Protocols, calibration, metrics, regression checks and reports."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from .protocols.calibration import calibrate
    from .regression.assertion import assert_no_regression
    from .sweep.api import run_sweep

__all__ = ["assert_no_regression", "calibrate", "run_sweep"]
_HOMES = {
    "assert_no_regression": "regression.assertion",
    "calibrate": "protocols.calibration",
    "run_sweep": "sweep.api",
}


def __getattr__(name: str) -> Any:
    """These load on first use, so that a worker process imports only what its job needs."""
    if name in _HOMES:
        return getattr(import_module(f".{_HOMES[name]}", __name__), name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
