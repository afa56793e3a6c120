"""Plays a set of drives in MIT mode."""

import selectors
import time
from typing import Any

import numpy as np

from ..core.arrays import Array
from ..core.device import Device
from ..hardware.drivers import mit
from .can import CanServer

# A drive that hears nothing for this long goes limp, as one with a CAN timeout does.
TIMEOUT_S, FULL_SPEED_RAD_S, HEAT = 0.5, 50.0, 60


class EmulatedDrives:
    """Every other drive is reversed, and each has its zero in the starting posture, so the mapping matters."""

    def __init__(self, selector: selectors.BaseSelector, device: Device, q: Array) -> None:
        self.server, self._joints = CanServer(selector, self._on_frame), device.joints
        self.fault = ""
        count = len(device.joints)
        self._codecs = [mit.Codec(FULL_SPEED_RAD_S, limit) for limit in device.limits.torque.tolist()]
        self._sign, self._zero = (-1.0) ** np.arange(count), np.radians(np.degrees(q).round())
        self._angle, self._speed, self._torque, self._heard_at = (np.zeros(count) for _ in range(4))
        self._orders, self._on = np.zeros((5, count)), np.zeros(count, bool)
        self.apply(q, np.zeros(count))

    @property
    def joint_settings(self) -> dict[str, dict[str, Any]]:
        return {
            name: {
                "motor": {"id": j + 1, "speed_rad_s": codec.speed_rad_s, "torque_nm": codec.torque_nm},
                "sign": int(self._sign[j]),
                "offset_deg": round(float(np.degrees(self._zero[j])), 6) + 0.0,
            }
            for j, (name, codec) in enumerate(zip(self._joints, self._codecs, strict=True))
        }

    def _on_frame(self, identifier: int, data: bytes) -> None:
        j = identifier - 1
        if not (0 <= j < len(self._codecs) and len(data) == 8):
            return
        self._heard_at[j] = time.monotonic()
        if data in (mit.ENABLE, mit.DISABLE):
            self._on[j] = data == mit.ENABLE
        elif data == mit.ZERO:
            self._zero[j] += self._sign[j] * self._angle[j]
            self._angle[j] = 0.0
        else:
            self._orders[:, j] = self._codecs[j].unpack_command(data)
        fault = self.fault if identifier == len(self._codecs) else ""
        if fault != "silent":
            angle, speed, torque = (float(values[j]) for values in (self._angle, self._speed, self._torque))
            reply = self._codecs[j].pack_reply(identifier, angle, speed, torque, HEAT, fault == "error")
            self.server.transmit(0, reply)

    def apply(self, q: Array, qd: Array) -> Array:
        """The torque on the joints in this state."""
        self._angle, self._speed = self._sign * (q - self._zero), self._sign * qd
        angle, speed, stiffness, damping, torque = self._orders
        live = self._on & (time.monotonic() - self._heard_at < TIMEOUT_S)
        self._torque = live * (stiffness * (angle - self._angle) + damping * (speed - self._speed) + torque)
        return np.asarray(self._sign * self._torque)
