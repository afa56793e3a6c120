"""One virtual person. Factors are relative to the reference man, a healthy adult of 1.741 m and 73 kg."""

from collections.abc import Mapping
from dataclasses import dataclass, field, fields
from typing import Any

from ...core.errors import InputError, check_choice, check_range
from ...urdf.anthropometry import Body, scale_body
from ..body.anatomy import MUSCLES


def _between(low: float, default: float, high: float) -> Any:
    return field(default=default, metadata={"range": (low, high)})


def _check_ranges(parameters: Any) -> None:
    for entry in fields(parameters):
        if "range" in entry.metadata:
            value = check_range(entry.name, getattr(parameters, entry.name), *entry.metadata["range"])
            object.__setattr__(parameters, entry.name, value)


@dataclass(frozen=True, kw_only=True)
class MuscleTraits:
    """How one muscle, and the electrode on it, differ from the rest of the person."""

    strength: float = _between(0.01, 1.0, 3.0)
    fatigability: float = _between(0.0, 1.0, 10.0)
    emg_gain: float = _between(0.0, 1.0, 20.0)
    frequency: float = _between(0.4, 1.0, 2.5)
    spectral_drift: float = _between(0.0, 1.0, 3.0)
    amplitude_drift: float = _between(-2.0, 0.0, 2.0)
    """Log of the EMG amplitude gained at equal drive when fully tired, on top of the usual."""

    def __post_init__(self) -> None:
        _check_ranges(self)


def nearest_traits(**values: float) -> MuscleTraits:
    """Pulls each value into its allowed range."""
    ranges = {entry.name: entry.metadata["range"] for entry in fields(MuscleTraits)}
    return MuscleTraits(**{key: min(max(value, ranges[key][0]), ranges[key][1]) for key, value in values.items()})


@dataclass(frozen=True, kw_only=True)
class Subject:
    """All defaults and ranges are assumed."""

    name: str = "reference"
    sex: str = "male"
    stature_m: float = _between(1.3, 1.741, 2.2)
    mass_kg: float = _between(30.0, 73.0, 180.0)
    arm_mass: float = _between(0.6, 1.0, 1.5)
    """Against the textbook arm for this height and weight."""
    strength: float = _between(0.05, 1.0, 2.5)
    fatigability: float = _between(0.0, 1.0, 20.0)
    recovery: float = _between(0.0, 1.0, 20.0)
    cocontraction: float = _between(0.0, 0.08, 0.5)
    """Drive of a joint's antagonists, per share of its strength in use."""
    motor_noise: float = _between(0.0, 1.0, 4.0)
    feedback_delay_s: float = _between(0.02, 0.06, 0.2)
    tremor: float = _between(0.0, 0.0, 0.3)
    """Amplitude, as a share of joint strength."""
    tremor_hz: float = _between(2.0, 5.0, 12.0)
    emg_gain: float = _between(0.01, 1.0, 20.0)
    burstiness: float = _between(0.0, 1.0, 3.0)
    crosstalk: float = _between(0.0, 0.06, 0.5)
    noise_floor_v: float = _between(0.0, 4e-6, 1e-3)
    mains_v: float = _between(0.0, 3e-6, 1e-2)
    mains_hz: float = _between(45.0, 50.0, 65.0)
    artefact_v: float = _between(0.0, 25e-6, 1e-2)
    """Movement artefact at a fibre speed of one length a second."""
    resistance: float = _between(0.0, 1.0, 10.0)
    """How hard an unwelcome push is resisted."""
    eeg_background: float = _between(0.0, 1.0, 5.0)
    alpha_hz: float = _between(7.0, 10.0, 14.0)
    error_potential: float = _between(0.0, 1.0, 10.0)
    error_delay_s: float = _between(-0.08, 0.0, 0.2)
    misjudgement_m: float = _between(-0.12, 0.08, 0.12)
    """How far to the left an object often seems to be."""
    inattention: float = _between(0.0, 0.05, 1.0)
    """The share of reaches in which obstacles go unnoticed."""
    neglect: float = _between(-1.0, 0.0, 1.0)
    """The share of reaches in which the left side (positive) or the right (negative) is neglected."""
    muscles: Mapping[str, MuscleTraits] = field(default_factory=dict, repr=False, hash=False)

    def __post_init__(self) -> None:
        _check_ranges(self)
        check_choice("sex", self.sex, ("male", "female"))
        check_range("The body mass index, mass_kg / stature_m^2,", round(self.mass_kg / self.stature_m**2, 1), 12, 60)
        for name, traits in self.muscles.items():
            check_choice("muscle", name, MUSCLES)
            if not isinstance(traits, MuscleTraits):
                raise InputError(f"muscles[{name!r}] must be a MuscleTraits, got {traits!r}.")
        object.__setattr__(self, "muscles", dict(self.muscles))

    def traits(self, muscle: str) -> MuscleTraits:
        return self.muscles.get(muscle, _USUAL)


_USUAL = MuscleTraits()


def true_body(subject: Subject) -> Body:
    return scale_body(subject.sex, subject.stature_m, subject.mass_kg * subject.arm_mass)


def textbook_body(subject: Subject) -> Body:
    """What a lab would infer from a tape measure and scales."""
    return scale_body(subject.sex, subject.stature_m, subject.mass_kg)
