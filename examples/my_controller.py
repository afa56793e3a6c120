"""A controller is one class with `reset` and `step`. This one helps the elbow in proportion to the biceps EMG.

exolimb run power-assist --controller examples/my_controller.py:MyController
"""

import numpy as np
from exolimb.controllers import Transparent
from exolimb.core import Device, Observation
from exolimb.signals import MovingRms, emg_filter


class MyController:
    def __init__(self, nm_per_mv: float = 15.0) -> None:
        self.nm_per_volt = 1000 * nm_per_mv
        self.follower = Transparent()

    def reset(self, device: Device) -> None:
        self.elbow = device.joints.index("elbow_flexion")
        self.biceps = [device.emg_channels.index(name) for name in ("biceps_short", "biceps_long")]
        self.filter = emg_filter(device.emg_rate, len(self.biceps), device.mains_hz)
        self.rms = MovingRms(round(0.15 * device.emg_rate), len(self.biceps))
        self.follower.reset(device)

    def step(self, obs: Observation) -> np.ndarray:
        level = self.rms.push(self.filter.push(obs["emg"][:, self.biceps])).mean()
        torque = self.follower.step(obs)
        torque[self.elbow] += self.nm_per_volt * level
        return torque
