"""The description that PyBullet steps: one link for each moving body.

A fixed link costs PyBullet as much time as a moving one, so a rig with locked joints would otherwise be no faster.
"""

import xml.etree.ElementTree as ET

import numpy as np

from ..core.arrays import Array
from ..core.chain import chain_record
from ..core.description import origin_element
from ..core.rigid_body import GRIP, LOAD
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


def merged_urdf(part: Part, carries_load: bool, hand_radius_m: float) -> ET.Element:
    chain, names = chain_record(part.chain), ("base", *part.chain.joints)
    robot = ET.Element("robot", name=part.urdf.get("name", "robot"))
    for body, name in enumerate(names):
        _add_link(robot, name, chain["mass"][body], chain["centre"][body], chain["inertia"][body])
    for j, (name, hinge) in enumerate(part.hinges.items()):
        origin = origin_element(chain["joint_rotation"][j], chain["joint_offset"][j])
        joint = _add_joint(robot, name, "revolute", names[j], origin)
        ET.SubElement(joint, "axis", xyz="0 0 1")
        ET.SubElement(
            joint,
            "limit",
            {key: str(getattr(hinge, key)) for key in ("lower", "upper", "effort", "velocity")},
        )
    if hand_radius_m:
        collision = ET.SubElement(robot.findall("link")[chain["frame_body"][GRIP]], "collision")
        collision.append(origin_element(np.eye(3), chain["frame_offset"][GRIP]))
        ET.SubElement(ET.SubElement(collision, "geometry"), "sphere", radius=str(hand_radius_m))
    if carries_load:
        _add_link(robot, "load", 0.0, np.zeros(3), np.zeros((3, 3)))
        _add_joint(
            robot,
            "load",
            "fixed",
            names[chain["frame_body"][LOAD]],
            origin_element(np.eye(3), chain["frame_offset"][LOAD]),
        )
    return robot
