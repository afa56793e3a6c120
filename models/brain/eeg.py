"""Scalp EEG: background, alpha, artefacts, and the potentials that a push evokes."""

import numpy as np

from ...core.arrays import Array, Record, layout
from ...core.jit import kernel
from ..people.subject import Subject
from .head import ALPHA, BACKGROUND_COUNT, BLINK, ERROR, MUSCLE, SOURCE_COUNT, SWAY, TOUCH

EEG_RATE = 250.0

# Calibrated to real task EEG: a log-log slope near -1, and 8 to 14 uV between 1 and 10 Hz.
BACKGROUND_V = 15e-6
PINK_CORNERS_HZ = np.array([0.5, 3.0, 18.0])
# Assumed, as are the artefacts.
ALPHA_V, ALPHA_WIDTH_HZ, SENSOR_NOISE_V = 7e-6, 1.5, 2.5e-6
BLINK_V, BLINK_S, BLINK_THRESHOLD = 130e-6, 0.3, 3.1
SCALP_MUSCLE_V, SCALP_MUSCLE_PER_EFFORT_V = 3e-6, 20e-6
SWAY_V_PER_RAD_S, SWAY_S = 8e-6, 0.15
# Peaks as volts, seconds after the push is noticed, and width. The error potential's first two are one person's at
# FCz (Kaggle NER 2015). Its late positivity, and the ongoing activity of its source, are calibrated to the published
# judges: with that person's 7 uV, the second EEG voter is near chance and adding EEG to the vote gains nothing.
TOUCH_PEAKS = np.array([[-5e-6, 0.05, 0.02], [7e-6, 0.16, 0.045]])
ERROR_PEAKS = np.array([[10.6e-6, 0.155, 0.03], [-16.3e-6, 0.245, 0.04], [13e-6, 0.40, 0.05]])
TRIAL_SIZE_SPREAD, TRIAL_JITTER_S = 0.35, 0.025

_KEEP = np.exp(-2 * np.pi * PINK_CORNERS_HZ / EEG_RATE)
_FRESH = np.sqrt(1 - _KEEP**2)
_PINK_SD = float(np.sqrt(np.sum(np.outer(_FRESH, _FRESH) / (1 - np.outer(_KEEP, _KEEP)))))
_ALPHA_KEEP = float(np.exp(-np.pi * ALPHA_WIDTH_HZ / EEG_RATE))

EEG = layout(
    pink=(len(PINK_CORNERS_HZ), BACKGROUND_COUNT),
    alpha=(2, 2),
    source=SOURCE_COUNT,
    **dict.fromkeys(("background", "alpha_hz", "error_size", "error_delay_s", "mains_v", "mains_hz"), float),
    **dict.fromkeys(("mains_phase", "since_blink_s", "sway"), float),
)


def eeg_noise_count(samples: int, channels: int) -> int:
    return samples * (SOURCE_COUNT + channels) if channels else 0


def start_eeg(eeg: Record, subject: Subject, rng: np.random.Generator) -> None:
    eeg["background"], eeg["alpha_hz"] = subject.eeg_background, subject.alpha_hz
    eeg["error_size"], eeg["error_delay_s"] = subject.error_potential, subject.error_delay_s
    eeg["mains_v"], eeg["mains_hz"] = np.sqrt(2) * subject.mains_v, subject.mains_hz
    eeg["mains_phase"], eeg["since_blink_s"] = rng.uniform(0, 2 * np.pi), BLINK_S
    eeg["pink"], eeg["alpha"] = rng.normal(size=eeg["pink"].shape), rng.normal(size=(2, 2))


@kernel
def _wave(peaks: Array, time: float) -> float:
    value = 0.0
    if time < 1.5:
        for p in range(len(peaks)):
            value += peaks[p, 0] * np.exp(-0.5 * ((time - peaks[p, 1]) / peaks[p, 2]) ** 2)
    return value


@kernel
def _ongoing(eeg: Record, noise: Array, effort: float, speed: float) -> None:
    for s in range(BACKGROUND_COUNT):
        total = 0.0
        for k in range(len(_KEEP)):
            eeg.pink[k, s] = _KEEP[k] * eeg.pink[k, s] + _FRESH[k] * noise[s]
            total += eeg.pink[k, s]
        eeg.source[s] = total * (eeg.background * BACKGROUND_V / _PINK_SD)
    turn = 2 * np.pi * eeg.alpha_hz / EEG_RATE
    cosine, sine = _ALPHA_KEEP * np.cos(turn), _ALPHA_KEEP * np.sin(turn)
    for side in range(2):
        x, y = eeg.alpha[side, 0], eeg.alpha[side, 1]
        eeg.alpha[side, 0] = cosine * x - sine * y + np.sqrt(2 * (1 - _ALPHA_KEEP**2)) * noise[ALPHA + side]
        eeg.alpha[side, 1] = sine * x + cosine * y
        eeg.source[ALPHA + side] = eeg.background * ALPHA_V * eeg.alpha[side, 0]
        eeg.source[MUSCLE + side] = (SCALP_MUSCLE_V + SCALP_MUSCLE_PER_EFFORT_V * effort) * noise[MUSCLE + side]
    eeg.since_blink_s += 1 / EEG_RATE
    if eeg.since_blink_s > BLINK_S and noise[BLINK] > BLINK_THRESHOLD:
        eeg.since_blink_s = 0.0
    eeg.source[BLINK] = BLINK_V * np.sin(np.pi * min(1.0, eeg.since_blink_s / BLINK_S)) ** 2
    eeg.sway += (SWAY_V_PER_RAD_S * speed * (1.0 + 4.0 * noise[SWAY]) - eeg.sway) / (SWAY_S * EEG_RATE)
    eeg.source[SWAY] = eeg.sway


@kernel
def sample_eeg(
    eeg: Record, appraisal: Record, effort: float, speed: float, field: Array, noise: Array, volts: Array
) -> None:
    """`effort` is the strongest muscle's activation, and `speed` that of the fastest joint."""
    samples, channels = volts.shape
    # Rare errors evoke more than common ones.
    size = eeg.error_size * appraisal.conflict * (0.5 + appraisal.rarity)
    size *= np.exp(TRIAL_SIZE_SPREAD * appraisal.quirk[0])
    delay = eeg.error_delay_s + TRIAL_JITTER_S * appraisal.quirk[1]
    for n in range(samples):
        first = n * (SOURCE_COUNT + channels)
        _ongoing(eeg, noise[first:], effort, speed)
        since = appraisal.since_push_s + n / EEG_RATE
        eeg.source[TOUCH] = np.exp(TRIAL_SIZE_SPREAD * appraisal.quirk[2]) * _wave(TOUCH_PEAKS, since)
        eeg.source[ERROR] = size * _wave(ERROR_PEAKS, since - delay)
        eeg.mains_phase = (eeg.mains_phase + 2 * np.pi * eeg.mains_hz / EEG_RATE) % (2 * np.pi)
        hum = eeg.mains_v * np.sin(eeg.mains_phase)
        for c in range(channels):
            volts[n, c] = hum + SENSOR_NOISE_V * noise[first + SOURCE_COUNT + c]
        for s in range(SOURCE_COUNT):
            value = eeg.source[s]
            for c in range(channels):
                volts[n, c] += field[s, c] * value
