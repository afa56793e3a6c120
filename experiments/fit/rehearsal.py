"""Has a candidate subject do the recorded work in the simulator."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy.signal import lfilter

from ...controllers import Transparent
from ...core.arrays import Array
from ...models import MUSCLE_NAMES, Subject
from ...models.body.fatigue import CLEARANCE_AT_WORK_S, SATURATING_BYPRODUCT
from ...models.emg import EMG_RATE
from ...signals.spectra import band_pass
from ..protocols.bout import REMOTE, open_env, run_bout
from ..recorded.prepared import resample
from .profile import Profile, describe, is_cyclic, stretches
from .target import Target

USUAL_LOAD_KG = 2.0
_TASK_FOR = {
    "deltoid_anterior": "shoulder-flexion",
    "pectoralis_clavicular": "shoulder-flexion",
    "deltoid_posterior": "shoulder-abduction",
    "infraspinatus": "shoulder-abduction",
    "supinator": "forearm-pronation",
    "pronator_teres": "elbow-curl",
    "extensor_carpi_radialis": "wrist-flexion",
    "extensor_carpi_ulnaris": "wrist-flexion",
    "flexor_carpi_radialis": "wrist-deviation",
}


@dataclass(frozen=True)
class Work:
    """Named as the environments' keywords are."""

    task: str
    load_kg: float
    duration_s: float


@dataclass(frozen=True, eq=False)
class Rehearsal:
    """The arrays are muscles x stretches."""

    subject: Subject
    profiles: dict[str, Profile]
    activation: Array
    strength_lost: Array
    acidity: Array


def usual_task(target: Target) -> str:
    muscle = next(iter(target.profiles))
    if muscle.startswith("biceps"):
        return "elbow-curl" if is_cyclic(target.first) else "elbow-hold"
    return _TASK_FOR.get(muscle, "reach")


def rehearse(subject: Subject, work: Work, target: Target, muscles: Sequence[str], seed: int) -> Rehearsal | None:
    """None if the subject gives up."""
    with open_env(REMOTE, subject=subject, emg_channels=muscles, eeg_channels=0, **vars(work)) as env:
        bout = run_bout(env, Transparent(), seed)
    if bout.gave_up:
        return None
    # A slower recording lacks the top of the band, so the synthetic one must lack it too.
    rate = min(target.first.rate, EMG_RATE)
    clean = band_pass(resample(bout.emg, EMG_RATE, rate), rate, target.mains_hz)
    columns = [MUSCLE_NAMES.index(muscle) for muscle in muscles]
    lost = bout.truth["fatigue"][:, columns]
    # Rough, which is enough: it only steers the next guess.
    byproduct = lfilter([1, -1], [1, bout.device.dt / CLEARANCE_AT_WORK_S - 1], lost, axis=0).clip(0)
    states = (bout.truth["activation"][:, columns], lost, -np.expm1(-byproduct / SATURATING_BYPRODUCT))
    activation, strength_lost, acidity = (np.array([part.mean(axis=0) for part in stretches(s)]).T for s in states)
    profiles = {muscle: describe(signal, rate) for muscle, signal in zip(muscles, clean.T, strict=True)}
    return Rehearsal(subject, profiles, activation, strength_lost, acidity)
