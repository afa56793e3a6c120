"""What is to be simulated, and the robot and arm descriptions that follow from it."""

import xml.etree.ElementTree as ET
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from ..core.device import Device
from ..core.errors import InputError, check_choice, check_range
from ..core.files import FilePath, read_bytes
from ..core.mechanics import description
from ..core.mechanics.chain import Chain
from ..core.mechanics.description import Hinge
from ..core.mechanics.ratings import rated_limits
from ..core.names import EMG_CHANNELS, JOINTS
from ..models.brain.eeg import EEG_RATE
from ..models.emg import EMG_RATE
from ..models.people.subject import Subject, textbook_body, true_body
from ..models.tasks.task import MAX_LOAD_KG, Task, extent
from ..urdf.arm import arm_urdf
from ..urdf.exoskeleton import exoskeleton_urdf

STEP_CHOICES_S = (0.004, 0.008, 0.012, 0.016)
REMOTE_JOINT = "elbow_flexion"


@dataclass(frozen=True, kw_only=True)
class Rig:
    subject: Subject
    task: Task
    load_kg: float = 0.0
    wearer: str = "worn"
    """Strapped in ("worn"), beside a robot elbow ("remote"), or none: the robot elbow alone ("absent")."""
    joints: tuple[str, ...] | None = None
    """The wearer's free joints; the others are locked where the task starts. None frees all that the robot has."""
    emg_channels: tuple[str, ...] = EMG_CHANNELS
    eeg_channels: tuple[str, ...] = ()
    urdf: FilePath | None = None
    dt: float = 0.008
    hand_radius_m: float = 0.0
    """Above zero, the hand collides with things as a ball."""

    def __post_init__(self) -> None:
        check_range("load_kg", self.load_kg, 0, MAX_LOAD_KG)
        if self.dt not in STEP_CHOICES_S:
            raise InputError(f"dt must be one of {', '.join(map(str, STEP_CHOICES_S))} s, got {self.dt!r}.")
        for what, names, allowed in (
            ("joint", self.joints, JOINTS),
            ("EMG channel", self.emg_channels, EMG_CHANNELS),
        ):
            if names is not None and len({check_choice(what, name, allowed) for name in names}) != max(1, len(names)):
                raise InputError(f"Name each {what} once, and at least one; got {list(names)}.")


@dataclass(frozen=True)
class Part:
    """A description with its locked joints made rigid."""

    urdf: ET.Element
    chain: Chain
    hinges: dict[str, Hinge]
    start: list[float]


def _part(urdf: ET.Element, free: tuple[str, ...], posture: dict[str, float]) -> Part:
    description.lock(urdf, {name: angle for name, angle in posture.items() if name not in free})
    chain = description.read_chain(urdf)
    return Part(urdf, chain, description.hinges(urdf), [posture[name] for name in chain.joints])


def _users_robot(path: FilePath) -> ET.Element:
    content = read_bytes(path, "URDF")
    try:
        robot = description.parse(content)
        description.read_chain(robot)
    except InputError as error:
        raise InputError(f"{path} cannot be used as an exoskeleton. {error}") from None
    # The robot is loaded from a rewritten copy, where relative paths would break.
    for mesh in robot.iter("mesh"):
        name = mesh.get("filename", "").removeprefix("package://").removeprefix("file://")
        folders = Path(path).resolve().parents
        mesh.set("filename", str(next((f / name for f in folders if (f / name).exists()), name)))
    return robot


def _check_task(task: Task, free: tuple[str, ...], ranges: dict[str, Hinge], owner: str) -> None:
    for name, low, high in zip(JOINTS, *extent(task), strict=True):
        if name not in free and high - low > 1e-6:
            raise InputError(f"Task {task.name!r} moves {name}, but only {', '.join(free)} can move in this rig.")
        if name in ranges and (low < ranges[name].lower or high > ranges[name].upper):
            wanted, allowed = np.degrees([low, high]), np.degrees([ranges[name].lower, ranges[name].upper])
            raise InputError(
                f"Task {task.name!r} takes {name} from {wanted[0]:.0f} to {wanted[1]:.0f} deg, but {owner} "
                f"allows {allowed[0]:.0f} to {allowed[1]:.0f} deg."
            )


def assemble(rig: Rig) -> tuple[Part, Part, Device]:
    """The robot, the arm, and what a controller is told."""
    body, worn = true_body(rig.subject), rig.wearer == "worn"
    robot_urdf = description.parse(exoskeleton_urdf(body)) if rig.urdf is None else _users_robot(rig.urdf)
    person_urdf = description.parse(arm_urdf(body, rig.task.load_offset_m))
    driven = description.hinges(robot_urdf)
    free = rig.joints or (tuple(driven) if worn else JOINTS)
    for name in free if worn else (REMOTE_JOINT,):
        check_choice("joint of this exoskeleton", name, driven)
    _check_task(rig.task, free, description.hinges(person_urdf), "the arm")
    posture = dict(zip(JOINTS, rig.task.posture(0).tolist(), strict=True))
    textbook_arm = None
    if worn:
        _check_task(rig.task, free, driven, "the exoskeleton")
        robot = _part(robot_urdf, free, posture)
        textbook_urdf = description.parse(arm_urdf(textbook_body(rig.subject), rig.task.load_offset_m))
        textbook_arm = _part(textbook_urdf, free, posture).chain
    else:
        elbow = float(np.clip(posture[REMOTE_JOINT], driven[REMOTE_JOINT].lower, driven[REMOTE_JOINT].upper))
        robot = _part(robot_urdf, (REMOTE_JOINT,), dict.fromkeys(JOINTS, 0.0) | {REMOTE_JOINT: elbow})

    hinges = list(robot.hinges.values())
    device = Device(
        dt=rig.dt,
        kinematics=robot.chain,
        limits=rated_limits(hinges),
        friction=np.array([hinge.friction for hinge in hinges]),
        damping=np.array([hinge.damping for hinge in hinges]),
        emg_channels=rig.emg_channels,
        emg_rate=EMG_RATE,
        eeg_channels=rig.eeg_channels,
        eeg_rate=EEG_RATE,
        mains_hz=rig.subject.mains_hz,
        arm=textbook_arm,
        wearer_joints=JOINTS if rig.wearer == "remote" else (),
    )
    return robot, _part(person_urdf, free, posture), device
