"""The wearer's measured posture, as the modifiers' named inputs."""

import numpy as np

from ...core.arrays import Array
from ...core.device import Device
from ...core.protocols import Observation


def speed_of(joint: str) -> str:
    return f"{joint}_speed"


def posture_names(device: Device) -> tuple[str, ...]:
    joints = device.joints if device.worn else device.wearer_joints
    return (*joints, *map(speed_of, joints))


def posture_values(device: Device, obs: Observation) -> Array:
    """Works on one observation, or on a trial's signals."""
    if device.worn:
        return np.concatenate((obs["q"], obs["qd"]), axis=-1)
    if device.wearer_joints:
        return np.concatenate((obs["wearer_q"], obs["wearer_qd"]), axis=-1)
    return np.array(obs["q"][..., :0])
