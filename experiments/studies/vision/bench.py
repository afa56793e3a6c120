"""What both experiments do at the desk: run an episode, and calibrate the camera."""

from collections.abc import Callable
from itertools import product
from typing import Any

import numpy as np

from ....controllers.vision import EmgGrasp, GazeReach, calibrate_camera
from ....controllers.vision.guide import Guide
from ....controllers.vision.registration import locate_ball
from ....core.arrays import Array
from ....core.depth import moved
from ....models.tasks.desk import MARKER
from ....sim.scenes.desk import Desk
from ...protocols.bout import Bout, Env, run_bout

# The marker visits the corners of this box, in metres for the reference arm.
CORNERS = np.array(list(product((0.33, 0.48), (-0.17, 0.17), (-0.25, -0.1))))
CORNER_TO_CORNER_S = 1.2


def draw_seed(rng: np.random.Generator) -> int:
    return int(rng.integers(2**31))


def run_at_desk(
    env: Env,
    desk: Desk,
    controller: GazeReach | EmgGrasp,
    seed: int,
    options: dict[str, Any],
    give_up: Callable[[], bool],
) -> Bout:
    """Until the controller has finished, with a lamp that tells the wearer when the robot moves."""

    def finished(info: dict[str, Any]) -> bool:
        desk.lamp = controller.moving
        return controller.state in ("done", "out of reach") or (not controller.moving and give_up())

    return run_bout(env, controller, seed, options=options, until=finished)


def register_camera(env: Env, desk: Desk, rng: np.random.Generator) -> Array:
    """The camera's pose, from where it sees the marker and where the encoders put it."""
    obs, _ = env.reset(seed=draw_seed(rng))
    guide, seen, known = Guide(), [], []
    guide.reset(desk.device)
    desk.lamp = True
    for corner in desk.scale * CORNERS:
        if (posture := guide.posture(corner)) is not None:
            guide.move(obs["q"], posture, CORNER_TO_CORNER_S)
            while guide.moving:
                obs = env.step(guide.step(obs))[0]
            seen.append(locate_ball(desk.photograph_marker(rng).points(0), MARKER.size_m[0] / 2))
            known.append(desk.device.kinematics.grip_position(obs["q"]))
    return calibrate_camera(seen, known)


def registration_error_m(desk: Desk, camera_to_base: Array) -> float:
    """The mean over the corners."""
    corners = desk.scale * CORNERS
    placed = moved(camera_to_base @ np.linalg.inv(desk.camera.pose), corners)
    return float(np.linalg.norm(placed - corners, axis=1).mean())
