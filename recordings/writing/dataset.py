"""Signals, events and ground truth on one time axis."""

from dataclasses import dataclass, field
from typing import Any

from ..recording import Recording


@dataclass(frozen=True)
class Event:
    onset_s: float
    duration_s: float
    label: str


@dataclass(frozen=True, eq=False)
class DataSet:
    """Every stream starts at time zero."""

    name: str
    signals: dict[str, Recording]
    """What an amplifier would give."""
    tables: dict[str, Recording] = field(default_factory=dict)
    """Streams whose long names and mixed units do not suit EDF."""
    events: list[Event] = field(default_factory=list)
    about: dict[str, Any] = field(default_factory=dict)
