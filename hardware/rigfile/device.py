"""What a controller is told about a rig."""

import xml.etree.ElementTree as ET
from collections.abc import Sequence
from pathlib import Path

import numpy as np

from ...core.device import Device
from ...core.errors import InputError, check_choice
from ...core.files import read_bytes
from ...core.mechanics import description
from ...core.mechanics.chain import Chain
from ...core.mechanics.description import Hinge
from ...core.mechanics.ratings import rated_limits
from ...core.montage import electrode_positions
from ...core.names import EMG_CHANNELS, JOINTS
from ...core.safety import Limits
from ...urdf.anthropometry import scale_body
from ...urdf.arm import arm_urdf
from ...urdf.exoskeleton import exoskeleton_urdf
from .keys import RigFile

AXES = ("fx", "fy", "fz", "mx", "my", "mz")


def cuff_channels(cuffs: Sequence[str]) -> list[str]:
    return [f"{cuff}_{axis}" for cuff in cuffs for axis in AXES]


def _chain(urdf: ET.Element, rig: RigFile) -> Chain:
    locked = {name: np.radians(rig.robot.locked_deg.get(name, 0.0)) for name in JOINTS if name not in rig.joints}
    description.lock(urdf, locked)
    return description.read_chain(urdf)


def _limits(rig: RigFile, hinges: dict[str, Hinge]) -> Limits:
    rated, rows = rated_limits(list(hinges.values())), []
    for index, name in enumerate(hinges):
        row = []
        for field, key, unit, stricter in (
            ("torque", "torque_nm", 1.0, min),
            ("torque_rate", "torque_rate_nm_s", 1.0, min),
            ("speed", "speed_deg_s", np.radians(1), min),
            ("lower", "lower_deg", np.radians(1), max),
            ("upper", "upper_deg", np.radians(1), min),
        ):
            own, asked = getattr(rated, field)[index], getattr(rig.joints[name], key)
            row.append(own if asked is None else stricter(own, asked * unit))
        if row[3] >= row[4]:
            low, high = np.degrees([rated.lower[index], rated.upper[index]])
            raise InputError(f"joints.{name}: lower_deg must be below upper_deg, within {low:.0f} to {high:.0f} deg.")
        rows.append(row)
    return Limits(*np.array(rows).T)


def _check_sensors(rig: RigFile, cuffs: tuple[str, ...]) -> None:
    if rig.robot.worn != (rig.cuff is not None):
        raise InputError("A worn robot needs a [cuff] table, and one with robot.worn = false takes none.")
    allowed = {"emg": EMG_CHANNELS, "eeg": list(electrode_positions()), "cuff": cuff_channels(cuffs), "motion": JOINTS}
    for key, sensor in rig.sensors.items():
        for name, channel in sensor.channels.items():
            check_choice(f"name in [{key}.channels]:", name, allowed[key])
            if channel.scale == 0 or sum(other.source == channel.source for other in sensor.channels.values()) > 1:
                raise InputError(f"{key}.channels.{name} needs a source of its own and a scale other than 0.")
    if rig.cuff and (missing := [name for name in allowed["cuff"] if name not in rig.cuff.channels]):
        raise InputError(f"cuff.channels lacks {', '.join(missing)}. Every cuff of the URDF needs all six axes.")
    for key, electrodes in (("emg", rig.emg), ("eeg", rig.eeg)):
        if electrodes and abs(electrodes.rate * rig.dt - round(electrodes.rate * rig.dt)) > 1e-6:
            raise InputError(f"{key}.rate must be a multiple of 1 / dt = {1 / rig.dt:g} Hz, got {electrodes.rate:g}.")
        if electrodes and electrodes.latency_s > electrodes.delay_s:
            raise InputError(f"{key}.delay_s must be at least {key}.latency_s, {electrodes.latency_s:g}.")


def describe_device(rig: RigFile, folder: Path) -> Device:
    body = scale_body(rig.wearer.sex, rig.wearer.stature_m, rig.wearer.mass_kg)
    try:
        urdf = description.parse(
            read_bytes(folder / rig.robot.urdf, "URDF") if rig.robot.urdf else exoskeleton_urdf(body)
        )
        description.read_chain(urdf)
    except InputError as error:
        raise InputError(f"robot.urdf: {error}") from None
    for name in rig.joints:
        check_choice("joint in [joints]:", name, description.hinges(urdf))
    for name in rig.robot.locked_deg:
        check_choice("joint in robot.locked_deg:", name, [joint for joint in JOINTS if joint not in rig.joints])
    chain, hinges = _chain(urdf, rig), description.hinges(urdf)
    _check_sensors(rig, chain.cuffs)
    return Device(
        dt=rig.dt,
        kinematics=chain,
        limits=_limits(rig, hinges),
        friction=np.array([hinge.friction for hinge in hinges.values()]),
        damping=np.array([hinge.damping for hinge in hinges.values()]),
        emg_channels=tuple(rig.emg.channels) if rig.emg else (),
        emg_rate=rig.emg.rate if rig.emg else 2000.0,
        eeg_channels=tuple(rig.eeg.channels) if rig.eeg else (),
        eeg_rate=rig.eeg.rate if rig.eeg else 250.0,
        mains_hz=float(rig.mains_hz),
        arm=_chain(description.parse(arm_urdf(body)), rig) if rig.robot.worn else None,
        wearer_joints=tuple(name for name in JOINTS if rig.motion and name in rig.motion.channels),
    )
