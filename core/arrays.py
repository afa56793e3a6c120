"""Array types shared by every folder."""

from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

Array: TypeAlias = NDArray[np.float64]

# A structured scalar. Kernels take their whole state as one, because each extra argument costs a
# compiled call about as much as the arithmetic in it.
Record: TypeAlias = Any
# An array of one record. From Python, a kernel takes a box a hundred times faster than a bare record.
Box: TypeAlias = NDArray[Any]


def new_box(layout: np.dtype[np.void]) -> Box:
    return np.zeros(1, layout)


def new_record(layout: np.dtype[np.void]) -> Record:
    return new_box(layout)[0]


def layout(
    **fields: int | tuple[int, ...] | type | np.dtype[np.void] | tuple[type, int],
) -> np.dtype[np.void]:
    """A record layout. A shape gives a float array, a type a scalar, and (type, length) a vector of it."""
    entries: list[tuple[Any, ...]] = []
    for name, kind in fields.items():
        if isinstance(kind, type | np.dtype):
            entries.append((name, kind))
        elif isinstance(kind, tuple) and isinstance(kind[0], type):
            entries.append((name, *kind))
        else:
            entries.append((name, np.float64, kind))
    return np.dtype(entries, align=True)
