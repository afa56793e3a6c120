"""Opens a file, finds its reader and brings the result to common units."""

from collections.abc import Iterable
from pathlib import Path

from ..core.errors import InputError, check_range
from ..core.files import FilePath
from .blocks import MOST_BYTES
from .groups import choose_group
from .recording import RATE_RANGE_HZ, Recording
from .units import check_unit


def read(
    path: FilePath, rate: float | None = None, unit: str | None = None, channels: Iterable[str] | None = None
) -> Recording:
    """Read a recording. `rate` (Hz) and `unit` supply what the file leaves out; they never override it.

    Of a file with several rates, this gives the fastest channels, unless `channels` names others.
    """
    # The readers load pandas, which a control loop that only records runs can do without.
    from .formats import SIGNATURE_BYTES, read_blocks

    rate = None if rate is None else check_range("--rate", rate, *RATE_RANGE_HZ)
    unit = None if unit is None else check_unit(unit)
    names = None if channels is None else (channels,) if isinstance(channels, str) else tuple(channels)
    notes: list[str] = []
    try:
        with Path(path).open("rb") as file:
            start = file.read(SIGNATURE_BYTES)
        if (size := Path(path).stat().st_size) > MOST_BYTES:
            raise InputError(f"The file has {size / 1e9:.1f} GB; the limit is {MOST_BYTES / 1e9:g} GB. Split it.")
        return choose_group(read_blocks(Path(path), start, rate, notes), rate, unit, names, notes)
    except OSError as error:
        raise InputError(f"Cannot read the recording {path}: {error.strerror}.") from None
    except MemoryError:
        raise InputError(f"{path} does not fit in this computer's memory. Split it.") from None
    except InputError as error:
        raise InputError(f"{path}: {error}") from None
