"""The text layouts of labs' programs, each known by its first lines."""

import re
from collections.abc import Callable
from typing import TypeAlias

from ..blocks import Block
from ..text.columns import read_plain
from . import boards, delsys, labview, motion, noraxon

__all__: list[str] = []

SIGNATURE_CHARACTERS = 16384
TextReader: TypeAlias = Callable[[str, float | None, list[str]], list[Block]]
_LAYOUTS: tuple[tuple[str, TextReader], ...] = (
    (r"^\W*Label:.*Sampling frequency:|^\W*X ?\[s\]\W", delsys.read_emgworks),
    (r"^\W*Collection Length", delsys.read_discover),
    (r"^\W*Frame\W+Sub Frame\W", motion.read_vicon),
    (r"^\W*endheader\W*$", motion.read_opensim),
    (r"^\W*%OpenBCI", boards.read_openbci),
    (r"^\W*# OpenSignals", boards.read_opensignals),
    (r"^\W*LabVIEW Measurement", labview.read_labview),
    (noraxon.HEADER, noraxon.read_noraxon),
)


def read_text(text: str, rate: float | None, notes: list[str]) -> list[Block]:
    start = text[:SIGNATURE_CHARACTERS].split("\n")
    for signature, reader in _LAYOUTS:
        if any(re.match(signature, line, re.I) for line in start):
            return reader(text, rate, notes)
    return read_plain(text, notes)
