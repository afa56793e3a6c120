"""The robot makes a preplanned reach when a decoder asks for one, unless an error potential objects."""

from collections.abc import Mapping, Sequence
from typing import Protocol

import numpy as np

from ...core.arrays import Array
from ...core.device import Device
from ...core.errors import NOT_RESET, InputError, check_choice, check_range
from ...core.mechanics.minimum_jerk import minimum_jerk
from ...core.protocols import Observation
from ..judges.epochs import EpochRecorder, Judging, check_judge
from ..transparent import Transparent

# All assumed. The servo's gains are in proportion to the mass of robot and arm.
SERVO_PER_S, SERVO_PER_S2, SERVO_PER_S3 = 30.0, 450.0, 1200.0
MOST_LAG_RAD_S = 0.05
# The arm rests at the end of a reach, since a nudge goes unnoticed soon after one.
MOVE_S, DWELL_S, SETTLE_S = 2.0, 0.5, 3.0
# A nudge ends early once the hand has moved this far, as it would fling a slack arm.
NUDGE_N, NUDGE_S, NUDGE_M = 10.0, 0.16, 0.04


class Selector(Protocol):
    def reset(self, device: Device) -> None:
        """Forgets the past. Called again whenever the arm has been moved."""

    def push(self, eeg: Array) -> int | None:
        """The target that is asked for, if any."""


class SelectedReach:
    """Holds the arm where it starts, takes it to the target that `selector` chooses, and brings it back.

    Each target gives angles in rad by joint. With a `judge`, such as a fitted `Judge`, the robot first nudges the
    hand toward the target, and drops the reach if the wearer's reaction says that this was probably an error.
    """

    def __init__(
        self, selector: Selector, targets: Sequence[Mapping[str, float]], judge: Judging | None = None
    ) -> None:
        self._selector, self._targets, self._judge = selector, list(targets), check_judge(judge)
        self._carry = Transparent()
        self._device: Device | None = None
        self._elapsed_s = 0.0
        self.phase = "waiting"
        """Or "asking", from the nudge to the verdict, or "reaching"."""
        self.target: int | None = None
        """The latest choice."""

    def reset(self, device: Device) -> None:
        if not device.worn:
            raise InputError("SelectedReach moves the wearer's arm, so it needs a worn robot.")
        for target in self._targets:
            for name, angle in target.items():
                joint = device.joints.index(check_choice("joint", name, device.joints))
                check_range(
                    f"The target's {name} in rad", angle, device.limits.lower[joint], device.limits.upper[joint]
                )
        self._device, self._recorder = device, EpochRecorder(device)
        self._home: Array | None = None
        self._lag: Array = np.zeros(len(device.joints))
        self._nudge: Array = np.zeros_like(self._lag)
        self._path: Array = np.zeros_like(self._lag)
        self._no_cuff, self.target = np.zeros((len(device.cuffs), 6)), None
        self._carry.reset(device)
        self._enter("waiting", device)

    def step(self, obs: Observation) -> Array:
        if (device := self._device) is None:
            raise InputError(NOT_RESET)
        if self._home is None:
            self._home, self._mass = obs["q"].copy(), _mass(device, obs["q"])
        self._decide(obs, device, self._home)
        # Shown the cuffs, the transparent law would yield to the very arm that is to be moved.
        torque = self._carry.step(obs | {"cuff": self._no_cuff})
        time, self._elapsed_s = self._elapsed_s, self._elapsed_s + device.dt
        if self.phase == "asking" and time < NUDGE_S - 1e-9:
            if self._nudge @ (obs["q"] - self._home) < NUDGE_N * NUDGE_M:
                return np.asarray(torque + self._nudge)
            self._elapsed_s = NUDGE_S
        error, wanted = self._home - obs["q"], -SERVO_PER_S * obs["qd"]
        if self.phase == "reaching":
            progress = np.subtract(minimum_jerk(time, MOVE_S), minimum_jerk(time - MOVE_S - DWELL_S, MOVE_S))
            error += self._path * progress[0]
            wanted += self._path * (SERVO_PER_S * progress[1] + progress[2])
            self._mass = _mass(device, obs["q"])
        # Bounded, so that a blocked arm does not wind it up.
        self._lag = np.minimum(np.maximum(self._lag + error * device.dt, -MOST_LAG_RAD_S), MOST_LAG_RAD_S)
        return np.asarray(torque + self._mass @ (wanted + SERVO_PER_S2 * error + SERVO_PER_S3 * self._lag))

    def _decide(self, obs: Observation, device: Device, home: Array) -> None:
        epoch = self._recorder.add(obs) if self._judge else None
        if self._judge and epoch:
            self._enter("waiting" if self._judge.error_probability(epoch) > 0.5 else "reaching", device)
        elif self.phase == "reaching" and self._elapsed_s >= 2 * MOVE_S + DWELL_S + SETTLE_S:
            self._enter("waiting", device)
        elif self.phase == "waiting" and (choice := self._selector.push(obs["eeg"])) is not None:
            if not 0 <= choice < len(self._targets):
                raise InputError(f"The selector chose target {choice}, but there are only {len(self._targets)}.")
            if self._judge and not self._recorder.mark_push():
                return
            goal = np.array([self._targets[choice].get(*pair) for pair in zip(device.joints, home, strict=True)])
            gap = device.kinematics.grip_position(goal) - device.kinematics.grip_position(home)
            self._nudge = NUDGE_N * gap / (np.linalg.norm(gap) + 1e-9) @ device.kinematics.jacobian(home)[:3]
            self.target, self._path = choice, goal - home
            self._enter("asking" if self._judge else "reaching", device)

    def _enter(self, phase: str, device: Device) -> None:
        self.phase, self._elapsed_s = phase, 0.0
        if phase == "waiting":
            self._selector.reset(device)


def _mass(device: Device, q: Array) -> Array:
    assert device.arm is not None
    return device.kinematics.mass_matrix(q) + device.arm.mass_matrix(q)
