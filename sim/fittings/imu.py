"""An inertial unit strapped to the wearer's forearm."""

import numpy as np

from ...core.arrays import Array, Box, layout, new_box
from ...core.errors import InputError
from ...core.jit import kernel
from ...core.mechanics.chain import chain_record
from ...core.mechanics.rigid_body import CHAIN, FRAMES, GRAVITY, frame_position, frame_velocity, into_frame, place
from ...core.mechanics.vectors import add, scaled, subtract
from ...core.protocols import Reading
from ..simulator import Simulator
from .fitted import Fitted

# Three gyroscope axes in rad/s, then three accelerometer axes in m/s^2. Ranges: Vu et al. (2018). Noise is assumed.
RANGE, NOISE = np.repeat([np.radians(2000), 16 * GRAVITY], 3), np.repeat([0.02, 0.2], 3)
_SITE = FRAMES.index("cuff_forearm")
_IMU = layout(dt=float, arm=CHAIN, velocity=3)


@kernel
def _measure(box: Box, q: Array, qd: Array, noise: Array, sample: Array) -> None:
    imu = box[0]
    place(imu.arm, q)
    velocity, spin = frame_velocity(imu.arm, _SITE, frame_position(imu.arm, _SITE), qd)
    change = subtract(velocity, (imu.velocity[0], imu.velocity[1], imu.velocity[2]))
    imu.velocity[0], imu.velocity[1], imu.velocity[2] = velocity
    sample[0], sample[1], sample[2] = into_frame(imu.arm, _SITE, spin)
    sample[3], sample[4], sample[5] = into_frame(imu.arm, _SITE, add(scaled(change, 1 / imu.dt), (0.0, 0.0, GRAVITY)))
    for axis in range(6):
        sample[axis] = min(max(sample[axis] + NOISE[axis] * noise[axis], -RANGE[axis]), RANGE[axis])


class ForearmImu(Fitted):
    """Adds `obs["imu"]`, 1 x 6 a step. With the arm hanging, x points forward, y left and z up the forearm.

    It moves with the person, not the robot. The accelerometer gives its mean over the step.
    """

    def __init__(self, inner: Simulator | Fitted) -> None:
        super().__init__(inner)
        while isinstance(inner, Fitted):
            inner = inner._inner
        if len(inner._parts) < 2:
            raise InputError("An IMU needs a wearer, and this rig has none.")
        self.extra_signals["imu"] = (1, 6)
        self._world, self._box = inner._world, new_box(_IMU)
        self._box["dt"], self._box["arm"] = self.device.dt, chain_record(inner._parts[1].chain)

    def _start(self, rng: np.random.Generator) -> None:
        self._rng = rng
        self._box["velocity"] = 0.0

    def _sense(self, reading: Reading) -> None:
        sample = np.empty(6)
        _measure(self._box, self._world["arm_q"], self._world["arm_qd"], self._rng.standard_normal(6), sample)
        reading.obs["imu"] = sample[np.newaxis]
