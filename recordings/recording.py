"""Evenly sampled signals that carry their rate, names and units."""

from collections.abc import Iterable
from dataclasses import dataclass, replace

import numpy as np

from ..core.arrays import Array
from ..core.errors import InputError, check_choice, check_range

RATE_RANGE_HZ = (1e-6, 1e7)


@dataclass(frozen=True, eq=False)
class Recording:
    """Row i of `data` (samples x channels; finite, read-only) was taken i / `rate` seconds after the first.

    Voltages are in "V", and an unknown unit is "". `notes` tell what was repaired or skipped in reading.
    """

    data: Array
    rate: float
    channels: tuple[str, ...]
    units: tuple[str, ...]
    notes: tuple[str, ...] = ()

    def __post_init__(self) -> None:
        # An array that nobody can change is not copied, which halves the memory for a long file.
        sealed = isinstance(self.data, np.ndarray) and self.data.flags.owndata and not self.data.flags.writeable
        data = (np.asarray if sealed else np.array)(self.data, np.float64, order="C")
        data.flags.writeable = False
        object.__setattr__(self, "data", data)
        object.__setattr__(self, "rate", check_range("rate", self.rate, *RATE_RANGE_HZ))
        for field in ("channels", "units", "notes"):
            object.__setattr__(self, field, tuple(getattr(self, field)))
        if data.ndim != 2 or not data.size or not data.shape[1] == len(self.channels) == len(self.units):
            raise InputError(
                "A recording needs samples x channels, and a name and a unit for each channel; got the "
                f"shape {data.shape}, {len(self.channels)} names and {len(self.units)} units."
            )
        if not np.isfinite(data).all():
            raise InputError("A recording cannot hold NaN or infinite samples.")

    @property
    def duration_s(self) -> float:
        return len(self.data) / self.rate

    def select(self, channels: Iterable[str]) -> "Recording":
        """Only these channels, in this order."""
        names = (channels,) if isinstance(channels, str) else tuple(channels)
        if not names:
            raise InputError(f"Choose at least one channel: {', '.join(self.channels)}.")
        columns = [self.channels.index(check_choice("channel", name, self.channels)) for name in names]
        units = tuple(self.units[column] for column in columns)
        return replace(self, data=self.data[:, columns], channels=names, units=units)
