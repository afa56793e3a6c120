"""The limits that follow from a URDF's ratings."""

from collections.abc import Sequence

import numpy as np

from ..safety import Limits
from .description import Hinge

# Assumed: software stops lie inside the mechanical ones, and full torque takes this long to build.
STOP_MARGIN_RAD, TORQUE_RISE_S = np.radians(2.0), 0.08


def rated_limits(hinges: Sequence[Hinge]) -> Limits:
    torque, speed, lower, upper = np.array([(one.effort, one.velocity, one.lower, one.upper) for one in hinges]).T
    return Limits(torque, torque / TORQUE_RISE_S, speed, lower + STOP_MARGIN_RAD, upper - STOP_MARGIN_RAD)
