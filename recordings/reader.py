"""Opens a file, finds its reader and brings the result to common units."""

from ..core.errors import InputError, check_range
from ..core.files import FilePath, read_bytes
from .formats import find_reader
from .recording import RATE_RANGE_HZ, Recording
from .units import check_unit, convert_units


def read(path: FilePath, rate: float | None = None, unit: str | None = None) -> Recording:
    """Read a recording. `rate` (Hz) and `unit` supply what the file leaves out; they never override it."""
    rate = None if rate is None else check_range("--rate", rate, *RATE_RANGE_HZ)
    unit = None if unit is None else check_unit(unit)
    content = read_bytes(path, "recording")
    try:
        return convert_units(find_reader(content)(content, rate), unit)
    except InputError as error:
        raise InputError(f"{path}: {error}") from None
