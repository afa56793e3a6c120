"""Opens the simulator with a fitting, and runs a controller on it."""

from collections.abc import Callable
from typing import Any

import numpy as np

from ....core import Backend, Controller
from ....core.arrays import Array
from ....models import Subject, Task
from ....sim.rig import Rig
from ....sim.simulator import Simulator
from ...protocols.bout import REMOTE, WORN, Bout, open_env, run_bout
from ...protocols.elbow_cycles import ELBOW

BICEPS, DT = "biceps_long", Rig.dt


def simulator(subject: Subject, task: Task, **settings: Any) -> Simulator:
    """Unless `settings` say otherwise: worn, empty-handed, with only the elbow free and one EMG channel."""
    return Simulator(Rig(subject=subject, task=task, **{"joints": (ELBOW,), "emg_channels": (BICEPS,), **settings}))


def run_on(
    backend: Backend,
    controller: Controller,
    seed: int,
    duration_s: float,
    watch: Callable[[], Any] = tuple,
    **options: Any,
) -> tuple[Bout, Array]:
    """The bout, and a row of `watch()` after each of the controller's steps. Closes the back end."""
    watched: list[Any] = []

    def keep(info: dict[str, Any]) -> bool:
        watched.append(watch())
        return False

    env_id = REMOTE if backend.device.wearer_joints else WORN
    with open_env(env_id, backend=backend, duration_s=duration_s) as env:
        return run_bout(env, controller, seed, options=options, until=keep), np.array(watched, dtype=float)
