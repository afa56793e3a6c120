"""EEG decoders, and the reach that they start."""

from .flicker import FlickerSelector
from .flicker_scores import flicker_scores
from .hybrid import HybridEstimator
from .imagery import ImagerySelector, cued_spectra
from .reach import SelectedReach

__all__ = ["FlickerSelector", "HybridEstimator", "ImagerySelector", "SelectedReach", "cued_spectra", "flicker_scores"]
