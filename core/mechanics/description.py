"""Reads a URDF: locks joints in it, and turns it into a Chain."""

import warnings
import xml.etree.ElementTree as ET
from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
from scipy.spatial.transform import Rotation

from ..arrays import Array, Record, new_box
from ..errors import InputError, check_choice, check_range
from ..names import CUFFS, JOINTS
from .chain import Chain
from .rigid_body import CHAIN, FRAMES, GRIP, LOAD


@dataclass(frozen=True)
class Hinge:
    """What a URDF says of one joint, in rad, N m and s."""

    lower: float
    upper: float
    effort: float
    velocity: float
    friction: float
    damping: float


def _numbers(owner: ET.Element, path: str, key: str, default: str | None = None, count: int = 1) -> Array:
    element = owner.find(path)
    text = default if element is None else element.get(key, default)
    try:
        values = np.array((text or "").split(), dtype=float)
    except ValueError:
        values = np.array([])
    if len(values) != count or not np.isfinite(values).all():
        raise InputError(f"{owner.tag} {owner.get('name')!r} needs {count} number(s) in <{path} {key}>, got {text!r}.")
    return values


def _number(owner: ET.Element, path: str, key: str, default: str | None = None) -> float:
    return float(_numbers(owner, path, key, default)[0])


def _pose(owner: ET.Element, path: str = "origin") -> Array:
    pose = np.eye(4)
    pose[:3, :3] = Rotation.from_euler("xyz", _numbers(owner, path, "rpy", "0 0 0", 3)).as_matrix()
    pose[:3, 3] = _numbers(owner, path, "xyz", "0 0 0", 3)
    return pose


def origin_element(rotation: Array, position: Array) -> ET.Element:
    with warnings.catch_warnings():
        # In gimbal lock the angles are not unique, but they still give the right rotation.
        warnings.simplefilter("ignore", UserWarning)
        rpy = Rotation.from_matrix(rotation).as_euler("xyz")
    return ET.Element("origin", xyz=" ".join(map(str, position)), rpy=" ".join(map(str, rpy)))


def _axis(joint: ET.Element) -> Array:
    axis = _numbers(joint, "axis", "xyz", "1 0 0", 3)
    return axis / check_range(f"The length of the axis of {joint.get('name')!r}", np.linalg.norm(axis), 1e-6)


def _link_of(joint: ET.Element, role: str) -> str:
    element = joint.find(role)
    return "" if element is None else element.get("link", "")


def parse(text: str | bytes) -> ET.Element:
    try:
        robot = ET.fromstring(text)
    except ET.ParseError as error:
        raise InputError(f"It is not valid XML: {error}.") from None
    if robot.tag != "robot":
        raise InputError(f"Its root element is <{robot.tag}>, not <robot>.")
    return robot


def hinges(robot: ET.Element) -> dict[str, Hinge]:
    """The moving joints, shoulder first."""
    found = {}
    for joint in robot.findall("joint"):
        if joint.get("type") == "fixed":
            continue
        name = check_choice("moving joint", joint.get("name"), JOINTS)
        check_choice(f"type of {name}", joint.get("type"), ("revolute", "fixed"))
        lower = _number(joint, "limit", "lower")
        found[name] = Hinge(
            lower,
            check_range(f"The upper limit of {name}", _number(joint, "limit", "upper"), lower + 0.1),
            check_range(f"The effort of {name}", _number(joint, "limit", "effort"), 0.01),
            check_range(f"The velocity of {name}", _number(joint, "limit", "velocity"), 0.01),
            check_range(f"The friction of {name}", _number(joint, "dynamics", "friction", "0"), 0),
            check_range(f"The damping of {name}", _number(joint, "dynamics", "damping", "0"), 0),
        )
    return {name: found[name] for name in JOINTS if name in found}


def lock(robot: ET.Element, angles: Mapping[str, float]) -> None:
    """Turns the named joints into fixed ones at the given angles."""
    for joint in robot.findall("joint"):
        if joint.get("name") in angles and joint.get("type") != "fixed":
            pose = _pose(joint)
            turn = Rotation.from_rotvec(_axis(joint) * angles[joint.attrib["name"]]).as_matrix()
            joint[:] = [child for child in joint if child.tag in ("parent", "child")]
            joint.append(origin_element(pose[:3, :3] @ turn, pose[:3, 3]))
            joint.set("type", "fixed")


def _add_inertia(record: Record, body: int, link: ET.Element, pose: Array) -> None:
    """Accumulates first and second moments about the body's origin."""
    if link.find("inertial") is None:
        return
    mass = check_range(f"The mass of link {link.get('name')!r}", _number(link, "inertial/mass", "value"), 0)
    keys = (("ixx", "ixy", "ixz"), ("ixy", "iyy", "iyz"), ("ixz", "iyz", "izz"))
    tensor = np.array([[_number(link, "inertial/inertia", key) for key in row] for row in keys])
    pose = pose @ _pose(link, "inertial/origin")
    record["mass"][body] += mass
    record["centre"][body] += mass * pose[:3, 3]
    record["inertia"][body] += pose[:3, :3] @ tensor @ pose[:3, :3].T + _point_inertia(mass, pose[:3, 3])


def _point_inertia(mass: float, position: Array) -> Array:
    return np.asarray(mass * (position @ position * np.eye(3) - np.outer(position, position)))


def _placed_links(robot: ET.Element, record: Record) -> dict[str, tuple[int, Array]]:
    """Fills in the joints, and gives each link's body and its pose in that body."""
    joints, order = robot.findall("joint"), list(hinges(robot))
    names = {link.get("name", "") for link in robot.findall("link")}
    roots = names - {_link_of(joint, "child") for joint in joints}
    if len(roots) != 1:
        raise InputError(f"It must have exactly one root link, found {sorted(roots)}.")
    placed = {roots.pop(): (0, np.eye(4))}
    while joints:
        joint = next((joint for joint in joints if _link_of(joint, "parent") in placed), None)
        if joint is None or _link_of(joint, "child") not in names - set(placed):
            raise InputError(
                f"Joint {(joints[0] if joint is None else joint).get('name')!r} does not join two links of one tree."
            )
        joints.remove(joint)
        body, pose = placed[_link_of(joint, "parent")]
        pose = pose @ _pose(joint)
        if joint.get("type") != "fixed":
            if order[body : body + 1] != [joint.get("name")]:
                raise InputError(f"Its moving joints must form one chain in the order {', '.join(order)}.")
            z_onto_axis = Rotation.align_vectors([_axis(joint)], [[0, 0, 1]])[0].as_matrix()
            record["joint_rotation"][body] = pose[:3, :3] @ z_onto_axis
            record["joint_offset"][body] = pose[:3, 3]
            body, pose = body + 1, np.eye(4)
            pose[:3, :3] = z_onto_axis.T
        placed[_link_of(joint, "child")] = body, pose
    record["joints"] = len(order)
    return placed


def read_chain(robot: ET.Element) -> Chain:
    box = new_box(CHAIN)
    record = box[0]
    record["rotation"][0] = np.eye(3)
    placed = _placed_links(robot, record)
    for link in robot.findall("link"):
        body, pose = placed[link.get("name", "")]
        _add_inertia(record, body, link, pose)
    for body in np.flatnonzero(record["mass"]).tolist():
        record["centre"][body] /= record["mass"][body]
        record["inertia"][body] -= _point_inertia(record["mass"][body], record["centre"][body])
    cuffs = tuple(cuff for cuff in CUFFS if f"cuff_{cuff}" in placed)
    if not cuffs:
        raise InputError(f"It needs at least one of the links {', '.join(FRAMES[: len(CUFFS)])}.")
    placed.setdefault(FRAMES[GRIP], placed[f"cuff_{cuffs[-1]}"])
    placed.setdefault(FRAMES[LOAD], placed[FRAMES[GRIP]])
    for index, name in enumerate(FRAMES):
        body, pose = placed.get(name, (0, np.eye(4)))
        record["frame_body"][index] = body
        record["frame_rotation"][index], record["frame_offset"][index] = pose[:3, :3], pose[:3, 3]
    return Chain(tuple(hinges(robot)), cuffs, box)
