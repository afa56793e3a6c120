"""A `Device` as JSON, exact to the last bit."""

from dataclasses import asdict
from typing import Any

import numpy as np

from ...core.arrays import new_box
from ...core.device import Device
from ...core.mechanics.chain import Chain, chain_record
from ...core.mechanics.rigid_body import CHAIN, MAX_JOINTS
from ...core.names import CUFFS
from ...core.safety import Limits

_GEOMETRY = (
    *("joint_rotation", "joint_offset", "mass", "centre", "inertia"),
    *("frame_body", "frame_rotation", "frame_offset"),
)
_NUMBERS = ("dt", "emg_rate", "eeg_rate", "mains_hz")
_NAMES = ("emg_channels", "eeg_channels", "wearer_joints")
_PER_JOINT = ("friction", "damping")


def _store_chain(chain: Chain) -> dict[str, Any]:
    record = chain_record(chain)
    return {"joints": chain.joints, "cuffs": chain.cuffs, **{name: record[name].tolist() for name in _GEOMETRY}}


def _load_chain(stored: dict[str, Any]) -> Chain:
    box, count = new_box(CHAIN), len(stored["joints"])
    for name in _GEOMETRY:
        box[0][name] = stored[name]
    bodies = box[0]["frame_body"]
    # Kernels index with these unchecked.
    if count > MAX_JOINTS or bodies.min() < 0 or bodies.max() > count or not set(stored["cuffs"]) <= set(CUFFS):
        raise ValueError("its kinematics are not a chain")
    box[0]["joints"], box[0]["rotation"][0] = count, np.eye(3)
    return Chain(tuple(stored["joints"]), tuple(stored["cuffs"]), box)


def store_device(device: Device) -> dict[str, Any]:
    return {
        **{name: getattr(device, name) for name in _NUMBERS + _NAMES},
        **{name: getattr(device, name).tolist() for name in _PER_JOINT},
        "limits": {name: values.tolist() for name, values in asdict(device.limits).items()},
        "kinematics": _store_chain(device.kinematics),
        "arm": device.arm and _store_chain(device.arm),
    }


def load_device(stored: dict[str, Any]) -> Device:
    fields: dict[str, Any] = {name: float(stored[name]) for name in _NUMBERS}
    fields |= {name: tuple(stored[name]) for name in _NAMES}
    fields |= {name: np.array(stored[name], dtype=float) for name in _PER_JOINT}
    return Device(
        kinematics=_load_chain(stored["kinematics"]),
        arm=stored["arm"] and _load_chain(stored["arm"]),
        limits=Limits(**stored["limits"]),
        **fields,
    )
