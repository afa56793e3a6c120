"""What every reader hands over: columns as they stand in the file, in blocks that were sampled together."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

from numpy.typing import NDArray

from ..core.arrays import Array
from ..core.errors import InputError

MOST_BYTES, MOST_SAMPLES = 4_000_000_000, 500_000_000


@dataclass(frozen=True, eq=False)
class Column:
    name: str
    unit: str
    values: NDArray[Any]  # NaN where the file holds no number
    position: int = 0  # from 1, in a table
    is_clock: bool = False  # written as a time of day

    @property
    def shown(self) -> str:
        return repr(self.name) if self.name else f"column {self.position}"


@dataclass(frozen=True, eq=False)
class Block:
    signals: Sequence[Column]
    rate: float | None = None  # as the file states it
    times: Sequence[Column] = ()
    counter: Array | None = None  # numbers the samples, and may wrap round
    lines: NDArray[Any] | None = None  # of each row, in a text file
    source: str = ""  # blocks of different sources did not start together
    notes: list[str] = field(default_factory=list)

    def __len__(self) -> int:
        return len(self.signals[0].values)

    def place(self, row: int) -> str:
        return f"sample {row + 1}" if self.lines is None else f"line {self.lines[row]}"


def check_size(samples: int) -> None:
    """For a count that the file declares, before the memory is taken."""
    if samples > MOST_SAMPLES:
        raise InputError(
            f"The file holds {samples / 1e6:.0f} million samples over all channels; the limit is "
            f"{MOST_SAMPLES / 1e6:.0f} million. Split it, or export fewer channels."
        )
