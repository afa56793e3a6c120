"""Cued contractions in the exoskeleton, which carries the arm and resists like a spring."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from ....controllers import Transparent
from ....controllers.assist.follow import FORCE_GAIN
from ....core import JOINTS, Device, Observation
from ....core.arrays import Array
from ....core.errors import SimulationError
from ....models import Subject, Task
from ...protocols.bout import WORN, Bout, open_env, run_bout

POSTURE = np.radians([90.0 if name == "elbow_flexion" else 0.0 for name in JOINTS])
# Assumed: each contraction goes this share of the way, and strays on the rig's other joints by this much.
EFFORT, STRAY_DEG = (0.5, 1.0), 2.0
MOVE_S, LEAD_IN_S, STEP_S = 0.8, 3.0, 0.016


class Springs(Transparent):
    """`stiffness` is in N m/rad by joint, toward the start."""

    def __init__(self, stiffness: Mapping[str, float]) -> None:
        self._by_joint = stiffness

    def reset(self, device: Device) -> None:
        super().reset(device)
        assert device.arm is not None
        self._arm, self._start = device.arm, POSTURE[[JOINTS.index(name) for name in device.joints]]
        self._stiffness = np.array([self._by_joint.get(name, 0.0) for name in device.joints])

    def step(self, obs: Observation) -> Array:
        wanted = self._arm.gravity_torque(obs["q"]) - self._stiffness * (obs["q"] - self._start)
        # The transparent law gives way to whatever is added to it.
        return np.asarray(super().step(obs) + (1 + FORCE_GAIN) * wanted)


@dataclass(frozen=True)
class Protocol:
    movements_deg: Mapping[str, Mapping[str, float]]
    stiffness: Mapping[str, float]
    channels: tuple[str, ...]
    hold_s: float

    def posture(self, movement: str, rng: np.random.Generator) -> Array:
        """All seven angles of one contraction."""
        effort, aim = rng.uniform(*EFFORT), self.movements_deg[movement]
        stray = [STRAY_DEG * rng.normal() if name in self.stiffness else 0.0 for name in JOINTS]
        return np.asarray(
            POSTURE + np.radians([effort * aim.get(name, 0.0) for name in JOINTS] + np.clip(stray, -4, 4))
        )

    def starts_s(self, count: int) -> Array:
        """When each contraction's hold begins."""
        return LEAD_IN_S + MOVE_S + np.arange(count, dtype=float) * (MOVE_S + self.hold_s)

    def record(self, subject: Subject, cues: Sequence[str], seed: int, **options: Any) -> Bout:
        rng, starts = np.random.default_rng(seed), self.starts_s(len(cues))
        times = np.r_[0, LEAD_IN_S, np.column_stack([starts, starts + self.hold_s]).ravel()]
        postures = np.repeat([POSTURE, *(self.posture(cue, rng) for cue in cues)], 2, axis=0)
        task = Task.from_waypoints(times, dict(zip(JOINTS, postures.T, strict=True)), name="cued contractions")
        rig = {"joints": list(self.stiffness), "emg_channels": self.channels, "eeg_channels": 0, "dt": STEP_S}
        with open_env(WORN, subject=subject, task=task, load_kg=0, duration_s=task.duration_s + 0.1, **rig) as env:
            bout = run_bout(env, Springs(self.stiffness), seed, options=options)
        if bout.gave_up:
            raise SimulationError(f"{subject.name} gave up the cued contractions after {bout.time[-1]:.0f} s.")
        return bout
