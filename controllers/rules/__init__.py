"""The published rule-based EMG controllers."""

from .assist import Sueful6, WExos
from .elbow_angle import FuzzyAngle

__all__ = ["FuzzyAngle", "Sueful6", "WExos"]
