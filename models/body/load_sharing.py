"""Shares a joint torque among the muscles.

Minimises the sum of peak force x (drive - floor)^2 with each drive between its floor and 1. The torque is a soft
constraint, so a demand that is too large gives the best that the muscles can do. Newton's method runs on the dual,
which has one unknown for each joint and starts from the last answer.
"""

import numpy as np

from ...core.arrays import Array, Record, layout
from ...core.jit import kernel
from ...core.mechanics.rigid_body import MAX_JOINTS
from ...core.mechanics.vectors import clip, solve_in_place
from .anatomy import MUSCLE_COUNT

SOFTNESS = 0.001
TOLERANCE_NM = 1e-4
MAX_EVALUATIONS = 40

SHARING = layout(
    # The torque of each muscle at full drive; zero on a locked joint.
    reach=(MUSCLE_COUNT, MAX_JOINTS),
    per_force=MUSCLE_COUNT,
    floor=MUSCLE_COUNT,
    drive=MUSCLE_COUNT,
    softness=MAX_JOINTS,
    price=MAX_JOINTS,
    residual=MAX_JOINTS,
    step=MAX_JOINTS,
    hessian=(MAX_JOINTS, MAX_JOINTS),
)


@kernel
def _evaluate(sharing: Record, torque: Array) -> float:
    """Sets the drives and residual for the present prices, and gives the dual objective."""
    value = 0.0
    for j in range(MAX_JOINTS):
        sharing.residual[j] = torque[j] - sharing.softness[j] * sharing.price[j]
        value += 0.5 * sharing.price[j] * (torque[j] + sharing.residual[j])
    for i in range(MUSCLE_COUNT):
        worth = 0.0
        for j in range(MAX_JOINTS):
            worth += sharing.reach[i, j] * sharing.price[j]
        extra = clip(worth * sharing.per_force[i], 0.0, 1.0 - sharing.floor[i])
        drive = sharing.drive[i] = sharing.floor[i] + extra
        value += 0.5 * extra * extra / sharing.per_force[i] - worth * drive
        for j in range(MAX_JOINTS):
            sharing.residual[j] -= sharing.reach[i, j] * drive
    return value


@kernel
def _newton_step(sharing: Record) -> None:
    for j in range(MAX_JOINTS):
        sharing.step[j] = sharing.residual[j]
        for k in range(j):
            sharing.hessian[j, k] = 0.0
        sharing.hessian[j, j] = sharing.softness[j]
    for i in range(MUSCLE_COUNT):
        if sharing.floor[i] < sharing.drive[i] < 1.0 - 1e-12:
            for j in range(MAX_JOINTS):
                weight = sharing.reach[i, j] * sharing.per_force[i]
                if weight != 0.0:
                    for k in range(j + 1):
                        sharing.hessian[j, k] += weight * sharing.reach[i, k]
    solve_in_place(sharing.hessian, sharing.step, MAX_JOINTS)


@kernel
def share_load(sharing: Record, torque: Array) -> None:
    best = _evaluate(sharing, torque)
    evaluations = 1
    while evaluations < MAX_EVALUATIONS:
        worst = 0.0
        for j in range(MAX_JOINTS):
            worst = max(worst, np.abs(sharing.residual[j]))
        if worst < TOLERANCE_NM:
            return
        _newton_step(sharing)
        taken, size = 0.0, 1.0
        while True:
            for j in range(MAX_JOINTS):
                sharing.price[j] += (size - taken) * sharing.step[j]
            value = _evaluate(sharing, torque)
            evaluations += 1
            if value >= best or size < 1e-4:
                break
            taken, size = size, 0.25 * size
        best = value
