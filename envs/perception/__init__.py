"""Learning when to correct a reach."""

from .taps import Taps

__all__ = ["Taps"]
