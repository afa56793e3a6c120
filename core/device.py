"""What a controller may know about the rig that it drives."""

from dataclasses import dataclass

from .arrays import Array
from .errors import InputError
from .mechanics.chain import Chain
from .safety import Limits


@dataclass(frozen=True, eq=False)
class Device:
    """Everything here is on a data sheet or can be measured in a lab. Arrays follow `joints`."""

    dt: float
    kinematics: Chain
    limits: Limits
    friction: Array
    """Nominal Coulomb friction of the drives, N m."""
    damping: Array
    """Nominal viscous friction of the drives, N m s."""
    emg_channels: tuple[str, ...]
    emg_rate: float
    eeg_channels: tuple[str, ...] = ()
    eeg_rate: float = 250.0
    mains_hz: float = 50.0
    arm: Chain | None = None
    """A textbook arm for the wearer's height and weight, on the robot's joints. None if nobody wears it."""
    wearer_joints: tuple[str, ...] = ()
    """The joints in `wearer_q` and `wearer_qd`, where a person outside the robot is tracked."""

    @property
    def joints(self) -> tuple[str, ...]:
        return self.kinematics.joints

    @property
    def worn(self) -> bool:
        return self.arm is not None

    @property
    def cuffs(self) -> tuple[str, ...]:
        return self.kinematics.cuffs if self.worn else ()


def check_device(given: object) -> None:
    if not isinstance(given, Device):
        raise InputError(f"reset() takes a device, such as env.unwrapped.device, got {type(given).__name__}.")
