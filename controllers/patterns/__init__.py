"""Pattern recognition on EMG: repairing a bad channel, and reading commands from gestures."""

from .commands import CommandDrive
from .recogniser import GestureRecogniser
from .repaired import RepairedAssist
from .virtual_sensor import VirtualSensor

__all__ = ["CommandDrive", "GestureRecogniser", "RepairedAssist", "VirtualSensor"]
