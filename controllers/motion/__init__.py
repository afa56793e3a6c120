"""Control laws that track or yield to motion."""

from .admittance import PhaseAdmittance
from .cycle_phase import CyclePhase
from .gated import GatedReference
from .sliding_mode import SlidingMode

__all__ = ["CyclePhase", "GatedReference", "PhaseAdmittance", "SlidingMode"]
