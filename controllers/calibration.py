"""What `power-assist` learns about one wearer, and its file format."""

from collections.abc import Sized
from typing import Annotated, Self

from pydantic import Field, model_validator

from ..core.device import Device
from ..core.errors import InputError
from ..core.files import FilePath
from ..core.stored import Stored, read_stored, write_stored
from .assist.posture import posture_names
from .fatigue.fuzzy import FuzzyFatigue
from .fatigue.tracker import TrackerFatigue
from .fuzzy_neuro import Modifier

FORMAT, VERSION = "exolimb-calibration", 1


class Calibration(Stored):
    worn: bool
    joints: tuple[str, ...]
    channels: tuple[str, ...]
    rest_v: tuple[float, ...]
    weights: tuple[tuple[float, ...], ...]
    """Joints x channels, N m per volt."""
    posture: tuple[Modifier, ...]
    """One for each joint, with an output for each channel."""
    emg_rate: float = Field(gt=0)
    whitening: tuple[float, ...] = ()
    """Filter taps, which hold only at `emg_rate`."""
    compensation: Annotated[FuzzyFatigue | TrackerFatigue, Field(discriminator="kind")] | None = None

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        if not len(self.weights) == len(self.posture) == len(self.joints):
            raise ValueError("weights and posture need one entry for each joint")
        rows: list[Sized] = [self.rest_v, *self.weights, *(modifier.weights for modifier in self.posture)]
        rows += [self.compensation.channels] if self.compensation else []
        if any(len(row) != len(self.channels) for row in rows):
            raise ValueError(
                "rest_v, compensation, each row of weights and each modifier need one entry for each channel"
            )
        return self


def check_fits(calibration: Calibration, device: Device) -> None:
    def rig(worn: bool, joints: tuple[str, ...]) -> str:
        return f"a {'worn' if worn else 'remote'} rig with {', '.join(joints)}"

    if (calibration.worn, calibration.joints) != (device.worn, device.joints):
        raise InputError(
            f"The calibration is for {rig(calibration.worn, calibration.joints)}, but this is "
            f"{rig(device.worn, device.joints)}. Calibrate on this rig."
        )
    inputs = {name for modifier in calibration.posture for name in modifier.inputs}
    missing = (set(calibration.channels) - set(device.emg_channels)) | (inputs - set(posture_names(device)))
    if missing:
        raise InputError(f"The calibration needs {', '.join(sorted(missing))}, which this rig does not measure.")
    if calibration.whitening and abs(device.emg_rate / calibration.emg_rate - 1) > 0.01:
        raise InputError(
            f"The calibration whitens EMG at {calibration.emg_rate:g} Hz, but this rig samples at "
            f"{device.emg_rate:g} Hz. Calibrate on this rig."
        )


def write_calibration(calibration: Calibration, path: FilePath) -> None:
    write_stored(calibration, path, FORMAT, VERSION)


def read_calibration(path: FilePath) -> Calibration:
    return read_stored(Calibration, path, FORMAT, VERSION)
