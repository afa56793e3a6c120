"""Draws the scene in a PyBullet client that is never stepped, so looking cannot change a result."""

import time
from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from ..core.errors import InputError
from ..core.mechanics.description import parse
from ..models.people.subject import true_body
from ..urdf.builder import COLOURS
from ..urdf.scenery import scenery_urdf
from .physics import Physics, pybullet
from .rig import Part, Rig

WIDTH, HEIGHT = 640, 560
REMOTE_GAP_M = 0.5
YAW_DEG, PITCH_DEG, FIELD_DEG = 42.0, -10.0, 30.0
# Where the camera looks, and from how far.
_FRAMING = {
    "worn": ((0.2, 0.0, -0.22), 2.4),
    "remote": ((0.15, -0.15, -0.27), 2.9),
    "absent": ((0.1, 0.0, -0.27), 1.7),
}
_AT_THE_TABLE = ((0.25, 0.02, -0.1), 1.9, 70.0, -35.0)


class View:
    def __init__(self, rig: Rig, parts: Sequence[Part], mode: str) -> None:
        self._window, self._dt = mode == "human", rig.dt
        self._physics = physics = Physics(window=self._window)
        self._client = physics.client
        positions = ((0.0, -REMOTE_GAP_M if rig.wearer == "remote" else 0.0, 0.0), (0.0, 0.0, 0.0))
        self._bodies = [
            physics.load(part.urdf, part.chain.joints, at) for part, at in zip(parts, positions, strict=False)
        ]
        self._arm = self._bodies[1] if len(parts) > 1 else None
        self._target, self._distance = _FRAMING[rig.wearer]
        self._load_shown = True
        self._due = 0.0
        self._yaw, self._pitch = YAW_DEG, PITCH_DEG
        self._table: int | None = None
        if self._arm:
            physics.load(parse(scenery_urdf(true_body(rig.subject))))
        if self._window:
            pybullet.configureDebugVisualizer(pybullet.COV_ENABLE_GUI, 0, physicsClientId=self._client)
            pybullet.resetDebugVisualizerCamera(0.45 * self._distance, YAW_DEG, PITCH_DEG, self._target, self._client)

    def furnish(self, urdf: str) -> None:
        """Replaces the table, and looks down on it."""
        if self._table is not None:
            pybullet.removeBody(self._table, self._client)
        self._table = self._physics.load(parse(urdf)).id
        self._target, self._distance, self._yaw, self._pitch = _AT_THE_TABLE

    def draw(self, angles: list[float], loaded: bool) -> NDArray[np.uint8] | None:
        """`angles` are the robot's, then the arm's."""
        if not pybullet.isConnected(self._client):
            raise InputError("The viewer was closed.")
        for body in self._bodies:
            self._physics.set_posture(body, angles[: len(body.joints)])
            angles = angles[len(body.joints) :]
        if self._arm and loaded != self._load_shown:
            self._load_shown = loaded
            colour = (*COLOURS["load"], float(loaded))
            pybullet.changeVisualShape(
                self._arm.id, self._arm.links["load"], rgbaColor=colour, physicsClientId=self._client
            )
        if self._window:
            # The viewer draws by itself; it only needs the loop held to real time.
            self._due = max(self._due + self._dt, time.monotonic() - 0.1)
            time.sleep(max(0.0, self._due - time.monotonic()))
            return None
        pixels = pybullet.getCameraImage(
            WIDTH,
            HEIGHT,
            pybullet.computeViewMatrixFromYawPitchRoll(self._target, self._distance, self._yaw, self._pitch, 0, 2),
            pybullet.computeProjectionMatrixFOV(FIELD_DEG, WIDTH / HEIGHT, 0.1, 10),
            lightDirection=(2, -2, 3),
            lightSpecularCoeff=0.0,
            renderer=pybullet.ER_TINY_RENDERER,
            flags=pybullet.ER_NO_SEGMENTATION_MASK,
            physicsClientId=self._client,
        )[2]
        return np.asarray(pixels, np.uint8).reshape(HEIGHT, WIDTH, 4)[:, :, :3].copy()

    def close(self) -> None:
        self._physics.close()
