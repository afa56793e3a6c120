"""The `fittings` keyword: actuators and sensors that wrap the simulator."""

from collections.abc import Callable, Sequence
from typing import Any, TypeAlias

from ..core.errors import InputError
from ..core.protocols import Backend

Fitting: TypeAlias = Callable[[Any], Backend]


def check_fittings(given: object, backend: object) -> None:
    if not isinstance(given, list | tuple) or not all(map(callable, given)):
        raise InputError(f"fittings must be a list of classes, such as [exolimb.sim.ForearmImu], got {given!r}.")
    if given and backend != "sim":
        raise InputError("fittings needs backend='sim': they act behind the safety limits, on the simulated robot.")


def with_fittings(simulator: Backend, fittings: Sequence[Fitting]) -> Backend:
    fitted = simulator
    try:
        for fitting in fittings:
            if not isinstance(fitted := fitting(fitted), Backend):
                raise InputError(f"A fitting must wrap the back end that it is given, but {fitting!r} gave {fitted!r}.")
    except BaseException:
        simulator.close()
        raise
    return fitted
