"""Reading recorded signals, with their rate, names and units."""

from .muscles import match_muscle
from .reader import read
from .recording import Recording

__all__ = ["Recording", "match_muscle", "read"]
