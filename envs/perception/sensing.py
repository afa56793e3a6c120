"""What the agent observes: the scene through a noisy camera, the robot's own sensors, and EMG and EEG features."""

from typing import Any

import numpy as np
from gymnasium import spaces

from ...core.arrays import Array
from ...core.device import Device
from ...core.protocols import Observation
from ...models.tasks.scene import OBJECT_COUNT, OBSTACLE_COUNT, Scene
from ..base import observation_space
from .session import STEPS_PER_DECISION, Stretch

# Assumed: each thing is seen with an error that stays for the episode, and one that changes with every frame.
CAMERA_BIAS_M, CAMERA_NOISE_M = 0.003, 0.004


def agent_space(device: Device, raw_signals: bool) -> spaces.Space[Any]:
    def box(bound: float, *shape: int) -> spaces.Box:
        return spaces.Box(-bound, bound, shape, np.float64)

    rig: Any = observation_space(device)
    parts = {
        "time": box(10.0, 1),
        "hand": box(2.0, 3),
        "hand_velocity": box(100.0, 3),
        "objects": box(2.0, OBJECT_COUNT, 2),
        "obstacles": box(2.0, OBSTACLE_COUNT, 2),
        "last_action": box(1.0, 3),
        "emg_rms": box(1.0, len(device.emg_channels)),
        "eeg_mean": box(1.0, len(device.eeg_channels)),
        **{key: rig[key] for key in ("q", "qd", "cuff")},
    }
    if raw_signals:
        parts |= {key: box(1.0, STEPS_PER_DECISION * rig[key].shape[0], rig[key].shape[1]) for key in ("emg", "eeg")}
    return spaces.Dict(parts)


class Senses:
    def __init__(self, device: Device, scene: Scene, raw_signals: bool, rng: np.random.Generator) -> None:
        self._kinematics, self._raw_signals, self._rng = device.kinematics, raw_signals, rng
        things = np.vstack([scene.objects, scene.obstacles])
        self._things = things + CAMERA_BIAS_M * rng.normal(size=things.shape)

    def observe(self, stretch: Stretch, action: Array) -> Observation:
        last = stretch.observations[-1]
        raw = {key: np.concatenate([obs[key] for obs in stretch.observations]) for key in ("emg", "eeg")}
        seen = self._things + CAMERA_NOISE_M * self._rng.normal(size=self._things.shape)
        return {
            "time": np.array([stretch.info["time_s"]]),
            "hand": self._kinematics.grip_position(last["q"]),
            "hand_velocity": self._kinematics.jacobian(last["q"])[:3] @ last["qd"],
            "objects": seen[:OBJECT_COUNT],
            "obstacles": seen[OBJECT_COUNT:],
            "last_action": action.copy(),
            "emg_rms": raw["emg"].std(axis=0),
            "eeg_mean": raw["eeg"].mean(axis=0),
            **{key: last[key].copy() for key in ("q", "qd", "cuff")},
            **(raw if self._raw_signals else {}),
        }
