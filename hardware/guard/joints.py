"""The drives in the joints' own terms: signs, gears and offsets, and whether each still answers."""

import time
from collections.abc import Callable

import numpy as np

from ...core.arrays import Array
from ...core.device import Device
from ...core.errors import DeviceError
from ..drivers.protocols import Drives
from ..rigfile.keys import RigFile

# Assumed: unless the rig file says otherwise, damping would stop the bare robot's joint at this rate.
DAMPING_PER_S, MOST_DAMPING_NM_S = 60.0, 5.0


def safe_damping(rig: RigFile, device: Device) -> Array:
    mass = device.kinematics.mass_matrix(np.clip(0.0, device.limits.lower, device.limits.upper))
    usual = np.minimum(DAMPING_PER_S / np.diag(np.linalg.inv(mass + 1e-6 * np.eye(len(mass)))), MOST_DAMPING_NM_S)
    return np.array([rig.joints[name].safe_damping_nm_s or one for name, one in zip(device.joints, usual, strict=True)])


class Joints:
    def __init__(self, drives: Drives, rig: RigFile, device: Device, now: Callable[[], float] = time.monotonic) -> None:
        self.drives, self._names, self._now, self._stale_s = drives, device.joints, now, rig.safety.stale_s
        settings = [rig.joints[name] for name in device.joints]
        self._turns = np.array([joint.sign * joint.gear for joint in settings])
        self._offset = np.radians([joint.offset_deg for joint in settings])
        self.q, self.qd = self._offset.copy(), np.zeros(len(settings))
        # Since when each drive has owed an answer. Silence counts from a question, so a slow guard is no fault.
        self._asked: dict[int, float] = {}

    @property
    def answered(self) -> bool:
        return not self._asked

    def command(self, torque: Array | None, damping: Array) -> None:
        """None keeps the drives off."""
        self._asked = dict.fromkeys(range(len(self._names)), self._now()) | self._asked
        if torque is None:
            self.drives.disable()
        else:
            self.drives.send(torque / self._turns, damping / self._turns**2)

    def listen(self, timeout_s: float) -> None:
        """Takes in reports until all have answered or the time is up. A fault raises DeviceError."""
        end, fault = time.monotonic() + timeout_s, None
        while True:
            for motor, angle, speed, error in self.drives.receive(max(0.0, end - time.monotonic())):
                self._asked.pop(motor, None)
                if error or not np.isfinite(angle + speed):
                    fault = fault or f"the drive of {self._names[motor]} reports {error or 'NaN'}"
                else:
                    self.q[motor] = angle / self._turns[motor] + self._offset[motor]
                    self.qd[motor] = speed / self._turns[motor]
            if fault or not self._asked or time.monotonic() >= end:
                break
        if fault:
            raise DeviceError(fault)
        for motor, since in self._asked.items():
            if self._now() - since > self._stale_s:
                silence_ms = 1e3 * (self._now() - since)
                raise DeviceError(f"the drive of {self._names[motor]} is stale: no answer for {silence_ms:.0f} ms")
