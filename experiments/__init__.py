"""Protocols, calibration, metrics, regression checks and reports."""

from typing import TYPE_CHECKING

from ..core.lazy import lazy_names

if TYPE_CHECKING:
    from .protocols.calibration import calibrate
    from .regression.assertion import assert_no_regression
    from .sweep.api import run_sweep

__all__ = ["assert_no_regression", "calibrate", "run_sweep"]

# A worker process imports only what its job needs.
__getattr__ = lazy_names(
    __name__, assert_no_regression="regression.assertion", calibrate="protocols.calibration", run_sweep="sweep.api"
)
