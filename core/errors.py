"""The errors that exolimb raises on purpose, and the checks that word them."""

import math
import traceback
from collections.abc import Iterable
from difflib import get_close_matches
from numbers import Real
from pathlib import Path

_OWN_FOLDERS = [str(init.parent) for init in Path(__file__).parents[1].glob("*/__init__.py")]


class ExolimbError(Exception):
    """A failure whose message names its cause, so it can be shown without a traceback."""


class InputError(ExolimbError, ValueError):
    """An argument, action or file that cannot be used."""


class ControllerError(ExolimbError, RuntimeError):
    """A controller raised an error during an experiment."""


class SimulationError(ExolimbError, RuntimeError):
    """The physics left the range in which it can be trusted."""


class DeviceError(ExolimbError, RuntimeError):
    """A device cannot be reached or has failed, or the rig is in its safe state."""


class Terminated(SystemExit):
    """The process was told to end. Any other `SystemExit` from a controller is its failure, never a clean exit."""


# What a user's code can fail with. Let `Terminated` pass before catching these.
FAILURES = (Exception, SystemExit)
NOT_RESET = "Call reset(device) on the controller before step()."


def check_choice(what: str, given: object, allowed: Iterable[str]) -> str:
    names = list(allowed)
    if isinstance(given, str) and given in names:
        return given
    close = get_close_matches(str(given), names, n=1)
    hint = f" Did you mean {close[0]!r}?" if close else ""
    raise InputError(f"Unknown {what} {given!r}.{hint} Choose from: {', '.join(names)}.")


def check_range(what: str, given: object, low: float, high: float = math.inf) -> float:
    if isinstance(given, Real) and not isinstance(given, bool):
        value = float(given)
        if math.isfinite(value) and low <= value <= high:
            return value
    allowed = f"from {low:g} to {high:g}" if math.isfinite(high) else f"of at least {low:g}"
    raise InputError(f"{what} must be a number {allowed}, got {given!r}.")


def describe(error: BaseException) -> str:
    """One line for an error from a user's code, with the last place in that code that it passed."""
    if isinstance(error, ExolimbError):
        return str(error)
    frames = traceback.extract_tb(error.__traceback__)
    outside = [f for f in frames if not any(part in f.filename for part in ("site-packages", "<frozen", *_OWN_FOLDERS))]
    place = (outside or frames)[-1] if frames and not isinstance(error, SyntaxError) else None
    where = f" ({Path(place.filename).name}, line {place.lineno})" if place else ""
    return f"{type(error).__name__}: {error}{where}"
