"""Pull-only actuators in place of the motors. The joints keep their friction and inertia."""

import math
from dataclasses import replace

import numpy as np

from ...core.arrays import Array
from ...core.errors import InputError, check_range
from ...core.protocols import Reading
from ..simulator import Simulator
from .fitted import Fitted

# Copaci et al. (2018): three Nitinol wires of 1.5 m pull 354 N, shorten by 3-5% and cool in 14 s.
WIRE_PEAK_N, WIRE_STROKE_M, WIRE_COOLING_S = 354.0, 0.04 * 1.5, 14.0 / 3
# Assumed. The stiffness is that of those wires at 50 GPa, between martensite and austenite.
WIRE_HEATING_S, WIRE_N_PER_M, PULLEY_M = 1.0, 20e3, 0.02

# Assumed: a pneumatic muscle's force at full contraction against that at full length, at equal pressure.
CONTRACTED_SHARE = 0.3


class ShapeMemoryWire(Fitted):
    """A heated wire flexes the elbow, and only gravity or the wearer extends it.

    Its driver gives the action as nearly as full heating, or cooling in still air, allows. At zero or less it is off.
    """

    def __init__(self, inner: Simulator | Fitted) -> None:
        super().__init__(inner)
        if self.device.joints != ("elbow_flexion",):
            raise InputError(
                f'The wire drives the elbow alone, so give joints=["elbow_flexion"]; got {list(self.device.joints)}.'
            )
        peak_nm = np.minimum(self.device.limits.torque, WIRE_PEAK_N * PULLEY_M)
        self.device = replace(self.device, limits=replace(self.device.limits, torque=peak_nm))

    def _start(self, rng: np.random.Generator) -> None:
        self._shortened_m = self._torque_nm = 0.0

    def _drive(self, torque: Array) -> Array:
        wound_m = PULLEY_M * float(self._q[0])
        wanted_m = wound_m + float(torque[0]) / (PULLEY_M * WIRE_N_PER_M) if torque[0] > 0 else 0.0
        cooled_m = self._shortened_m * math.exp(-self.device.dt / WIRE_COOLING_S)
        heated_m = WIRE_STROKE_M - (WIRE_STROKE_M - self._shortened_m) * math.exp(-self.device.dt / WIRE_HEATING_S)
        self._shortened_m = min(max(wanted_m, cooled_m), heated_m)
        # Pulled harder than its peak force, the wire yields.
        self._torque_nm = PULLEY_M * min(max(WIRE_N_PER_M * (self._shortened_m - wound_m), 0.0), WIRE_PEAK_N)
        return np.array([self._torque_nm])

    def _sense(self, reading: Reading) -> None:
        if reading.truth is not None:
            reading.truth["wire_torque"] = self._torque_nm


class PneumaticMuscles(Fitted):
    """An antagonistic pair on each joint. Each pulls in proportion to its pressure, and less as it contracts.

    The valves aim at the pressures that give the action in the present posture, with the slacker muscle at
    `pretension`, a share of the rated torque. Pressure follows after `lag_s`. Both defaults are assumed.
    """

    def __init__(self, inner: Simulator | Fitted, pretension: float = 0.1, lag_s: float = 0.02) -> None:
        super().__init__(inner)
        limits = self.device.limits
        self._pretension_nm = check_range("pretension", pretension, 0, 1) * limits.torque
        self._follow = -math.expm1(-self.device.dt / check_range("lag_s", lag_s, 1e-4, 10))
        # Sized so that the supply pressure gives the rated torque throughout the range.
        self._full_nm = (limits.torque + self._pretension_nm) / CONTRACTED_SHARE
        self._sides = np.array([[1.0], [-1.0]])
        self._longest_at = np.array([limits.lower, limits.upper])
        self._loss_per_rad = self._sides * (1 - CONTRACTED_SHARE) / (limits.upper - limits.lower)

    def _start(self, rng: np.random.Generator) -> None:
        self.pressure = self._pressure_for(self.device.kinematics.gravity_torque(self._q), self._at_supply_nm())
        """Of the flexors, then of the extensors, as shares of the supply."""

    def _at_supply_nm(self) -> Array:
        return np.asarray(self._full_nm * (1 - self._loss_per_rad * (self._q - self._longest_at)))

    def _pressure_for(self, torque: Array, at_supply_nm: Array) -> Array:
        return np.asarray(np.minimum((self._pretension_nm + np.maximum(self._sides * torque, 0)) / at_supply_nm, 1))

    def _drive(self, torque: Array) -> Array:
        at_supply_nm = self._at_supply_nm()
        self.pressure += self._follow * (self._pressure_for(torque, at_supply_nm) - self.pressure)
        pulls = self.pressure * at_supply_nm
        return np.asarray(pulls[0] - pulls[1])
