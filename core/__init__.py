"""The interfaces of the loop, and what every folder shares."""

from .chain import Chain
from .device import Device
from .errors import ExolimbError, InputError, SimulationError
from .names import EMG_CHANNELS, JOINTS
from .protocols import Backend, Controller, Observation, Reading
from .safety import Limits
from .trial import Trial

__all__ = [
    "EMG_CHANNELS",
    "JOINTS",
    "Backend",
    "Chain",
    "Controller",
    "Device",
    "ExolimbError",
    "InputError",
    "Limits",
    "Observation",
    "Reading",
    "SimulationError",
    "Trial",
]
