"""A thin wrapper around one PyBullet client, with PyBullet's surprising defaults turned off."""

import os
import sys
import tempfile
import weakref
import xml.etree.ElementTree as ET
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import cast

from ..core.arrays import Array
from ..core.errors import InputError
from ..core.mechanics.rigid_body import GRAVITY

PHYSICS_DT = 0.002


@contextmanager
def silenced() -> Iterator[None]:
    """PyBullet prints from C, which would spoil `--json` output."""
    for stream in (sys.stdout, sys.stderr):
        stream.flush()
    saved = {descriptor: os.dup(descriptor) for descriptor in (1, 2)}
    try:
        with Path(os.devnull).open("w") as sink:
            for descriptor in saved:
                os.dup2(sink.fileno(), descriptor)
            yield
    finally:
        for descriptor, original in saved.items():
            os.dup2(original, descriptor)
            os.close(original)


with silenced():
    import pybullet as pybullet


@dataclass(frozen=True)
class LoadedBody:
    id: int
    joints: tuple[int, ...]
    links: dict[str, int]


def _disconnect(client: int) -> None:
    if pybullet.isConnected(client):
        with silenced():
            pybullet.disconnect(client)


class Physics:
    def __init__(self, *, window: bool = False) -> None:
        if window and sys.platform == "linux" and not os.environ.get("DISPLAY"):
            raise InputError('render_mode="human" needs a display, and DISPLAY is not set. Use "rgb_array".')
        with silenced():
            self.client: int = pybullet.connect(pybullet.GUI if window else pybullet.DIRECT)
        if self.client < 0:
            raise InputError("PyBullet could not open its viewer; a process can have only one.")
        self._finalizer = weakref.finalize(self, _disconnect, self.client)
        pybullet.setGravity(0, 0, -GRAVITY, self.client)
        pybullet.setTimeStep(PHYSICS_DT, self.client)

    def load(self, robot: ET.Element, joints: Sequence[str] = (), position: Sequence[float] = (0, 0, 0)) -> LoadedBody:
        """Loads a fixed-base robot whose named joints then move freely."""
        with tempfile.TemporaryDirectory() as folder, silenced():
            path = Path(folder, "robot.urdf")
            # PyBullet breaks a line at 8,192 characters, even inside a word.
            ET.indent(robot)
            path.write_bytes(ET.tostring(robot))
            try:
                body = pybullet.loadURDF(
                    str(path),
                    position,
                    useFixedBase=True,
                    flags=pybullet.URDF_USE_INERTIA_FROM_FILE,
                    physicsClientId=self.client,
                )
            except pybullet.error:
                raise InputError(f"PyBullet cannot load the URDF of {robot.get('name')!r}; check its meshes.") from None
        infos = [pybullet.getJointInfo(body, i, self.client) for i in range(pybullet.getNumJoints(body, self.client))]
        index = {info[1].decode(): info[0] for info in infos}
        moving = tuple(index[name] for name in joints)
        pybullet.changeDynamics(body, -1, linearDamping=0, angularDamping=0, physicsClientId=self.client)
        for joint in moving:
            pybullet.changeDynamics(body, joint, jointDamping=0, physicsClientId=self.client)
            pybullet.setJointMotorControl2(body, joint, pybullet.VELOCITY_CONTROL, force=0, physicsClientId=self.client)
        return LoadedBody(body, moving, {info[12].decode(): info[0] for info in infos})

    def set_posture(self, body: LoadedBody, q: Sequence[float]) -> None:
        for joint, angle in zip(body.joints, q, strict=True):
            pybullet.resetJointState(body.id, joint, angle, 0.0, self.client)

    def set_point_mass(self, body: LoadedBody, link: str, mass_kg: float) -> None:
        pybullet.changeDynamics(
            body.id,
            body.links[link],
            mass=mass_kg,
            localInertiaDiagonal=(0, 0, 0),
            physicsClientId=self.client,
        )

    def stepper(self, body: LoadedBody, torque: Array, state: Array) -> Callable[[], None]:
        """A function that steps once with what `torque` then holds, and writes angles and speeds to `state` in turn."""
        # Everything is looked up once: this is the innermost loop.
        drive, step, read = pybullet.setJointMotorControlArray, pybullet.stepSimulation, pybullet.getJointStates
        number, joints, mode, client = body.id, body.joints, pybullet.TORQUE_CONTROL, self.client
        torques, slots = torque.tolist, cast("memoryview[float]", state.data)

        def advance() -> None:
            # A torque lasts one step. Keywords would double the cost; only the third list, the forces, is read.
            t, at = torques(), 0
            drive(number, joints, mode, t, t, t, t, t, client)
            step(client)
            for angle, speed, _, _ in read(number, joints, client):
                slots[at], slots[at + 1] = angle, speed
                at += 2

        return advance

    def close(self) -> None:
        self._finalizer()
