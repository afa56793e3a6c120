"""Protocols, calibration, metrics, regression checks and reports."""

from .protocols.calibration import calibrate
from .regression.assertion import assert_no_regression

__all__ = ["assert_no_regression", "calibrate"]
