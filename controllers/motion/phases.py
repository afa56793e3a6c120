"""Ways to tell the four phases of a cycle. For an arm, lowering stands for stance and lifting for swing."""

import math
from bisect import bisect
from typing import Protocol, runtime_checkable

from scipy import signal

from ...core.device import Device
from ...core.errors import InputError
from ...core.protocols import Observation
from ...signals.filters import Filter
from .cycle_phase import CyclePhase

CONTACT, MID_STANCE, TERMINAL_STANCE, SWING = range(4)

# Villa-Parra et al. (2017).
INSOLE_ORDER, INSOLE_HZ, INSOLE_THRESHOLD_V = 5, 10.0, 0.5
_BY_HEEL_AND_FOREFOOT = ((SWING, TERMINAL_STANCE), (CONTACT, MID_STANCE))
# Assumed. A movement begins above the first speed and ends below the second.
MOVING_RAD_S, STILL_RAD_S, SMOOTHING_S = 0.15, 0.08, 0.05
# Assumed. From full extension: the shares of a cycle at which lifting, turning and lowering end.
_ENDS, _IN_ORDER = (0.48, 0.58, 0.9), (SWING, CONTACT, MID_STANCE, TERMINAL_STANCE)


@runtime_checkable
class PhaseSource(Protocol):
    def reset(self, device: Device) -> None: ...

    def step(self, obs: Observation) -> int:
        """0 to 3."""


class InsolePhases:
    """From `obs["insole"]`: samples x 4 in volts, the heel first."""

    def reset(self, device: Device) -> None:
        self._dt = device.dt
        self._filter: Filter | None = None

    def step(self, obs: Observation) -> int:
        if "insole" not in obs:
            raise InputError("Phases from an insole need obs['insole'], which this rig lacks.")
        if self._filter is None:
            rate = len(obs["insole"]) / self._dt
            self._filter = Filter(signal.butter(INSOLE_ORDER, INSOLE_HZ, fs=rate, output="sos"), 4)
        heel, *forefoot = (self._filter.push(obs["insole"])[-1] > INSOLE_THRESHOLD_V).tolist()
        return _BY_HEEL_AND_FOREFOOT[bool(heel)][any(forefoot)]


class MotionPhases:
    """From one joint's speed: the turn at the top, lowering, the turn at the bottom, and lifting."""

    def __init__(self, joint: str) -> None:
        self._name = joint

    def reset(self, device: Device) -> None:
        self._joint = device.joints.index(self._name)
        self._smoothing = -math.expm1(-device.dt / SMOOTHING_S)
        self._speed, self._phase = 0.0, TERMINAL_STANCE

    def step(self, obs: Observation) -> int:
        self._speed += self._smoothing * (float(obs["qd"][self._joint]) - self._speed)
        if abs(self._speed) > MOVING_RAD_S:
            self._phase = SWING if self._speed > 0 else MID_STANCE
        elif abs(self._speed) < STILL_RAD_S:
            self._phase = {SWING: CONTACT, MID_STANCE: TERMINAL_STANCE}.get(self._phase, self._phase)
        return self._phase


class EstimatedPhases:
    """From a trained network that reads `obs["imu"]`, and whose cycles start at full extension."""

    def __init__(self, network: CyclePhase) -> None:
        self._network = network

    def reset(self, device: Device) -> None:
        self._dt = device.dt
        self._network.reset()

    def step(self, obs: Observation) -> int:
        if "imu" not in obs:
            raise InputError("Phases from a CyclePhase need obs['imu'], which this rig lacks.")
        if not math.isclose(rate := len(obs["imu"]) / self._dt, self._network.rate, rel_tol=0.01):
            raise InputError(f"The network was made for {self._network.rate:g} Hz, but the IMU gives {rate:g} Hz.")
        return _IN_ORDER[bisect(_ENDS, self._network.push(obs["imu"])[-1])]
