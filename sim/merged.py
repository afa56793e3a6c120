"""The description that PyBullet steps: one link for each moving body.

A fixed link costs PyBullet as much time as a moving one, so a rig with locked joints would otherwise be no faster.
The robot and the arm hang from one fixed base, which halves the calls that a step takes.
"""

import xml.etree.ElementTree as ET

import numpy as np

from ..core.arrays import Array
from ..core.mechanics.chain import chain_record
from ..core.mechanics.description import origin_element
from ..core.mechanics.rigid_body import GRIP, LOAD
from .rig import Part


def _add_link(robot: ET.Element, name: str, mass: float, centre: Array, inertia: Array) -> None:
    moments, axes = np.linalg.eigh(inertia)
    inertial = ET.SubElement(ET.SubElement(robot, "link", name=name), "inertial")
    inertial.append(origin_element(axes * np.sign(np.linalg.det(axes)), centre))
    ET.SubElement(inertial, "mass", value=str(mass))
    xx, yy, zz = map(str, np.maximum(moments, 0))
    ET.SubElement(inertial, "inertia", ixx=xx, ixy="0", ixz="0", iyy=yy, iyz="0", izz=zz)


def _add_joint(robot: ET.Element, name: str, kind: str, parent: str, origin: ET.Element) -> ET.Element:
    joint = ET.SubElement(robot, "joint", name=name, type=kind)
    joint.extend([ET.Element("parent", link=parent), ET.Element("child", link=name), origin])
    return joint


def _link_names(part: Part, prefix: str) -> tuple[str, ...]:
    return ("base", *(f"{prefix}_{name}" for name in part.chain.joints))


def _add_chain(robot: ET.Element, part: Part, names: tuple[str, ...]) -> None:
    chain = chain_record(part.chain)
    for j, hinge in enumerate(part.hinges.values()):
        _add_link(robot, names[j + 1], chain["mass"][j + 1], chain["centre"][j + 1], chain["inertia"][j + 1])
        origin = origin_element(chain["joint_rotation"][j], chain["joint_offset"][j])
        joint = _add_joint(robot, names[j + 1], "revolute", names[j], origin)
        ET.SubElement(joint, "axis", xyz="0 0 1")
        ET.SubElement(
            joint, "limit", {key: str(getattr(hinge, key)) for key in ("lower", "upper", "effort", "velocity")}
        )


def _add_hand(robot: ET.Element, arm: Part, names: tuple[str, ...], radius_m: float) -> None:
    chain = chain_record(arm.chain)
    if radius_m:
        (hand,) = robot.findall(f"link[@name='{names[chain['frame_body'][GRIP]]}']")
        collision = ET.SubElement(hand, "collision")
        collision.append(origin_element(np.eye(3), chain["frame_offset"][GRIP]))
        ET.SubElement(ET.SubElement(collision, "geometry"), "sphere", radius=str(radius_m))
    _add_link(robot, "load", 0.0, np.zeros(3), np.zeros((3, 3)))
    place = origin_element(np.eye(3), chain["frame_offset"][LOAD])
    _add_joint(robot, "load", "fixed", names[chain["frame_body"][LOAD]], place)


def merged_urdf(robot: Part | None, arm: Part | None, hand_radius_m: float = 0.0) -> tuple[ET.Element, list[str]]:
    """The description, and its moving joints: the robot's, then the arm's."""
    merged, joints = ET.Element("robot", name="rig"), list[str]()
    _add_link(merged, "base", 0.0, np.zeros(3), np.zeros((3, 3)))
    for prefix, part in (("robot", robot), ("arm", arm)):
        if part:
            _add_chain(merged, part, names := _link_names(part, prefix))
            joints += names[1:]
    if arm:
        _add_hand(merged, arm, _link_names(arm, "arm"), hand_radius_m)
    return merged, joints
