"""What goes wrong with an EMG electrode, and when. `contamination.py` has the physics."""

from dataclasses import KW_ONLY, dataclass

from ..core.errors import InputError, check_choice, check_range
from ..core.names import EMG_CHANNELS

# From the skin to the receiver, which is the order in which faults on one channel act.
FAULT_KINDS = ("shift", "lift-off", "movement", "ecg", "mains", "saturation", "dropout")
MAX_SEVERITY = 5.0


@dataclass(frozen=True)
class ElectrodeFault:
    """A fault of one channel, for the `electrode_faults` keyword of an environment.

    `kind` is "shift", "lift-off", "movement", "ecg", "mains", "saturation" or "dropout". Times count from each reset.
    """

    kind: str
    channel: str
    _: KW_ONLY
    start_s: float = 0.0
    end_s: float | None = None
    """None lasts to the end of the episode."""
    severity: float = 1.0
    """Up to 5. At 1 the fault is plain to see in the raw signal."""

    def __post_init__(self) -> None:
        check_choice("kind of electrode fault", self.kind, FAULT_KINDS)
        check_choice("EMG channel", self.channel, EMG_CHANNELS)
        check_range("start_s", self.start_s, 0)
        if self.end_s is not None and check_range("end_s", self.end_s, 0) <= self.start_s:
            raise InputError(f"end_s must be later than start_s ({self.start_s:g}), got {self.end_s!r}.")
        if check_range("severity", self.severity, 0, MAX_SEVERITY) == 0:
            raise InputError("severity must be above 0. For a sound electrode, leave the fault out.")
