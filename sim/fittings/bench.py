"""A test bench for the robot elbow with nobody in it: a known load, and an insole that walks by itself."""

from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np

from ...core.arrays import Array
from ...core.errors import InputError
from ...core.protocols import Reading
from ..drives import read_cuffs
from ..simulator import Simulator
from .fitted import Fitted

# Villa-Parra et al. (2017) sample at 1 kHz. The voltages are assumed.
INSOLE_RATE, PRESSED_V, INSOLE_NOISE_V = 1000.0, 1.5, 0.2
# Heel, first and fifth metatarsal, and big toe: in initial contact, mid-stance, terminal stance and swing.
_PRESSED = np.array([[1, 0, 0, 0], [1, 1, 1, 0], [0, 1, 1, 1], [0, 0, 0, 0]])


class Loaded(Fitted):
    """Pushes on the forearm cuff with `torque_nm(time_s)` about the elbow. The cuff's sensor reads the push."""

    def __init__(self, inner: Simulator | Fitted, torque_nm: Callable[[float], float]) -> None:
        super().__init__(inner)
        robot = self.device.kinematics
        if self.device.worn or len(robot.joints) != 1 or "forearm" not in robot.cuffs:
            raise InputError("The bench needs a robot elbow with a forearm cuff, and nobody in it.")
        # A device reports its cuffs only if it has an arm.
        self.device = replace(self.device, arm=robot)
        self._torque_nm = torque_nm
        lever = np.zeros((len(robot.cuffs), 6))
        for axis in range(3):
            push = np.zeros_like(lever)
            push[robot.cuffs.index("forearm"), axis] = 1.0
            lever += push * robot.cuff_torque([0.0], push)
        self._wrench_per_nm = lever / np.sum(lever**2)

    def _start(self, rng: np.random.Generator) -> None:
        self._rng, self._applied_nm = rng, 0.0

    def _drive(self, torque: Array) -> Array:
        self._applied_nm = float(self._torque_nm(self._time_s))
        return torque + self._applied_nm

    def _sense(self, reading: Reading) -> None:
        wrench = self._applied_nm * self._wrench_per_nm
        measured = np.empty(wrench.size)
        read_cuffs(wrench, self._rng.standard_normal(wrench.size), measured)
        reading.obs["cuff"] = measured.reshape(wrench.shape)


class Insole(Fitted):
    """Adds `obs["insole"]`, samples x 4 in volts. Each row of `durations_s` is a stride; a zero skips that phase."""

    def __init__(self, inner: Simulator | Fitted, durations_s: Sequence[Sequence[float]] | Array) -> None:
        super().__init__(inner)
        durations = np.array(durations_s, dtype=float)
        if durations.ndim != 2 or durations.shape[1] != len(_PRESSED) or not (durations >= 0).all():
            raise InputError("durations_s needs four times of zero or more for each stride.")
        self._ends_s = durations.cumsum()
        self._ago_s = np.arange(round(INSOLE_RATE * self.device.dt))[::-1] / INSOLE_RATE
        self.extra_signals["insole"] = (len(self._ago_s), len(_PRESSED))

    def phase_at(self, time_s: Array) -> Array:
        """0 to 3. After the last stride the foot stays lifted."""
        passed = np.minimum(np.searchsorted(self._ends_s, time_s, side="right"), len(self._ends_s) - 1)
        return np.asarray(passed % len(_PRESSED))

    def _start(self, rng: np.random.Generator) -> None:
        self._rng = rng

    def _sense(self, reading: Reading) -> None:
        pressed = _PRESSED[self.phase_at(self._time_s - self._ago_s).astype(int)]
        reading.obs["insole"] = PRESSED_V * pressed + INSOLE_NOISE_V * self._rng.standard_normal(pressed.shape)
