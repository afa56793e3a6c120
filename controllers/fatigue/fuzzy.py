"""The published fatigue modifiers: 25 rules on each channel's RMS and mean power frequency."""

from collections.abc import Sequence
from typing import Literal, Self

import numpy as np

from ...core.arrays import Array
from ...core.device import Device
from ...core.stored import Stored
from ...signals import FeatureStream
from ..assist.amplitude import filtered
from ..assist.training import Lesson, normal_equations
from ..fuzzy_neuro import Modifier, ModifierBank, descend, neutral_modifier

# 1024 samples at 2 kHz, renewed every 128.
SPECTRUM_WINDOW_S, SPECTRUM_STEP_S = 0.512, 0.064
SETS = 5
RMS_SPAN_PCT, MPF_SPAN_PCT = (0.1, 99.9), (10, 90)
RULE_RIDGE, RULE_BOUNDS = 0.02, (0.3, 1.5)


def _input_names(channels: Sequence[str]) -> list[str]:
    return [f"{channel}_{feature}" for feature in ("rms", "mpf") for channel in channels]


def _window_and_step(device: Device) -> tuple[int, int]:
    return round(SPECTRUM_WINDOW_S * device.emg_rate), round(SPECTRUM_STEP_S * device.emg_rate)


def _spectrum_stream(device: Device) -> FeatureStream:
    return FeatureStream(["MPF"], device.emg_rate, len(device.emg_channels), *_window_and_step(device))


def _held_mpf(lesson: Lesson) -> Array:
    """The latest MPF at each step."""
    device, (window, step) = lesson.trial.device, _window_and_step(lesson.trial.device)
    mpf = _spectrum_stream(device).push(filtered(lesson.trial))["MPF"]
    samples_seen = np.arange(1, len(lesson.trial) + 1) * lesson.trial.signals["emg"].shape[1]
    return np.asarray(mpf[np.maximum((samples_seen - window) // step, 0)])


def _observed_range(features: Array) -> tuple[Array, Array]:
    """Of RMS and MPF. A quiet channel shows the spectrum of its noise, so MPF counts only in the louder half."""
    features = features.copy()
    features[:, :, 1][features[:, :, 0] < np.median(features[:, :, 0], axis=0)] = np.nan
    spans = [np.nanpercentile(features[:, :, k], span, axis=0) for k, span in enumerate((RMS_SPAN_PCT, MPF_SPAN_PCT))]
    low, high = np.stack(spans, axis=-1)
    return low, np.maximum(high, low + 1e-9)


class FuzzyFatigue(Stored):
    kind: Literal["fuzzy"] = "fuzzy"
    channels: tuple[Modifier, ...]

    @classmethod
    def fit(cls, lessons: Sequence[Lesson], pulls: Sequence[Array]) -> Self:
        """The second stage: the posture modifiers, already in `pulls` (steps x joints x channels), stay frozen."""
        names = lessons[0].trial.device.emg_channels
        features = [np.stack([lesson.amplitude, _held_mpf(lesson)], axis=-1) for lesson in lessons]
        low, high = _observed_range(np.vstack(features))
        blanks = [neutral_modifier(_input_names([name]), low[c], high[c], SETS, 1) for c, name in enumerate(names)]
        rules = SETS**2
        gram, moment = np.zeros((len(names) * rules,) * 2), np.zeros(len(names) * rules)
        for joint in range(pulls[0].shape[1]):
            used = np.flatnonzero(np.abs(pulls[0][:, joint]).sum(axis=0))
            terms = [
                np.hstack([pull[:, joint, [c]] * blanks[c].fitness(seen[:, c]) for c in used])
                for pull, seen in zip(pulls, features, strict=True)
            ]
            own_gram, own_moment = normal_equations(lessons, terms, joint)
            # Each joint counts alike, whatever the size of its torque.
            scale, at = 1 / own_gram.sum(), (used[:, None] * rules + np.arange(rules)).ravel()
            gram[np.ix_(at, at)] += scale * own_gram
            moment[at] += scale * own_moment
        weights = descend(gram, moment, RULE_RIDGE * (np.diag(gram) + np.diag(gram).mean()), RULE_BOUNDS)
        return cls(channels=tuple(map(Modifier.with_weights, blanks, weights.reshape(-1, rules))))

    def start(self, device: Device) -> "FuzzyCompensator":
        return FuzzyCompensator(self, device)


class FuzzyCompensator:
    def __init__(self, fitted: FuzzyFatigue, device: Device) -> None:
        self._spectrum = _spectrum_stream(device)
        self._bank = ModifierBank(fitted.channels, _input_names(device.emg_channels))
        # Until the first window is full, the muscles are taken to be rested.
        self._values = np.array([[modifier.high[k] for modifier in fitted.channels] for k in range(2)])

    def gain(self, clean: Array, amplitude: Array, posture: Array) -> Array:
        self._values[0] = amplitude
        mpf = self._spectrum.push(clean)["MPF"]
        if len(mpf):
            self._values[1] = mpf[-1]
        return self._bank.evaluate(self._values.ravel())[:, 0]
