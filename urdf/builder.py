"""Writes URDF with nothing but the standard's elements and primitive shapes."""

import math
import xml.etree.ElementTree as ET
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import TypeAlias

Point: TypeAlias = tuple[float, float, float]
ORIGIN: Point = (0.0, 0.0, 0.0)

COLOURS = {
    "skin": (0.87, 0.66, 0.53),
    "hair": (0.24, 0.17, 0.13),
    "shirt": (0.27, 0.52, 0.62),
    "trousers": (0.24, 0.28, 0.38),
    "frame": (0.76, 0.78, 0.82),
    "motor": (0.96, 0.55, 0.12),
    "strap": (0.16, 0.17, 0.2),
    "chair": (0.4, 0.42, 0.46),
    "floor": (0.93, 0.93, 0.92),
    "wood": (0.88, 0.8, 0.66),
    "wanted": (0.0, 0.62, 0.35),
    "load": (0.75, 0.2, 0.2),
}


@dataclass(frozen=True)
class Shape:
    kind: str
    size: dict[str, Sequence[float]]
    colour: str
    centre: Point
    rpy: Point = ORIGIN


def ball(centre: Point, radius: float, colour: str) -> Shape:
    return Shape("sphere", {"radius": [radius]}, colour, centre)


def box(centre: Point, size: Point, colour: str) -> Shape:
    return Shape("box", {"size": size}, colour, centre)


def rod(start: Point, end: Point, radius: float, colour: str) -> Shape:
    x, y, z = (b - a for a, b in zip(start, end, strict=True))
    centre = (start[0] + x / 2, start[1] + y / 2, start[2] + z / 2)
    rpy = (0.0, math.atan2(math.hypot(x, y), z), math.atan2(y, x))
    return Shape("cylinder", {"radius": [radius], "length": [math.dist(start, end)]}, colour, centre, rpy)


def tube(points: Sequence[Point], radius: float, colour: str) -> list[Shape]:
    """Rods through the points, rounded at every bend and end."""
    rods = [rod(points[i], points[i + 1], radius, colour) for i in range(len(points) - 1)]
    return rods + [ball(point, radius, colour) for point in points]


def _text(values: Iterable[float]) -> str:
    return " ".join(f"{value + 0.0:.8g}" for value in values)


class Robot:
    def __init__(self, name: str) -> None:
        self._root = ET.Element("robot", name=name)

    def link(
        self,
        name: str,
        shapes: Iterable[Shape] = (),
        mass: float = 0.0,
        centre: Point = ORIGIN,
        inertia: Point = ORIGIN,
    ) -> None:
        link = ET.SubElement(self._root, "link", name=name)
        # Written even for a massless link, to which PyBullet would otherwise give 1 kg.
        inertial = ET.SubElement(link, "inertial")
        ET.SubElement(inertial, "origin", xyz=_text(centre))
        ET.SubElement(inertial, "mass", value=_text([mass]))
        xx, yy, zz = (_text([value]) for value in inertia)
        ET.SubElement(inertial, "inertia", ixx=xx, ixy="0", ixz="0", iyy=yy, iyz="0", izz=zz)
        for shape in shapes:
            visual = ET.SubElement(link, "visual")
            ET.SubElement(visual, "origin", xyz=_text(shape.centre), rpy=_text(shape.rpy))
            size = {key: _text(values) for key, values in shape.size.items()}
            ET.SubElement(ET.SubElement(visual, "geometry"), shape.kind, size)
            material = ET.SubElement(visual, "material", name=shape.colour)
            ET.SubElement(material, "color", rgba=_text([*COLOURS[shape.colour], 1.0]))

    def joint(self, name: str, kind: str, parent: str, child: str, offset: Point) -> ET.Element:
        joint = ET.SubElement(self._root, "joint", name=name, type=kind)
        ET.SubElement(joint, "parent", link=parent)
        ET.SubElement(joint, "child", link=child)
        ET.SubElement(joint, "origin", xyz=_text(offset))
        return joint

    def hinge(
        self,
        name: str,
        links: tuple[str, str],
        offset: Point,
        axis: Point,
        range_deg: tuple[float, float],
        **ratings: float,
    ) -> None:
        joint = self.joint(name, "revolute", *links, offset)
        ET.SubElement(joint, "axis", xyz=_text(axis))
        values = ratings | {"lower": math.radians(range_deg[0]), "upper": math.radians(range_deg[1])}
        for tag, keys in (
            ("limit", ("lower", "upper", "effort", "velocity")),
            ("dynamics", ("friction", "damping")),
        ):
            ET.SubElement(joint, tag, {key: _text([values.get(key, 0.0)]) for key in keys})

    def marker(self, name: str, parent: str, offset: Point = ORIGIN, shapes: Iterable[Shape] = ()) -> None:
        """A massless link fixed to `parent`."""
        self.link(name, shapes)
        self.joint(f"{name}_mount", "fixed", parent, name, offset)

    def text(self) -> str:
        ET.indent(self._root)
        return ET.tostring(self._root, encoding="unicode", xml_declaration=True) + "\n"


def still_life(name: str, shapes: Sequence[Shape]) -> str:
    """A link for each colour, because PyBullet's viewer paints a whole link in one."""
    robot = Robot(name)
    robot.link(name)
    for colour in dict.fromkeys(shape.colour for shape in shapes):
        robot.marker(colour, name, shapes=[shape for shape in shapes if shape.colour == colour])
    return robot.text()
