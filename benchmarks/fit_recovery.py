"""How well `fit` recovers known parameters from two minutes of curls, for subjects drawn at random."""

import sys

import numpy as np
from exolimb.controllers import Transparent
from exolimb.experiments.fit.fitting import fit_subject
from exolimb.experiments.protocols.bout import REMOTE, open_env, run_bout
from exolimb.models import MUSCLE_NAMES, MuscleTraits, Subject
from exolimb.recordings import Recording

WORK = {"task": "elbow-curl", "load_kg": 5.0}
PERSON = {"emg_gain": (0.5, 2.0), "fatigability": (0.6, 1.8), "burstiness": (0.4, 1.6)}
MUSCLE = {"frequency": (0.8, 1.3), "spectral_drift": (0.6, 1.6), "amplitude_drift": (-0.3, 0.3)}


def main(count: int) -> None:
    errors = []
    for seed in range(count):
        rng = np.random.default_rng(seed)
        person, muscle = ({name: rng.uniform(*span) for name, span in spans.items()} for spans in (PERSON, MUSCLE))
        true = Subject(**person, muscles=dict.fromkeys(MUSCLE_NAMES, MuscleTraits(**muscle)))
        with open_env(REMOTE, subject=true, emg_channels=["biceps_long"], duration_s=120, **WORK) as env:
            bout = run_bout(env, Transparent(), 1000 + seed)
        found = fit_subject(Recording(bout.emg, bout.device.emg_rate, ["biceps"], ["V"]), "fitted", **WORK).subject
        fitted = vars(found.traits("biceps_long")) | {name: getattr(found, name) for name in PERSON}
        errors.append([abs(fitted[name] - value) for name, value in (person | muscle).items()])
    for (name, (low, high)), own in zip((PERSON | MUSCLE).items(), np.transpose(errors), strict=True):
        print(f"{name}, drawn from {low:g} to {high:g}: median error {np.median(own):.2f}, worst {own.max():.2f}")


if __name__ == "__main__":
    main(int(sys.argv[1]) if len(sys.argv) > 1 else 6)
