"""Decides what the drives are told.

off      the drives are disabled
holding  armed between episodes: the robot carries its own weight and damps
running  the controller's torque, blended in from holding
safe     holding, entered at once and latched with its cause
"""

import time
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from ...core.arrays import Array
from ...core.device import Device
from ...core.errors import DeviceError, describe
from ..rigfile.keys import RigFile
from .joints import Joints, safe_damping

LONGEST_TICK_S = 0.05


class Status(NamedTuple):
    state: str
    cause: str | None
    q: Array
    qd: Array
    support: float
    """The share of its own weight that the robot carries."""
    share: float
    """The controller's share of the torque."""
    problem: str | None
    """What is wrong with the drives now, latched or not."""
    answered: bool
    detected_at: float | None
    """When the cause was found, by `time.monotonic()`."""


def _toward(value: float, goal: float, step: float) -> float:
    return min(goal, value + step) if goal > value else max(goal, value - step)


class Supervisor:
    def __init__(self, joints: Joints, rig: RigFile, device: Device, now: Callable[[], float] = time.monotonic) -> None:
        self._joints, self._safety, self._device, self._now = joints, rig.safety, device, now
        self._damping = safe_damping(rig, device)
        self._homed = rig.drives.keeps_zero
        self._state = "off"
        self._cause: str | None = None
        self._detected_at: float | None = None
        self._problem: str | None = None
        self._support = self._share = 0.0
        self._releasing = False
        self._wanted = self._beyond_weight = np.zeros(len(device.joints))
        # The first call loads a kernel, which must not happen once the motors are on.
        self._weight = device.kinematics.gravity_torque(joints.q)
        self._ticked_at = self._heard_at = now()

    @property
    def status(self) -> Status:
        joints = self._joints
        q, qd = joints.q.copy(), joints.qd.copy()
        return Status(
            self._state,
            self._cause,
            q,
            qd,
            self._support,
            self._share,
            self._problem,
            joints.answered,
            self._detected_at,
        )

    def home(self) -> None:
        if self._state != "off":
            raise DeviceError("The rig cannot be homed while its motors are on.")
        self._joints.drives.zero()
        self._homed = True

    def arm(self) -> None:
        if not self._homed:
            raise DeviceError(
                "The drives lose their zero at power-off. Put each joint at its offset_deg, then home() or --home."
            )
        self.read()
        if problem := self._problem or self._overtravel():
            raise DeviceError(f"The rig cannot be armed: {problem}")
        # After a fault too: a drive may have turned itself off.
        if self._state in ("off", "safe"):
            self._joints.drives.enable()
            self._state, self._cause, self._releasing = "holding", None, False
            self._detected_at = None
            self._command()

    def drive(self, torque: Array) -> None:
        self._heard_at = self._now()
        if not np.isfinite(torque).all():
            self.trip("controller: its torque is NaN or infinite.")
        elif self._state in ("holding", "running"):
            self._state, self._wanted = "running", torque
            self._command()

    def pause(self) -> None:
        if self._state == "running":
            self._state = "holding"

    def trip(self, cause: str, detected_at: float | None = None) -> None:
        if self._state in ("holding", "running"):
            self._state, self._cause, self._share = "safe", cause, 0.0
            self._detected_at = detected_at or self._now()
            self._command()

    def release(self) -> None:
        """Starts to hand the robot's weight over to the damping."""
        self.pause()
        self._releasing = True

    def read(self) -> None:
        """A tick at the controller's request, which shows that it is alive."""
        self._heard_at = self._now()
        self.tick()

    def tick(self) -> None:
        silence_s = self._now() - self._heard_at
        if self._state == "running" and silence_s > self._safety.stall_s:
            self.trip(f"controller: stalled, with no command for {1e3 * silence_s:.0f} ms.")
        self._problem = None
        self._attempt(lambda: self._joints.listen(0.0))
        self._command()
        self._attempt(lambda: self._joints.listen(self._device.dt))
        if self._state != "off":
            self._problem = self._problem or self._overtravel()
        if self._problem:
            self.trip(self._problem)
            # The posture is in doubt, and the torque that holds one posture lifts another.
            self._releasing = self._state == "safe"

    def _attempt(self, action: Callable[[], None]) -> None:
        try:
            action()
        except Exception as error:
            self._problem = self._problem or f"drives: {describe(error).rstrip('.')}."

    def _overtravel(self) -> str | None:
        q, limits = self._joints.q, self._device.limits
        excess = np.degrees(np.maximum(limits.lower - q, q - limits.upper))
        if excess.max() <= self._safety.overtravel_deg:
            return None
        return f"drives: {self._device.joints[excess.argmax()]} reads {excess.max():.0f} deg outside its range."

    def _command(self) -> None:
        elapsed_s, self._ticked_at = min(self._now() - self._ticked_at, LONGEST_TICK_S), self._now()
        if self._state == "off":
            self._attempt(lambda: self._joints.command(None, self._damping))
            return
        safety, limit, running = self._safety, self._device.limits.torque, self._state == "running"
        goal, takes_s = (0.0, safety.release_s) if self._releasing else (1.0, safety.ramp_s)
        self._support = _toward(self._support, goal, elapsed_s / takes_s)
        self._share = _toward(self._share, float(running), elapsed_s / safety.ramp_s)
        self._weight = self._device.kinematics.gravity_torque(self._joints.q)
        if running:
            self._beyond_weight = self._wanted - self._weight
        torque = np.clip(self._support * (self._weight + self._share * self._beyond_weight), -limit, limit)
        self._attempt(lambda: self._joints.command(torque, (1.0 - self._share) * self._damping))
