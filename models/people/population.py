"""Seeded people. The spreads are assumed."""

import zlib
from dataclasses import replace
from typing import Any

import numpy as np

from ...core.errors import check_range
from ..body.anatomy import MUSCLES
from .subject import MuscleTraits, Subject, nearest_traits

_POPULATION_STREAM, _DAY_STREAM = 1, 2


def deviate(rng: np.random.Generator, spread: float) -> float:
    """A normal deviate, cut off so that nobody is impossible."""
    return spread * float(np.clip(rng.normal(), -2.5, 2.5))


def factor(rng: np.random.Generator, spread: float) -> float:
    return float(np.exp(deviate(rng, spread)))


def _deficit(number: int, rng: np.random.Generator) -> dict[str, Any]:
    """Of every four people, two misjudge positions, one overlooks obstacles and one neglects a side."""
    side, severity = float(rng.choice([-1, 1])), rng.uniform(0.8, 0.95)
    main = ({"misjudgement_m": 0.09 * side * severity}, {"inattention": severity}, {"neglect": side * severity})
    return {"misjudgement_m": 0.0} | main[(0, 1, 0, 2)[number % 4]]


def draw_subject(number: int) -> Subject:
    rng = np.random.default_rng([_POPULATION_STREAM, number])
    female = number % 3 == 2
    stature = (1.65 if female else 1.77) + deviate(rng, 0.06)
    mass = 23.5 * factor(rng, 0.1) * stature**2
    frequency, spectral, amplitude = factor(rng, 0.08), factor(rng, 0.12), deviate(rng, 0.04)
    muscles = {
        name: MuscleTraits(
            strength=factor(rng, 0.08),
            fatigability=factor(rng, 0.08),
            emg_gain=factor(rng, 0.25),
            frequency=frequency * factor(rng, 0.05),
            spectral_drift=spectral * factor(rng, 0.08),
            amplitude_drift=amplitude + deviate(rng, 0.02),
        )
        for name in MUSCLES
    }
    return Subject(
        name=f"subject {number}",
        sex="female" if female else "male",
        stature_m=stature,
        mass_kg=mass,
        arm_mass=factor(rng, 0.05),
        strength=(0.75 if female else 1.0) * (mass / 73) ** (2 / 3) * factor(rng, 0.12),
        fatigability=(0.8 if female else 1.0) * factor(rng, 0.18),
        recovery=factor(rng, 0.18),
        cocontraction=0.08 * factor(rng, 0.3),
        motor_noise=factor(rng, 0.15),
        feedback_delay_s=0.06 * factor(rng, 0.1),
        emg_gain=factor(rng, 0.3),
        burstiness=factor(rng, 0.15),
        crosstalk=0.06 * factor(rng, 0.3),
        noise_floor_v=4e-6 * factor(rng, 0.3),
        mains_v=3e-6 * factor(rng, 0.5),
        artefact_v=25e-6 * factor(rng, 0.4),
        resistance=factor(rng, 0.25),
        eeg_background=factor(rng, 0.13),
        alpha_hz=10.0 + deviate(rng, 0.8),
        error_potential=factor(rng, 0.35),
        error_delay_s=deviate(rng, 0.025),
        muscles=muscles,
        **_deficit(number, rng),
    )


def another_day(subject: Subject, day: int = 1) -> Subject:
    """The same person with electrodes placed anew, on a day when amplitude and spectrum drift in their own ways."""
    number = round(check_range("day", day, 0))
    rng = np.random.default_rng([_DAY_STREAM, zlib.crc32(subject.name.encode()), number])
    fatigability, spectral, amplitude = factor(rng, 0.1), factor(rng, 0.3), deviate(rng, 0.15)
    muscles = {}
    for name in MUSCLES:
        usual = subject.traits(name)
        muscles[name] = nearest_traits(
            strength=usual.strength,
            fatigability=usual.fatigability * fatigability,
            emg_gain=usual.emg_gain * factor(rng, 0.15),
            frequency=usual.frequency * factor(rng, 0.05),
            spectral_drift=usual.spectral_drift * spectral * factor(rng, 0.1),
            amplitude_drift=usual.amplitude_drift + amplitude + deviate(rng, 0.05),
        )
    return replace(subject, muscles=muscles)
