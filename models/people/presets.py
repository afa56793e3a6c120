"""Named people. The weak, elderly and tremulous ones illustrate a condition, and are not fitted to patient data."""

from collections.abc import Iterable

from .subject import MuscleTraits, Subject

_STUDIED = (("biceps_long", "biceps_short"), ("deltoid_posterior",), ("deltoid_anterior",), ("supinator",))
# Amplitude and spectral drift of those muscles in the three men of Lalitharatne (2014). Calibrated by
# `python -m exolimb.experiments.studies.fatigue.fit_published`, which prints these lines.
PUBLISHED_DRIFTS = {
    "A": ((0.069, 1.038), (0.182, 1.672), (0.221, 0.818), (-0.14, 0.864)),
    "B": ((0.09, 0.97), (0.129, 1.34), (0.2, 0.716), (-0.129, 0.803)),
    "C": ((-0.026, 1.189), (0.063, 1.546), (0.146, 0.954), (-0.148, 1.053)),
}


def with_drifts(name: str, drifts: Iterable[Iterable[float]]) -> Subject:
    muscles = {
        head: MuscleTraits(amplitude_drift=amplitude, spectral_drift=spectral)
        for heads, (amplitude, spectral) in zip(_STUDIED, drifts, strict=True)
        for head in heads
    }
    return Subject(name=name, muscles=muscles)


PRESETS = {
    "reference": Subject(),
    "weak": Subject(name="weak", strength=0.35, fatigability=1.3, emg_gain=0.6, motor_noise=1.3),
    "elderly": Subject(
        name="elderly",
        stature_m=1.69,
        mass_kg=70,
        strength=0.6,
        recovery=0.7,
        cocontraction=0.16,
        motor_noise=1.6,
        feedback_delay_s=0.08,
        emg_gain=0.7,
    ),
    "tremulous": Subject(name="tremulous", strength=0.8, cocontraction=0.14, tremor=0.06, tremor_hz=5.0),
    **{name: with_drifts(name, drifts) for name, drifts in PUBLISHED_DRIFTS.items()},
}
