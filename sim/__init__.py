"""The PyBullet world. Users reach it through the environments, and can give these as their `fittings`."""

from typing import TYPE_CHECKING

from ..core.lazy import lazy_names

if TYPE_CHECKING:
    from .fittings.actuators import PneumaticMuscles, ShapeMemoryWire
    from .fittings.imu import ForearmImu

__all__ = ["ForearmImu", "PneumaticMuscles", "ShapeMemoryWire"]

# Other back ends run without PyBullet.
__getattr__ = lazy_names(
    __name__, ForearmImu="fittings.imu", PneumaticMuscles="fittings.actuators", ShapeMemoryWire="fittings.actuators"
)
