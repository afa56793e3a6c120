"""Streaming filters and features. Arrays are samples x channels; block size never changes a result."""

from .features import FeatureStream, extract_features
from .filters import Filter, emg_filter
from .rms import MovingRms

__all__ = ["FeatureStream", "Filter", "MovingRms", "emg_filter", "extract_features"]
