"""Pattern recognition on EMG: repairing a bad channel, and reading commands from gestures."""

from .gestures.commands import CommandDrive
from .gestures.recogniser import GestureRecogniser
from .repair.repaired import RepairedAssist
from .repair.virtual_sensor import VirtualSensor

__all__ = ["CommandDrive", "GestureRecogniser", "RepairedAssist", "VirtualSensor"]
