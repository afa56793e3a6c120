"""The motions of the hybrid experiment, and their recording on the seven-joint rig."""

from collections.abc import Sequence

import numpy as np

from ....controllers import Transparent
from ....core import JOINTS, Observation, Trial
from ....core.arrays import Array
from ....core.montage import eeg_montage
from ....models import Subject, Task
from ....models.brain.slow_potentials import SlowPotentials
from ....models.tasks.library import load_task
from ....sim.rig import Rig
from ....sim.scenes.cortex import CortexSimulator
from ...protocols.bout import WORN, open_env, run_bout

# All assumed.
STEP_S = 0.016
DAMPING_NM_S = np.array([6.0, 6.0, 3.0, 3.0, 0.4, 0.3, 0.25])
RANGE_DEG = np.array([(0, 55), (0, 30), (-10, 40), (35, 122), (-35, 60), (-25, 25), (-14, 14)])
LEG_S, MOVING_SHARE = (0.8, 1.6), 0.7


class Damped(Transparent):
    """The robot resists like a damper. Without that, the torque of the forearm and wrist says little of their speed."""

    def step(self, obs: Observation) -> Array:
        return np.asarray(super().step(obs) - DAMPING_NM_S * obs["qd"])


def wandering(rng: np.random.Generator, duration_s: float, joints: Sequence[str] = JOINTS) -> Task:
    """From one random posture to the next. Each move takes some of `joints`; the others stay as in holding a cup."""
    times, postures = [0.0], [load_task("drink").posture(0)]
    while times[-1] < duration_s:
        moving = np.isin(JOINTS, joints) & (rng.random(len(JOINTS)) < MOVING_SHARE)
        postures.append(np.where(moving, np.radians(rng.uniform(*RANGE_DEG.T)), postures[-1]))
        times.append(times[-1] + rng.uniform(*LEG_S))
    return Task.from_waypoints(times, dict(zip(JOINTS, np.transpose(postures), strict=True)), name="wandering")


def record(subject: Subject, task: Task, duration_s: float, seed: int) -> Trial:
    rig = Rig(subject=subject, task=task, eeg_channels=eeg_montage(64), dt=STEP_S)
    with open_env(WORN, backend=CortexSimulator(rig, SlowPotentials(subject)), duration_s=duration_s) as env:
        return run_bout(env, Damped(), seed).as_trial("fresh")
