"""Loss of strength, and the faster chemistry that shows in the EMG spectrum.

Strength follows the three compartments of Xia and Frey-Law (2008), with Looft's (2018) faster recovery at rest.
Activation is the share of the unfatigued units that is active, so MA = activation * (1 - MF).
"""

from dataclasses import dataclass

import numpy as np

from ...core.arrays import Array, Record, layout
from ...core.jit import kernel
from ...core.mechanics.vectors import clip
from ..people.subject import Subject
from .anatomy import MUSCLE_COUNT, MUSCLES


@dataclass(frozen=True)
class FatigueRates:
    fatigue_per_s: float
    recovery_per_s: float
    rest_multiplier: float


RATES = {
    "shoulder": FatigueRates(0.01820, 0.00168, 15),
    "elbow": FatigueRates(0.00912, 0.00094, 15),
    "forearm": FatigueRates(0.00980, 0.00064, 30),
}

# Assumed. A muscle rests once its activation has stayed near resting tone for a second or two.
REST_BELOW, WORK_ABOVE, REST_ONSET_S = 0.015, 0.03, 1.5
# Assumed. By-products clear sooner than strength returns, and their effect saturates.
CLEARANCE_AT_WORK_S, CLEARANCE_AT_REST_S, SATURATING_BYPRODUCT = 200.0, 30.0, 0.14

FATIGUE = layout(
    **dict.fromkeys(("rate", "recovery", "rest_multiplier"), MUSCLE_COUNT),
    **dict.fromkeys(("fatigued", "byproduct", "recent_activation"), MUSCLE_COUNT),
)


def build_fatigue(fatigue: Record, subject: Subject) -> None:
    for index, (name, muscle) in enumerate(MUSCLES.items()):
        rates = RATES[muscle.region]
        fatigue["rate"][index] = rates.fatigue_per_s * subject.fatigability * subject.traits(name).fatigability
        fatigue["recovery"][index] = rates.recovery_per_s * subject.recovery
        fatigue["rest_multiplier"][index] = rates.rest_multiplier


def start_tired(fatigue: Record, strength_lost: float) -> None:
    """As after a short bout, in which few by-products have had time to clear."""
    fatigue["fatigued"] = fatigue["byproduct"] = strength_lost


@kernel
def tire(fatigue: Record, activation: Array, dt: float) -> None:
    for i in range(MUSCLE_COUNT):
        fatigue.recent_activation[i] += (activation[i] - fatigue.recent_activation[i]) * dt / REST_ONSET_S
        level = max(activation[i], fatigue.recent_activation[i])
        rest = clip((WORK_ABOVE - level) / (WORK_ABOVE - REST_BELOW), 0.0, 1.0)
        tiring = fatigue.rate[i] * activation[i] * (1.0 - fatigue.fatigued[i])
        recovery = fatigue.recovery[i] * (1.0 + rest * (fatigue.rest_multiplier[i] - 1.0))
        clearance = (1.0 - rest) / CLEARANCE_AT_WORK_S + rest / CLEARANCE_AT_REST_S
        fatigue.fatigued[i] += (tiring - recovery * fatigue.fatigued[i]) * dt
        fatigue.byproduct[i] += (tiring - clearance * fatigue.byproduct[i]) * dt


@kernel
def acidity(fatigue: Record, muscle: int) -> float:
    """From 0 when rested toward 1."""
    return float(-np.expm1(-fatigue.byproduct[muscle] / SATURATING_BYPRODUCT))
