"""Two drivers with no device behind them. Copy one and put your vendor's calls in its methods.

exolimb drive --backend examples/own_driver/rig.toml --duration-s 3 --home --arm
"""

import time

import numpy as np
from exolimb.hardware import Feedback


class Amplifier:
    """Two channels of noise."""

    def __init__(self, rate: float = 1200.0) -> None:
        self.rate, self.channels, self.units = rate, ["A", "B"], ["uV", "uV"]
        self._start, self._count, self._rng = time.monotonic(), 0, np.random.default_rng(0)

    def read(self) -> np.ndarray:
        new = int((time.monotonic() - self._start) * self.rate) - self._count
        self._count += new
        return self._rng.normal(0, 20, (new, 2))

    def close(self) -> None:
        """Disconnect here."""


class ClampedMotors:
    """Motors whose shafts never turn."""

    def __init__(self, motors: list[dict[str, object]]) -> None:
        self._count = len(motors)

    def enable(self) -> None:
        """Turn the drives on here, at zero torque."""

    def disable(self) -> None:
        """Turn them off here."""

    def zero(self) -> None:
        """Make the present angles zero here."""

    def send(self, torque: np.ndarray, damping: np.ndarray) -> None:
        """Have each apply `torque - damping * speed` here."""

    def receive(self, timeout_s: float) -> list[Feedback]:
        return [Feedback(motor, angle=0.0, speed=0.0) for motor in range(self._count)]

    def close(self) -> None:
        """Disconnect here."""
