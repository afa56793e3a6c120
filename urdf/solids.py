"""Plain objects for a camera to see. Each is centred on its origin; a cylinder's axis is z."""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import Literal

import numpy as np
from numpy.typing import NDArray

SPACING_M = 0.003


def _spaced(length: float) -> NDArray[np.float64]:
    return np.linspace(-length / 2, length / 2, math.ceil(length / SPACING_M) + 1)


@dataclass(frozen=True)
class Solid:
    shape: Literal["box", "cylinder", "ball"]
    size_m: tuple[float, float, float]

    @property
    def diameter_m(self) -> float:
        """The largest distance between two of its points."""
        return math.hypot(*self.size_m[{"box": 0, "cylinder": 1, "ball": 2}[self.shape] :])

    @cached_property
    def surface(self) -> NDArray[np.float64]:
        """Evenly spread points, each with its outward normal: rows of six."""
        grid = np.stack(np.meshgrid(*map(_spaced, self.size_m)), axis=-1).reshape(-1, 3)
        half = np.array(self.size_m) / 2
        round_axes = {"box": 0, "cylinder": 2, "ball": 3}[self.shape]
        curved = np.arange(3) < round_axes
        from_axis = np.linalg.norm(grid * curved, axis=1)
        faces = []
        for normal in (*np.eye(3)[~curved], *-np.eye(3)[~curved]):
            flat = grid[np.isclose(grid @ normal, half @ np.abs(normal)) & (from_axis <= half[0])]
            faces.append(np.hstack([flat, np.broadcast_to(normal, flat.shape)]))
        if round_axes:
            shell = np.abs(from_axis - half[0]) < SPACING_M / 2
            normals = grid[shell] * curved / from_axis[shell, None]
            faces.append(np.hstack([grid[shell] * ~curved + half[0] * normals, normals]))
        return np.vstack(faces)
