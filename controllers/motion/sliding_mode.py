"""Backstepping sliding mode with a disturbance observer, after Ai et al., Sensors 18, 66 (2018)."""

import math
from collections.abc import Mapping, Sequence

import numpy as np

from ...core.arrays import Array
from ...core.device import Device
from ...core.errors import NOT_RESET, InputError, check_range
from ...core.protocols import Observation
from ...core.safety import SafetyLimiter
from .exercise import Exercise

# Assumed. Noise alone would raise the published switching gain for ever, so it leaks and has a ceiling.
SWITCHING_LEAK_PER_S, MOST_SWITCHING_RAD_S2 = 0.5, 5.0


class SlidingMode:
    """Moves the arm along an exercise, by default an elbow curl. The source gives no gains, so all are assumed.

    `slope_per_s` is the source's k1 + c1, `reaching_per_s` its h, `switching_rad_s` its beta and `adaptation` its
    gamma. `observer_per_s` is its xi2 over the inertia; zero gives its baseline. `lag_s` is the actuator's lag as the
    observer knows it. Beyond moving itself, the robot uses at most `push_share` of each joint's rated torque.

    After each step, `reference` holds the wanted angles and `disturbance` the estimate of the torque that the
    wearer, a load and friction put on each joint.
    """

    def __init__(
        self,
        spans_deg: Mapping[str, Sequence[float]] | None = None,
        period_s: float = 4.0,
        *,
        approach_s: float = 3.0,
        slope_per_s: float = 10.0,
        reaching_per_s: float = 20.0,
        switching_rad_s: float = 0.02,
        adaptation: float = 0.0,
        observer_per_s: float = 20.0,
        lag_s: float = 0.02,
        push_share: float = 0.3,
    ) -> None:
        spans = {"elbow_flexion": (0, 90)} if spans_deg is None else spans_deg
        self._exercise = Exercise(spans, period_s, approach_s)
        self._slope = check_range("slope_per_s", slope_per_s, 0)
        self._reaching = check_range("reaching_per_s", reaching_per_s, 0)
        if self._slope * self._reaching <= 0.25:
            raise InputError("For stability, slope_per_s x reaching_per_s must exceed 1/4.")
        self._least_switching = self._reaching * check_range("switching_rad_s", switching_rad_s, 0)
        self._adaptation = check_range("adaptation", adaptation, 0)
        self._observer_rate = check_range("observer_per_s", observer_per_s, 0)
        self._lag_s = check_range("lag_s", lag_s, 0, 1)
        self._push_share = check_range("push_share", push_share, 0, 1)

    def reset(self, device: Device) -> None:
        self._exercise.check(device)
        self._device, self._steps = device, 0
        self._still = np.zeros(len(device.joints))
        self._most_push = self._push_share * device.limits.torque
        # The same limits as the environment's, so that the observer knows the torque after saturation.
        self._limiter = SafetyLimiter(device.limits, device.joints, device.dt)
        self._observing = -math.expm1(-device.dt * self._observer_rate)
        self._arriving = -math.expm1(-device.dt / self._lag_s) if self._lag_s else 1.0
        self._added_switching = 0.0
        self.reference, self.disturbance = self._still.copy(), self._still.copy()

    def step(self, obs: Observation) -> Array:
        if not hasattr(self, "_limiter"):
            raise InputError(NOT_RESET)
        q, qd, robot = obs["q"], obs["qd"], self._device.kinematics
        inertia, bias = robot.mass_matrix(q), robot.inverse_dynamics(q, qd, self._still)
        if self._steps == 0:
            self._exercise.begin(self._device.joints, q)
            self._delivered = robot.gravity_torque(q)
            self._limiter.reset(self._delivered)
        else:
            # The source's observer with xi2 = rate x inertia, and with its auxiliary state substituted out.
            unexplained = inertia @ (qd - self._last_qd) / self._device.dt + bias - self._delivered
            self.disturbance = self.disturbance + self._observing * (unexplained - self.disturbance)
        self.reference, speed, acceleration = self._exercise.at(self._steps * self._device.dt)
        speed_error = qd - speed
        surface = self._slope * (q - self.reference) + speed_error
        correction = self._slope * speed_error + self._reaching * surface + self._switching(surface) * np.sign(surface)
        push = np.minimum(np.maximum(-inertia @ correction - self.disturbance, -self._most_push), self._most_push)
        torque, _ = self._limiter.apply(inertia @ acceleration + bias + push, q, qd)
        self._delivered = self._delivered + self._arriving * (torque - self._delivered)
        self._last_qd: Array = qd.copy()
        self._steps += 1
        return torque

    def _switching(self, surface: Array) -> float:
        if self._adaptation:
            growth = self._adaptation * float(np.abs(surface).sum()) - SWITCHING_LEAK_PER_S * self._added_switching
            self._added_switching = min(self._added_switching + self._device.dt * growth, MOST_SWITCHING_RAD_S2)
        return self._least_switching + self._added_switching
