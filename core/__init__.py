"""The interfaces of the loop, and what every folder shares."""

from typing import TYPE_CHECKING

from .errors import DeviceError, ExolimbError, InputError, SimulationError
from .lazy import lazy_names
from .names import EMG_CHANNELS, JOINTS

if TYPE_CHECKING:
    from .device import Device
    from .mechanics.chain import Chain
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

# These need numba, which the command line starts without.
__getattr__ = lazy_names(
    __name__,
    Chain="mechanics.chain",
    Device="device",
    Limits="safety",
    Trial="trial",
    **dict.fromkeys(("Backend", "Controller", "Observation", "Reading"), "protocols"),
)
