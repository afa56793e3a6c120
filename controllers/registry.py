"""Finds a controller by built-in name, `package.module:Class` or `file.py:Class`."""

import hashlib
import importlib
import inspect
import sys
from collections.abc import Callable, Mapping
from functools import partial
from pathlib import Path
from types import ModuleType
from typing import Any, NamedTuple

from ..core.errors import FAILURES, InputError, Terminated, check_choice, describe
from ..core.files import read_bytes
from ..core.protocols import Controller


class BuiltIn(NamedTuple):
    """`source` is `module:Class` within this folder. It is imported only when asked for."""

    source: str
    about: str
    options: Mapping[str, Any] = {}


BUILT_IN = {
    "transparent": BuiltIn("transparent:Transparent", "follows the wearer without helping"),
    "power-assist": BuiltIn("power_assist:PowerAssist", "the published EMG law, with no fatigue compensation"),
    "fuzzy": BuiltIn(
        "power_assist:PowerAssist", "power-assist with the published fatigue modifiers", {"compensation": "fuzzy"}
    ),
    "tracker": BuiltIn(
        "power_assist:PowerAssist", "power-assist with the fatigue tracker", {"compensation": "tracker"}
    ),
    "virtual-sensor": BuiltIn(
        "patterns.repair.repaired:RepairedAssist", "power-assist that rebuilds a bad EMG channel"
    ),
    "w-exos": BuiltIn("rules.assist:WExos", "fuzzy rules for the forearm and wrist"),
    "sueful-6": BuiltIn("rules.assist:Sueful6", "those, and rules for the shoulder and elbow"),
    "sliding-mode": BuiltIn("motion.sliding_mode:SlidingMode", "moves a passive arm along an exercise"),
    "phase-impedance": BuiltIn("motion.admittance:PhaseAdmittance", "admittance scheduled by the phase of a cycle"),
}


def _import_file(path: Path) -> ModuleType:
    source = read_bytes(path, "controller file")
    name = f"_exolimb_controller_{hashlib.sha256(bytes(path.resolve()) + source).hexdigest()[:16]}"
    if name not in sys.modules:
        # As when the file is run as a script, it can import the files beside it.
        if str(path.resolve().parent) not in sys.path:
            sys.path.append(str(path.resolve().parent))
        module = sys.modules[name] = ModuleType(name)
        module.__file__ = str(path)
        try:
            exec(compile(source, path, "exec"), module.__dict__)
        except BaseException:
            del sys.modules[name]
            raise
    return sys.modules[name]


def find(name: str) -> Callable[..., Any]:
    if not isinstance(name, str) or ":" not in name:
        if str(name).endswith(".py"):
            raise InputError(f"Name the class too, as in {name}:MyController.")
        entry = BUILT_IN[check_choice("controller", name, BUILT_IN)]
        source, attribute = entry.source.split(":")
        return partial(getattr(importlib.import_module(f".{source}", __package__), attribute), **entry.options)
    source, _, attribute = name.rpartition(":")
    try:
        if source.endswith(".py"):
            module = _import_file(Path(source))
        else:
            if "" not in sys.path:
                sys.path.append("")
            module = importlib.import_module(source)
    except (InputError, Terminated):
        raise
    except FAILURES as error:
        raise InputError(f"Cannot import {source}: {describe(error)}") from error
    factory = getattr(module, attribute, None)
    if not callable(factory):
        classes = [key for key, value in vars(module).items() if inspect.isclass(value) and hasattr(value, "step")]
        raise InputError(f"{source} has no class {attribute!r}. Its controllers: {', '.join(classes) or 'none'}.")
    return factory  # type: ignore[no-any-return]


def build(factory: Callable[..., Any], label: str, options: dict[str, Any]) -> Controller:
    signature = inspect.signature(factory)
    try:
        signature.bind(**options)
    except TypeError as error:
        raise InputError(
            f"Controller {label}: {error}. Its options: {', '.join(signature.parameters) or 'none'}."
        ) from None
    controller = factory(**options)
    if not isinstance(controller, Controller):
        raise InputError(f"{label} is not a controller: it needs the methods reset(device) and step(obs).")
    return controller


def create(name: str, /, **options: Any) -> Controller:
    """A new controller, with `options` passed to its constructor."""
    return build(find(name), name, options)
