"""EEG electrode names and their places on a unit sphere: x toward the nose, y left, z up."""

from collections.abc import Sequence
from functools import cache

import numpy as np

from .arrays import Array
from .errors import InputError, check_choice

DEFAULT_EEG_CHANNELS = ("Fpz", "Fz", "FCz", "Cz", "C3", "C4", "Pz", "Oz")

# The 10-05 system (Oostenveld and Praamstra 2001). Rows lie 5% apart, and some change their name near the ears.
_ROWS = ("AFp", "AF", "AFF", "F", "FFC", "FC", "FCC", "C", "CCP", "CP", "CPP", "P", "PPO", "PO", "POO")
_TEMPORAL = {"FFC": "FFT", "FC": "FT", "FCC": "FTT", "C": "T", "CCP": "TTP", "CP": "TP", "CPP": "TPP"}
_COLUMNS = ("7", "7h", "5", "5h", "3", "3h", "1", "1h", "z", "2h", "2", "4h", "4", "6h", "6", "8h", "8")
# Degrees down from Cz, and round to the left from the nose.
_RIM = {"Fp1": (72, 18), "Fpz": (72, 0), "Fp2": (72, -18), "O1": (72, 162), "Oz": (72, 180), "O2": (72, -162)}
_LOWER = {"P9": (90, 126), "Iz": (90, 180), "P10": (90, -126)}
# Recorded only when asked for by name.
_BEHIND_EARS = {"TP9": (90, 108), "TP10": (90, -108)}
_CROWDED = {row + column for row in ("AFp", "POO") for column in ("7h", "3h", "4h", "8h")}


def on_sphere(down_deg: float, round_deg: float) -> Array:
    down, around = np.radians([down_deg, round_deg])
    return np.array([np.sin(down) * np.cos(around), np.sin(down) * np.sin(around), np.cos(down)])


def _arc(left: Array, middle: Array, count: int) -> Array:
    """Even steps along the circle from `left` through `middle` to the mirror image of `left`."""
    inward = (left - middle) * [1, 0, 1]
    depth = np.linalg.norm(inward)
    radius = (depth**2 + left[1] ** 2) / (2 * depth)
    angles = np.linspace(1, -1, count)[:, None] * np.arctan2(left[1], radius - depth)
    return np.asarray(middle + radius * ((1 - np.cos(angles)) * inward / depth + np.sin(angles) * [0, 1, 0]))


def _name(row: str, column: str) -> str:
    return (_TEMPORAL.get(row, row) if column[0] in "78" else row) + column


@cache
def electrode_positions() -> dict[str, Array]:
    positions = {name: on_sphere(*angles) for name, angles in (_RIM | _LOWER).items()}
    for index, row in enumerate(_ROWS):
        points = _arc(on_sphere(72, 27 + 9 * index), on_sphere(63 - 9 * index, 0), len(_COLUMNS))
        positions |= {_name(row, column): point for column, point in zip(_COLUMNS, points, strict=True)}
    return positions | {name: on_sphere(*angles) for name, angles in _BEHIND_EARS.items()}


def eeg_montage(choice: int | Sequence[str]) -> tuple[str, ...]:
    """The channels for a count of 0, 8, 64 or 256, or the given names once checked."""
    if isinstance(choice, Sequence):
        given = [choice] if isinstance(choice, str) else choice
        names = tuple(check_choice("EEG channel", name, electrode_positions()) for name in given)
        if len(set(names)) < len(names):
            raise InputError(f"Name each EEG channel once; got {list(names)}.")
        return names
    ten_ten = [_name(row, column) for row in ("F", "FC", "C", "CP", "P") for column in _COLUMNS[::2]]
    short_rows = [row + column for row in ("AF", "PO") for column in ("7", "3", "z", "4", "8")]
    montages = {
        0: (),
        8: DEFAULT_EEG_CHANNELS,
        64: tuple(name for name in electrode_positions() if name in {*_RIM, *_LOWER, *ten_ten, *short_rows}),
        256: tuple(name for name in electrode_positions() if name not in {*_CROWDED, *_BEHIND_EARS}),
    }
    if choice not in montages:
        raise InputError(f"eeg_channels must be 0, 8, 64, 256 or a list of names, got {choice!r}.")
    return montages[choice]
