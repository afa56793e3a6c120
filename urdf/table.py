"""How the table looks. The object that the wearer wants is green."""

from collections.abc import Sequence

from .builder import box, rod, still_life

POST_HEIGHT_M = 0.13


def table_urdf(
    top: float,
    objects: Sequence[Sequence[float]],
    wanted: int,
    posts: Sequence[Sequence[float]],
    object_radius: float,
    post_radius: float,
) -> str:
    shapes = [box((0.42, -0.03, top - 0.01), (0.46, 0.8, 0.02), "wood")]
    shapes += [rod((0.62, y, top - 0.02), (0.62, y, top - 0.66), 0.015, "wood") for y in (-0.39, 0.33)]
    for index, (x, y) in enumerate(objects):
        shapes.append(rod((x, y, top), (x, y, top + 0.02), object_radius, "wanted" if index == wanted else "shirt"))
    shapes += [rod((x, y, top), (x, y, top + POST_HEIGHT_M), post_radius, "load") for x, y in posts]
    return still_life("table", shapes)
