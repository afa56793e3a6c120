"""The interfaces of the loop, and what every folder shares."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from .errors import DeviceError, ExolimbError, InputError, SimulationError
from .names import EMG_CHANNELS, JOINTS

if TYPE_CHECKING:
    from .chain import Chain
    from .device import Device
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
    "DeviceError",
    "ExolimbError",
    "InputError",
    "Limits",
    "Observation",
    "Reading",
    "SimulationError",
    "Trial",
]


def __getattr__(name: str) -> Any:
    """The names that need numba load on first use, so that the command line starts without it."""
    if name in __all__:
        for module in ("chain", "safety", "device", "protocols", "trial"):
            if found := getattr(import_module(f".{module}", __name__), name, None):
                return found
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
