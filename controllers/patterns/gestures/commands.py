"""Four gestures drive two joints, through the state machine of Sun et al. (2018)."""

from collections.abc import Sequence

import numpy as np

from ....core.arrays import Array
from ....core.device import Device
from ....core.errors import NOT_RESET, InputError, check_range
from ....core.protocols import Controller, Observation
from ...transparent import Transparent
from .recogniser import REST, GestureRecogniser

DIRECTIONS = {REST: 0.0, "fist": 0.0, "extension": -1.0, "flexion": 1.0}
SPEED_RAD_S = float(np.radians(45))
# Assumed. A gesture counts after so many windows in a row. Rest takes longer, as the hand passes it between the others.
AGREEING, AGREEING_ON_REST = 2, 4
# Assumed: N m/rad and N m s/rad. The reference stays near the arm, which caps the torque on a wearer who resists.
SERVOS = {"elbow_flexion": (40.0, 1.5), "forearm_pronation": (4.0, 0.1)}
MOST_LEAD_RAD, END_MARGIN_RAD = 0.25, 0.05


class CommandMachine:
    """Flexion and extension move the joint in hand and a fist stops it. Rest after any of them changes joint."""

    def __init__(self) -> None:
        self.mode, self.gesture = 0, REST
        self._last, self._repeats = REST, 0

    def hear(self, gesture: str) -> None:
        self._last, self._repeats = gesture, self._repeats + 1 if gesture == self._last else 1
        if gesture != self.gesture and self._repeats >= (AGREEING_ON_REST if gesture == REST else AGREEING):
            self.gesture = gesture
            self.mode ^= gesture == REST

    @property
    def direction(self) -> float:
        # Motion stops as soon as the hand relaxes, before that counts as rest.
        return 0.0 if self._last == REST and self._repeats >= AGREEING else DIRECTIONS[self.gesture]


class CommandDrive:
    """Moves the elbow and the forearm of a worn robot at `speed` in rad/s, as the gestures command.

    `recogniser` knows "rest", "fist", "extension" and "flexion". `base` carries the robot; None is transparent.
    """

    def __init__(
        self, recogniser: GestureRecogniser, speed: float = SPEED_RAD_S, base: Controller | None = None
    ) -> None:
        if set(recogniser.gestures) != set(DIRECTIONS):
            raise InputError(f"The gestures must be {', '.join(DIRECTIONS)}; got {', '.join(recogniser.gestures)}.")
        self._recogniser, self._speed = recogniser, check_range("speed", speed, 0.01, 2)
        self._base, self._machine = base or Transparent(), CommandMachine()
        self.needs = (*SERVOS, *recogniser.channels)
        self._device: Device | None = None
        self._reference: Array | None = None

    @property
    def joint(self) -> str:
        """The joint that flexion and extension now move. Show it to the wearer."""
        return list(SERVOS)[self._machine.mode]

    @property
    def gesture(self) -> str:
        """The last gesture that counted."""
        return self._machine.gesture

    @property
    def aim(self) -> tuple[Array, Array]:
        """The angles to which the elbow and the forearm are being driven, and their commanded speeds."""
        if self._reference is None:
            raise InputError("The controller has no aim before its first step().")
        speed = np.zeros(len(SERVOS))
        speed[self._machine.mode] = self._speed * self._machine.direction
        return self._reference, speed

    def reset(self, device: Device) -> None:
        if missing := [name for name in self.needs if name not in (*device.joints, *device.emg_channels)]:
            raise InputError(f"CommandDrive needs {', '.join(missing)}, which this rig lacks.")
        if abs(device.emg_rate / self._recogniser.rate - 1) > 0.01:
            raise InputError(f"The recogniser learnt at {self._recogniser.rate:g} Hz, not {device.emg_rate:g} Hz.")
        self._base.reset(device)
        self._recogniser.reset()
        self._device, self._machine = device, CommandMachine()
        self._joints = [device.joints.index(name) for name in SERVOS]
        self._columns = [device.emg_channels.index(name) for name in self._recogniser.channels]
        self._range = (
            device.limits.lower[self._joints] + END_MARGIN_RAD,
            device.limits.upper[self._joints] - END_MARGIN_RAD,
        )
        self._stiffness, self._damping = np.array(list(SERVOS.values())).T
        self._reference = None

    def step(self, obs: Observation) -> Array:
        if self._device is None:
            raise InputError(NOT_RESET)
        for gesture in self._gestures(obs):
            self._machine.hear(gesture)
        q, qd = obs["q"][self._joints], obs["qd"][self._joints]
        if self._reference is None:
            self._reference = q
        before, speed = self.aim
        after = (before + speed * self._device.dt).clip(*self._range)
        self._reference = after.clip(q - MOST_LEAD_RAD, q + MOST_LEAD_RAD)
        torque = np.array(self._base.step(obs), float)
        torque[self._joints] += self._stiffness * (self._reference - q) + self._damping * (speed - qd)
        return torque

    def _gestures(self, obs: Observation) -> Sequence[str]:
        return self._recogniser.push(obs["emg"][:, self._columns])
