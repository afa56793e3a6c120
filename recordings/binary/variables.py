"""Finds the signals among freely named variables, by the names that people usually give them."""

import re
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..blocks import Block, Column, check_size
from ..units import is_time_name, known_unit, split_unit

_RATE = r"fs|sr|s_?rate|sfreq|rate|freq(uency)?|(sampl(e|ing)|samp)[ _]?(rate|freq(uency)?)"
_LABELS = r"(ch(an(nel)?)?_?)?(labels?|names?)|channels?|muscles?"
_UNITS = r"units?"
SHORTEST_SIGNAL = 16


def _find(scope: Mapping[str, Any], pattern: str, variable: str = "") -> Any:
    """The entry for this variable, such as emg_fs or fs_emg; otherwise the general one."""
    own = re.escape(variable)
    for wanted in (rf"{own}_?({pattern})|({pattern})_?{own}", pattern):
        for name, value in scope.items():
            if re.fullmatch(rf"({wanted})(_?hz)?", name, re.I):
                return value
    return None


def _texts(value: Any, count: int) -> list[str] | None:
    items = np.ravel(np.array(value, object)).tolist()
    texts = [item.decode(errors="replace") if isinstance(item, bytes) else item for item in items]
    if len(texts) == count and all(isinstance(text, str) for text in texts):
        return [text.strip() for text in texts]
    return None


def _numbers(value: Any) -> NDArray[Any] | None:
    return np.squeeze(value) if isinstance(value, np.ndarray) and value.dtype.kind in "iuf" else None


def find_blocks(scope: Mapping[str, Any], notes: list[str], source: str = "", outer_rate: Any = None) -> list[Block]:
    """A struct or a group is searched in its turn, and may take its rate from the one around it."""
    arrays = {
        name: np.atleast_2d(array.T if array.ndim == 2 and array.shape[0] > array.shape[1] else array)
        for name, value in scope.items()
        if (array := _numbers(value)) is not None and array.ndim in (1, 2) and max(array.shape) >= SHORTEST_SIGNAL
        if not re.fullmatch(_RATE, name, re.I)
    }
    check_size(sum(array.size for array in arrays.values()))
    times = {name: arrays.pop(name) for name in list(arrays) if is_time_name(split_unit(name)[0])}
    general = outer_rate if (own := _find(scope, _RATE)) is None else own
    longest = max((array.shape[1] for array in arrays.values()), default=0)
    blocks = []
    for name, array in arrays.items():
        # A rate that names no variable is believed only of the longest.
        stated = _find(scope, _RATE, name)
        if stated is own:
            stated = general if array.shape[1] == longest else None
        clock = next(((label, t) for label, t in times.items() if t.shape[1] == array.shape[1]), None)
        blocks += [replace(block, source=source) for block in _blocks(name, array, scope, stated, clock, source)]
    for name, value in scope.items():
        members = value if isinstance(value, list) else [value]
        for index, member in enumerate(members):
            if isinstance(member, Mapping):
                inner = name if len(members) == 1 else f"{name}{index + 1}"
                blocks += find_blocks(member, notes, f"{source}.{inner}".lstrip("."), general)
    return blocks


def _blocks(
    variable: str,
    array: NDArray[Any],
    scope: Mapping[str, Any],
    stated: Any,
    clock: tuple[str, NDArray[Any]] | None,
    source: str,
) -> list[Block]:
    count, (name, unit) = len(array), split_unit(variable)
    if source and name.lower() in ("data", "values", "signal"):
        name = source.rpartition(".")[2]
    numbered = [name] if count == 1 else [f"{name}_{index + 1}" for index in range(count)]
    labels = _texts(_find(scope, _LABELS, variable), count) or numbered
    given = _find(scope, _UNITS, variable)
    units = _texts(given, count) or (_texts(given, 1) or [unit]) * count
    figures = np.ravel(stated) if np.asarray(stated).dtype.kind in "iuf" else np.zeros(1)
    rates = np.broadcast_to(figures if len(figures) in (1, count) else 0.0, count).astype(float)
    blocks = []
    for index, (label, values) in enumerate(zip(labels, array, strict=True)):
        # Delsys pads the slower channels of one matrix with zeros.
        length = round(len(values) * rates[index] / rates.max()) if rates.min() > 0 else len(values)
        times = []
        if clock:
            stamps = clock[1][index if len(clock[1]) == count else 0]
            times = [Column(*split_unit(clock[0]), stamps[:length].astype(float))]
        own_name, own_unit = split_unit(label)
        column = Column(own_name, own_unit or known_unit(units[index]) or units[index], values[:length])
        blocks.append(Block([column], float(rates[index]) or None, times))
    return blocks
