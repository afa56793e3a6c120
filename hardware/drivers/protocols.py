"""What a driver provides. Its constructor connects, and takes the rig file's `options` as keywords."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple, Protocol, runtime_checkable

from ...core.arrays import Array


@runtime_checkable
class Source(Protocol):
    """A sampled signal. It may also have `units`, a string for each channel."""

    rate: float
    """Nominal, in Hz. The true rate is measured."""
    channels: Sequence[str]

    def read(self) -> Array | tuple[Array, Array]:
        """The samples x channels since the last call, without waiting; perhaps with their `time.monotonic()` times."""

    def close(self) -> None: ...


class Feedback(NamedTuple):
    """One drive's report, at its own shaft, in rad and rad/s."""

    motor: int
    """Its place in `motors`."""
    angle: float
    speed: float
    error: str | None = None


@runtime_checkable
class Drives(Protocol):
    """The motors. The constructor also takes `motors`, the `motor` table of each joint, and must not enable them."""

    def enable(self) -> None: ...

    def disable(self) -> None:
        """Turns the drives off, and has each report."""

    def zero(self) -> None:
        """Makes the present angles zero."""

    def send(self, torque: Array, damping: Array) -> None:
        """Has each drive apply `torque - damping * speed`, and report."""

    def receive(self, timeout_s: float) -> Iterable[Feedback]:
        """Every report that has arrived, waiting at most this long for the first."""

    def close(self) -> None:
        """Disconnects, leaving the drives as they are."""
