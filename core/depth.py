"""What a depth camera gives. Its frame has x to the right, y down and z ahead; a pose is a 4 x 4 matrix."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .arrays import Array
from .errors import InputError, check_range


@dataclass(frozen=True, eq=False)
class DepthFrame:
    """One picture from a pinhole camera."""

    depth: Array
    """Rows x columns, in metres along z. Zero or NaN where nothing was measured."""
    focal_px: float
    centre_px: tuple[float, float]
    """The column and row of the optical axis."""
    labels: NDArray[np.int64] | None = None
    """A detector's class for each pixel; negative for the background."""

    def __post_init__(self) -> None:
        check_range("focal_px", self.focal_px, 1)
        if np.ndim(self.depth) != 2 or np.asarray(self.depth).dtype.kind != "f":
            raise InputError("depth must be rows x columns of floats, in metres. Scale a camera's whole numbers first.")
        if self.labels is not None and np.shape(self.labels) != np.shape(self.depth):
            raise InputError(f"labels must have depth's shape, {np.shape(self.depth)}, got {np.shape(self.labels)}.")

    def points(self, label: int | None = None) -> Array:
        """The measured points of one class, or all, in the camera's frame."""
        chosen = np.isfinite(self.depth) & (self.depth > 0)
        if label is not None:
            chosen &= self._checked_labels() == label
        rays = self._rays(chosen)
        return np.asarray(np.column_stack([rays, np.ones(len(rays))]) * self.depth[chosen][:, None])

    def boxes(self) -> dict[int, Array]:
        """For each class, the lowest and the highest direction (x / z, y / z) in which it is seen."""
        labels = self._checked_labels()
        rays = {int(label): self._rays(labels == label) for label in np.unique(labels[labels >= 0])}
        half_pixel = 0.5 / self.focal_px
        return {label: np.array([r.min(axis=0) - half_pixel, r.max(axis=0) + half_pixel]) for label, r in rays.items()}

    def _rays(self, chosen: NDArray[np.bool_]) -> Array:
        return np.asarray((np.argwhere(chosen)[:, ::-1] - self.centre_px) / self.focal_px)

    def _checked_labels(self) -> NDArray[np.int64]:
        if self.labels is None:
            raise InputError("This frame has no labels. Give it a detector's class for each pixel.")
        return self.labels


def pose_of(rotation: ArrayLike, position: ArrayLike) -> Array:
    pose = np.eye(4)
    pose[:3, :3], pose[:3, 3] = rotation, position
    return pose


def moved(pose: Array, points: Array) -> Array:
    return np.asarray(points @ pose[:3, :3].T + pose[:3, 3])
