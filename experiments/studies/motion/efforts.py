"""Lifts of a weight between rests, and whether a gate followed them."""

from typing import NamedTuple

import numpy as np

from ....core.arrays import Array
from ....models import Subject, Task
from ....models.tasks.library import hold
from ....models.tasks.task import in_sequence
from ...protocols.elbow_cycles import ELBOW
from ...protocols.loads import load_for_effort
from .rigs import DT

LEAD_IN_S, EFFORT_S, MOVE_S, REST_S = 1.0, 3.0, 0.75, 7.0
# An effort lasts while the biceps' true activation is above a tenth of 30%, within this margin of the planned lift.
ACTIVE, MARGIN_S = 0.03, 0.2
ON_WITHIN_S, OFF_WITHIN_S = 0.15, 0.3


class Switching(NamedTuple):
    on_delay_s: float
    off_delay_s: float
    held_share: float
    activation: float

    @property
    def in_time(self) -> bool:
        return self.on_delay_s <= ON_WITHIN_S and self.off_delay_s <= OFF_WITHIN_S


def lift(peak_deg: float, up_s: float, hold_s: float, down_s: float) -> Task:
    angles = np.radians([0, peak_deg, peak_deg, 0])
    return Task.from_waypoints(np.cumsum([0, up_s, hold_s, down_s]), {ELBOW: angles}, name="lift")


def efforts(subject: Subject, share: float, count: int) -> Task:
    """The weight is picked up with the arm hanging, held with the forearm level, and put down again."""
    one = (lift(90, MOVE_S, EFFORT_S - 2 * MOVE_S, MOVE_S), 1, load_for_effort(subject, share))
    return in_sequence("efforts", [(hold("rest", LEAD_IN_S), 1, 0.0), *[one, (hold("rest", REST_S), 1, 0.0)] * count])


def switchings(activation: Array, gate: Array) -> list[Switching]:
    """Each whole effort with the rest after it. The off delay runs to the last moment of that rest with the gate on."""
    found, length = [], round((EFFORT_S + REST_S) / DT)
    holding = slice(round((MARGIN_S + MOVE_S) / DT), round((MARGIN_S + EFFORT_S - MOVE_S) / DT))
    for start in range(round((LEAD_IN_S - MARGIN_S) / DT), len(gate) - length + 1, length):
        level, on = activation[start : start + length], gate[start : start + length] > 0
        active = level[: round((EFFORT_S + 2 * MARGIN_S) / DT)] > ACTIVE
        # Fighting a warm wire can keep the muscle near that level at rest, so the onset is the last rise from it.
        before = level[: round((MARGIN_S + MOVE_S / 3) / DT)]
        onset = 1 + int(np.flatnonzero(before <= max(ACTIVE, before.min()))[-1])
        end = len(active) - int(active[::-1].argmax())
        first_on = np.flatnonzero(on[onset:]).min(initial=length - onset)
        last_on = np.flatnonzero(on).max(initial=onset)
        found.append(Switching(first_on * DT, (last_on + 1 - end) * DT, on[holding].mean(), level[holding].mean()))
    return found
