"""The worn rig at a table. The hand makes real contact with the table and the posts."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from ...core.arrays import Array
from ...core.mechanics.chain import Chain
from ...core.protocols import Reading
from ...models.people.subject import Subject, true_body
from ...models.tasks import scene as sizes
from ...models.tasks.reach import Reach
from ...models.tasks.scene import draw_scene
from ...urdf.table import POST_HEIGHT_M, table_urdf
from ..physics import pybullet
from ..rig import Rig
from ..simulator import Simulator

WISH_EVERY_STEPS, TOUCH_N = 6, 0.5
_PARKED = (5.0, 0.0, 0.0)


def draw_reach(subject: Subject, rng: np.random.Generator, prism_m: float | None = None) -> Reach:
    body = true_body(subject)
    scene = draw_scene(rng, body.upper_arm.length_m + body.forearm.length_m + body.grip_m)
    return Reach(subject, body, scene, rng, prism_m)


class Tabletop(Simulator):
    def __init__(
        self, subject: Subject, eeg_channels: tuple[str, ...], load_kg: float, render_mode: str | None
    ) -> None:
        # Every reach starts in the same posture, so any one serves to build the rig.
        self.reach = draw_reach(subject, np.random.default_rng(0))
        rig = Rig(
            subject=subject,
            task=self.reach.task(),
            load_kg=load_kg,
            eeg_channels=eeg_channels,
            hand_radius_m=sizes.HAND_RADIUS_M,
        )
        super().__init__(rig, render_mode)
        client, self._top = self._physics.client, self.reach.scene.height - sizes.TABLE_BELOW_HAND_M
        slab = pybullet.createCollisionShape(pybullet.GEOM_BOX, halfExtents=(0.3, 0.45, 0.01), physicsClientId=client)
        pybullet.createMultiBody(0, slab, basePosition=(0.45, -0.03, self._top - 0.01), physicsClientId=client)
        post = pybullet.createCollisionShape(
            pybullet.GEOM_CAPSULE, radius=sizes.POST_RADIUS_M, height=POST_HEIGHT_M, physicsClientId=client
        )
        self._posts = [
            pybullet.createMultiBody(0, post, basePosition=_PARKED, physicsClientId=client)
            for _ in range(sizes.OBSTACLE_COUNT)
        ]
        self._world["wearer"]["wish_is_given"] = self._start["wearer"]["wish_is_given"] = True
        self._appraisal = self._world["wearer"]["appraisal"]
        self._steps, self._pushes, self.collided = 0, 0.0, False

    @property
    def arm(self) -> Chain:
        return self._parts[1].chain

    def reset(self, rng: np.random.Generator, options: Mapping[str, Any]) -> Reading:
        rest = dict(options)
        self.reach = draw_reach(self._rig.subject, rng, rest.pop("prism_m", None))
        self.assign(self.reach.task())
        # Parting the bodies for a moment drops PyBullet's cached contacts, which would carry over into this episode.
        self._place_posts([_PARKED] * len(self._posts))
        reading = super().reset(rng, rest)
        pybullet.performCollisionDetection(self._physics.client)
        self._place_posts([(x, y, self._top + POST_HEIGHT_M / 2) for x, y in self.reach.scene.obstacles])
        self._steps, self._pushes, self.collided = 0, 0.0, False
        if self._view:
            scene = self.reach.scene
            self._view.furnish(
                table_urdf(
                    self._top,
                    scene.objects.tolist(),
                    self.reach.target,
                    scene.obstacles.tolist(),
                    sizes.OBJECT_RADIUS_M,
                    sizes.POST_RADIUS_M,
                )
            )
        return reading

    def step(self, torque: Array) -> Reading:
        time_s = self._steps * self._rig.dt
        if self._steps % WISH_EVERY_STEPS == 0:
            self._appraisal["wish"][:2] = self.reach.correction_m(time_s) * self.reach.left
        reading = super().step(torque)
        self._steps += 1
        assert reading.truth is not None
        if reading.truth["pushes_felt"] > self._pushes:
            self._pushes = reading.truth["pushes_felt"]
            if reading.truth["conflict"] == 0:
                self.reach.welcome(time_s, self._appraisal["push"])
                self.assign(self.reach.task())
        if not self.collided:
            contacts = pybullet.getContactPoints(self._body.id, physicsClientId=self._physics.client)
            self.collided = any(contact[9] > TOUCH_N for contact in contacts)
        return reading

    def _place_posts(self, places: list[tuple[float, float, float]]) -> None:
        for post, place in zip(self._posts, places, strict=True):
            pybullet.resetBasePositionAndOrientation(post, place, (0, 0, 0, 1), self._physics.client)
