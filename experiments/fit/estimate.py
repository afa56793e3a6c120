"""The next guess at a subject, from rehearsals of earlier ones.

A simulation is too slow to sit inside a solver. So a closed form says how each rehearsal's figures would move with the
parameters, the solver works on that, and the next rehearsal corrects what the closed form got wrong.
"""

from collections.abc import Sequence
from dataclasses import dataclass, fields, replace

import numpy as np
from scipy.optimize import least_squares

from ...core.arrays import Array
from ...models import MUSCLE_NAMES, MuscleTraits, Subject
from ...models.body.anatomy import MUSCLES
from ...models.emg import AMPLITUDE_DRIFT, SPECTRAL_DRIFT
from ...models.people.subject import nearest_traits
from .rehearsal import Rehearsal
from .target import Target

# Assumed standard deviations, in log units. The ends of the work are to be matched; the middle shows its pace.
RMS_ERROR, MPF_ERROR = np.array([0.015, *[0.06] * 5, 0.015]), np.array([0.006, *[0.02] * 5, 0.006])
KURTOSIS_ERROR, KURTOSIS_PER_BURSTINESS = 0.08, 0.9
# Assumed spreads about the reference subject: wider than the population's, as the load is seldom known.
PERSON_SD = {"fatigability": 0.8, "burstiness": 1.0}
MUSCLE_SD = {"emg_gain": 3.0, "frequency": 0.5, "spectral_drift": 0.4, "amplitude_drift": 0.3}
# Those errors grow for a bout shorter than this, and for one that the model misses by more than so many of them.
AMPLE_S, BELIEVABLE_MISFIT = 100.0, 2.0
MOST_STRENGTH_LOST = 0.7
_LINEAR = ("burstiness", "amplitude_drift")


@dataclass(frozen=True)
class Estimate:
    subject: Subject
    doubt: dict[str, float]
    """The standard deviation that is left in each parameter, in log units for a factor."""


def allowed(kind: type, name: str) -> tuple[float, float]:
    low, high = next(entry.metadata["range"] for entry in fields(kind) if entry.name == name)
    return low, high


def _scaled(name: str, value: float) -> float:
    return value if name in _LINEAR else float(np.log(max(value, 0.02)))


def _pack(subject: Subject, muscles: Sequence[str]) -> Array:
    own = [_scaled(name, getattr(subject.traits(muscle), name)) for name in MUSCLE_SD for muscle in muscles]
    packed = np.array([*(_scaled(name, getattr(subject, name)) for name in PERSON_SD), *own])
    packed[2 : 2 + len(muscles)] += np.log(subject.emg_gain)
    return packed


def _unpack(packed: Array, base: Subject, muscles: Sequence[str]) -> Subject:
    """A muscle that was not recorded takes after the mean of those that were."""
    table = packed[2:].reshape(len(MUSCLE_SD), -1).copy()
    gain = table[0].mean()
    table[0] -= gain

    def traits(muscle: str) -> MuscleTraits:
        column = table[:, muscles.index(muscle)] if muscle in muscles else table.mean(axis=1)
        values = {name: x if name in _LINEAR else np.exp(x) for name, x in zip(MUSCLE_SD, column, strict=True)}
        return nearest_traits(**{name: round(float(value), 4) for name, value in values.items()})

    person = {"fatigability": np.exp(packed[0]), "burstiness": packed[1], "emg_gain": np.exp(gain)}
    rounded = {name: round(float(np.clip(value, *allowed(Subject, name))), 4) for name, value in person.items()}
    return replace(base, muscles={muscle: traits(muscle) for muscle in MUSCLE_NAMES}, **rounded)  # type: ignore[arg-type]


def _predict(packed: Array, rehearsal: Rehearsal, muscles: Sequence[str]) -> Array:
    """Log RMS and log MPF of every muscle and stretch, then every muscle's kurtosis."""
    regions, before = [MUSCLES[muscle].region for muscle in muscles], _pack(rehearsal.subject, muscles)
    usual_depth, usual_rise = (
        np.array([[by[region]] for region in regions]) for by in (SPECTRAL_DRIFT, AMPLITUDE_DRIFT)
    )

    def modelled(parameters: Array) -> Array:
        pace = np.exp(parameters[0] - before[0])
        gain, frequency, spectral, amplitude = parameters[2:].reshape(len(MUSCLE_SD), -1, 1)
        acidity = 1 - (1 - rehearsal.acidity) ** pace
        rms = gain - np.log(np.maximum(1 - pace * rehearsal.strength_lost, 0.05)) + (usual_rise + amplitude) * acidity
        mpf = frequency + np.log(np.maximum(1 - usual_depth * np.exp(spectral) * acidity, 0.2))
        return np.concatenate([rms, mpf, np.full(len(muscles), KURTOSIS_PER_BURSTINESS * parameters[1])], axis=None)

    return _observed(rehearsal, muscles) + modelled(packed) - modelled(before)


def _observed(source: Rehearsal | Target, muscles: Sequence[str], scale: float = 1.0) -> Array:
    profiles = [source.profiles[muscle] for muscle in muscles]
    parts = np.log([p.rms * scale for p in profiles]), np.log([p.mpf_hz for p in profiles])
    return np.concatenate([*parts, [profile.kurtosis for profile in profiles]], axis=None)


def estimate(
    rehearsals: Sequence[Rehearsal], target: Target, muscles: Sequence[str], scale: float, most_fatigability: float
) -> Estimate:
    """`scale` is volts per unit of the file. Several rehearsals, each with noise of its own, are averaged."""
    count, last = len(muscles), rehearsals[-1]
    wanted, usual = _observed(target, muscles, scale), _pack(Subject(), muscles)
    errors = np.concatenate([np.tile(RMS_ERROR, count), np.tile(MPF_ERROR, count), [KURTOSIS_ERROR] * count])
    errors *= np.sqrt(max(1.0, AMPLE_S / target.duration_s))
    names = [*PERSON_SD, *(name for name in MUSCLE_SD for _ in muscles)]
    spread = np.array([(PERSON_SD | MUSCLE_SD)[name] for name in names])
    low, high = np.transpose(
        [
            [_scaled(name, end) for end in allowed(Subject if name in PERSON_SD else MuscleTraits, name)]
            for name in names
        ]
    )
    spent_at = last.subject.fatigability * MOST_STRENGTH_LOST / max(last.strength_lost.max(), 1e-6)
    high[0] = np.clip(np.log(min(spent_at, most_fatigability)), low[0] + 0.01, high[0])

    def residuals(packed: Array) -> Array:
        predicted = np.mean([_predict(packed, rehearsal, muscles) for rehearsal in rehearsals], axis=0)
        return np.concatenate([(predicted - wanted) / errors, (packed - usual) / spread])

    found = least_squares(residuals, np.clip(_pack(last.subject, muscles), low, high), bounds=(low, high))
    if (misfit := np.sqrt(np.mean(found.fun[: len(errors)] ** 2))) > BELIEVABLE_MISFIT:
        errors *= misfit
        found = least_squares(residuals, found.x, bounds=(low, high))
    left = np.sqrt(np.diag(np.linalg.inv(found.jac.T @ found.jac)))
    doubt = {name: float(max(sd for own, sd in zip(names, left, strict=True) if own == name)) for name in names}
    return Estimate(_unpack(found.x, last.subject, muscles), doubt)
