"""Control laws. They see only what a device measures."""

from .power_assist import PowerAssist
from .registry import create
from .transparent import Transparent

__all__ = ["PowerAssist", "Transparent", "create"]
