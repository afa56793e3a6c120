"""What a textbook says each channel does. Calibration keeps these signs and fits the sizes."""

from collections.abc import Sequence

import numpy as np

from ...core.arrays import Array
from ...core.names import JOINTS

TYPICAL_FULL_EFFORT_V = 600e-6
_FLEX, _ABDUCT, _ROTATE, _ELBOW, _PRONATE, _WRIST, _DEVIATE = JOINTS

# Assumed: N m at full effort, counting the unrecorded muscles that work along with the recorded one.
_ACTIONS = {
    "deltoid_anterior": {_FLEX: 30, _ABDUCT: 28, _ROTATE: 12},
    "deltoid_posterior": {_FLEX: -14, _ABDUCT: 22, _ROTATE: -2},
    "pectoralis_clavicular": {_FLEX: 16, _ABDUCT: -24, _ROTATE: 10},
    "teres_major": {_FLEX: -32, _ABDUCT: -40, _ROTATE: 12},
    "biceps_short": {_FLEX: 3, _ELBOW: 32, _PRONATE: -3},
    "biceps_long": {_FLEX: 8, _ELBOW: 36, _PRONATE: -4},
    "triceps_long": {_FLEX: -22, _ELBOW: -16},
    "triceps_lateral": {_ELBOW: -26},
    "pronator_teres": {_ELBOW: 8, _PRONATE: 8},
    "supinator": {_PRONATE: -4},
    "extensor_carpi_radialis": {_WRIST: -7, _DEVIATE: 7},
    "extensor_carpi_ulnaris": {_WRIST: -3, _DEVIATE: -5},
    "flexor_carpi_radialis": {_WRIST: 7, _DEVIATE: 3},
    "flexor_carpi_ulnaris": {_WRIST: 7, _DEVIATE: -6},
    "infraspinatus": {_ABDUCT: 5, _ROTATE: -24},
    "teres_minor": {_ABDUCT: -2, _ROTATE: -8},
}

# Besides its own angle and speed, the angle that most changes how a joint's muscles pull.
PARTNER = {
    _FLEX: _ABDUCT,
    _ABDUCT: _FLEX,
    _ROTATE: _FLEX,
    _ELBOW: _FLEX,
    _PRONATE: _ELBOW,
    _WRIST: _DEVIATE,
    _DEVIATE: _WRIST,
}


def textbook_weights(joints: Sequence[str], channels: Sequence[str]) -> Array:
    """Joints x channels, N m per volt of RMS. A channel of any other name gets zero."""
    torque = [[_ACTIONS.get(channel, {}).get(joint, 0) for channel in channels] for joint in joints]
    return np.asarray(np.divide(torque, TYPICAL_FULL_EFFORT_V))
