"""Units in column names, and their conversion."""

import re
from collections.abc import Sequence

from ..core.errors import InputError, check_choice

VOLTS = {"V": 1.0, "mV": 1e-3, "uV": 1e-6, "nV": 1e-9}
SECONDS = {"s": 1.0, "ms": 1e-3, "us": 1e-6, "ns": 1e-9, "min": 60.0}
SIGNAL_UNITS = (*VOLTS, "counts", "deg", "rad")

_OTHER_SPELLINGS = {
    "V": "volt volts",
    "mV": "millivolt millivolts",
    "uV": "microvolt microvolts microv",
    "counts": "count adc lsb",
    "deg": "degree degrees ° º",
    "rad": "radian radians",
    "s": "sec secs second seconds",
    "ms": "msec millis millisecond milliseconds",
    "us": "usec micros microsecond microseconds",
    "min": "minute minutes",
}
_SPELLINGS = {
    spelling: unit
    for unit in (*SIGNAL_UNITS, *SECONDS)
    for spelling in (unit.casefold(), *_OTHER_SPELLINGS.get(unit, "").split())
}
_BRACKETED = re.compile(r"(.*?)[\s_]*[(\[]([^()\[\]]*)[)\]]")
_SUFFIXED = re.compile(r"(.+?)(?:[\s_]in)?[\s_,/]+([^\s_,/]+)")
_DESCRIPTION = re.compile(r"\d+|[lr]|left|right|raw|filtered|(long|short|lateral|medial)( head)?", re.I)


def known_unit(text: str) -> str | None:
    """The usual spelling of a unit. Case is ignored, as nobody records megavolts."""
    # Case folding maps the micro sign to the Greek letter.
    plain = text.replace(" ", "").strip("()[]").casefold().replace("\N{GREEK SMALL LETTER MU}", "u")
    return _SPELLINGS.get(plain)


def check_unit(given: str) -> str:
    return check_choice("--unit", known_unit(str(given)) or given, SIGNAL_UNITS)


def split_unit(label: str) -> tuple[str, str]:
    """The name and the unit in `biceps (mV)`, `biceps [uV]` or `elbow_flexion_deg`."""
    if (match := _BRACKETED.fullmatch(label)) and not _DESCRIPTION.fullmatch(match[2]):
        return match[1], known_unit(match[2]) or match[2].strip()
    # "angle_deg/s" and "force_min" are not in seconds or minutes.
    match = _SUFFIXED.fullmatch(label)
    if match and (unit := known_unit(match[2])) and (unit in SIGNAL_UNITS or is_time_name(match[1])):
        return match[1], unit
    return label, ""


def is_time_name(name: str) -> bool:
    pattern = r"t|((elapsed|relative|sample|unix)[ _]?)?(times?|time[ _]?stamps?)|x_value|zeit|temps|tiempo|tempo|tijd"
    return bool(re.fullmatch(pattern, name, re.I))


def settle_units(stated: Sequence[str], given: str | None) -> list[str]:
    """The usual spelling of each unit, with the `given` one for channels that have none."""
    units = [known_unit(unit) or unit for unit in stated]
    if given is not None and not {"", given} & set(units):
        listed = ", ".join(dict.fromkeys(units))
        raise InputError(f"--unit {given} contradicts the file, which states {listed}. Leave --unit out.")
    return [unit or given or "" for unit in units]
