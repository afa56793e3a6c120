"""Whether the wearer is trying to flex, from one EMG channel and the pressure in the cuffs (Copaci et al. 2018)."""

import numpy as np
from scipy import signal

from ...core.arrays import Array
from ...core.device import Device
from ...core.errors import InputError, check_choice
from ...core.protocols import Observation
from ...signals.filters import Filter

ELBOW = "elbow_flexion"
BAND_HZ, BAND_ORDER, ENVELOPE_HZ, ENVELOPE_ORDER = (20.0, 480.0), 8, 20.0, 10
DISCARDED_S = 2.0


class Effort:
    """Gives the EMG's envelope in V, and the torque with which the wearer presses the robot toward flexion."""

    def __init__(self, device: Device, channel: str) -> None:
        self._device = device
        self._channel = device.emg_channels.index(check_choice("EMG channel of this rig", channel, device.emg_channels))
        self.joint = device.joints.index(check_choice("joint of this rig", ELBOW, device.joints))
        band = (BAND_HZ[0], min(BAND_HZ[1], 0.48 * device.emg_rate))
        self._band = Filter(signal.butter(BAND_ORDER // 2, band, "bandpass", fs=device.emg_rate, output="sos"), 1)
        self._smooth = Filter(signal.butter(ENVELOPE_ORDER, ENVELOPE_HZ, fs=device.emg_rate, output="sos"), 1)

    def read(self, obs: Observation) -> tuple[float, float]:
        envelope = self._smooth.push(np.abs(self._band.push(obs["emg"][:, self._channel, np.newaxis])))
        pressing = self._device.kinematics.cuff_torque(obs["q"], obs["cuff"])[self.joint] if self._device.cuffs else 0.0
        return float(envelope[-1, 0]), max(float(pressing), 0.0)


class Extremes:
    """The least and the most of both readings in calibration, which scale them from 0 to 1."""

    def __init__(self, readings: Array, needs_pressure: bool) -> None:
        if not len(readings):
            raise InputError(f"Calibration needs a 'fresh' trial longer than {DISCARDED_S:g} s, with a full flexion.")
        self._low, self._span = readings.min(axis=0).tolist(), np.ptp(readings, axis=0).tolist()
        if not self._span[0]:
            raise InputError("The EMG was flat during calibration. Check the electrode.")
        if needs_pressure and not self._span[1]:
            raise InputError("The wearer never pressed on the cuffs during calibration.")

    def scale(self, envelope: float, pressure: float) -> tuple[float, float]:
        return (envelope - self._low[0]) / self._span[0], (pressure - self._low[1]) / (self._span[1] or 1.0)
