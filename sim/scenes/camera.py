"""A depth camera on a desk, drawn by PyBullet in a client of its own. It does not see the arm or the robot."""

from collections.abc import Sequence

import numpy as np
from scipy.spatial.transform import Rotation

from ...core.arrays import Array
from ...core.depth import DepthFrame, pose_of
from ...models.tasks.desk import Thing
from ...urdf.solids import Solid
from ..physics import Physics, pybullet

# The range is that of the camera in Ubeda et al. (2018). The rest is assumed; drawing in software is slow.
WIDTH, HEIGHT, FIELD_DEG, NEAR_M, FAR_M, NOISE_M = 256, 192, 60.0, 0.2, 1.5, 0.002
_SLAB = Solid("box", (0.7, 1.1, 0.02))
_PARKED = pose_of(np.eye(3), (-5.0, 0.0, 0.0))


class DepthCamera:
    def __init__(self, pose: Array, desk_top_m: float) -> None:
        self.pose = pose
        self._physics = Physics()
        self._bodies: dict[tuple[Solid, int], int] = {}
        self._place(_SLAB, -1, pose_of(np.eye(3), (0.5, 0.0, desk_top_m - _SLAB.size_m[2] / 2)))

    def capture(self, things: Sequence[Thing], rng: np.random.Generator, noise_m: float = NOISE_M) -> DepthFrame:
        """A thing's label is its place in the list: the segmentation mask stands in for a detector."""
        bodies = [self._place(thing.solid, label, thing.pose) for label, thing in enumerate(things)]
        _, down, ahead, eye = self.pose[:3].T
        *_, buffer, mask = pybullet.getCameraImage(
            WIDTH,
            HEIGHT,
            pybullet.computeViewMatrix(eye, eye + ahead, -down),
            pybullet.computeProjectionMatrixFOV(FIELD_DEG, WIDTH / HEIGHT, NEAR_M, FAR_M),
            renderer=pybullet.ER_TINY_RENDERER,
            physicsClientId=self._physics.client,
        )
        mask, labels = np.reshape(mask, (HEIGHT, WIDTH)), np.full((HEIGHT, WIDTH), -1)
        for label, (thing, body) in enumerate(zip(things, bodies, strict=True)):
            labels[mask == body] = label
            self._place(thing.solid, label, _PARKED)
        depth = FAR_M * NEAR_M / (FAR_M - (FAR_M - NEAR_M) * np.asarray(buffer, float).reshape(HEIGHT, WIDTH))
        depth = np.where(mask < 0, np.nan, depth + rng.normal(0, noise_m, depth.shape))
        # The software renderer samples each pixel at its lower left corner, not at its middle.
        return DepthFrame(depth, HEIGHT / 2 / np.tan(np.radians(FIELD_DEG / 2)), (WIDTH / 2, HEIGHT / 2 - 1), labels)

    def close(self) -> None:
        self._physics.close()

    def _place(self, solid: Solid, label: int, pose: Array) -> int:
        client = self._physics.client
        if (solid, label) not in self._bodies:
            kind = {"box": pybullet.GEOM_BOX, "cylinder": pybullet.GEOM_CYLINDER, "ball": pybullet.GEOM_SPHERE}
            half = [size / 2 for size in solid.size_m]
            shape = pybullet.createVisualShape(
                kind[solid.shape], radius=half[0], halfExtents=half, length=solid.size_m[2], physicsClientId=client
            )
            self._bodies[solid, label] = pybullet.createMultiBody(baseVisualShapeIndex=shape, physicsClientId=client)
        body = self._bodies[solid, label]
        turn = Rotation.from_matrix(pose[:3, :3]).as_quat()
        pybullet.resetBasePositionAndOrientation(body, pose[:3, 3], turn, client)
        return body
