"""Raw surface EMG from the neural drive.

Each muscle is heavy-tailed white noise through a band-pass and a low-pass whose corners follow its conduction
velocity, times an envelope that follows its drive. Electrodes add their neighbours, noise, mains and movement, and an
ADC reads them.
"""

import numpy as np

from ..core.arrays import Array, Record, layout
from ..core.jit import kernel
from ..core.mechanics.vectors import clip
from ..core.names import EMG_CHANNELS
from .body.anatomy import MUSCLE_COUNT, MUSCLES, NEIGHBOURS
from .body.fatigue import acidity
from .noise import wander
from .people.subject import Subject

EMG_RATE = 2000.0
CHANNEL_COUNT = len(EMG_CHANNELS)
ADC_RANGE_V, ADC_STEP_V = 5e-3, 10e-3 / 2**16

# Calibrated to the biceps of 26 arms in a sustained hold (`exolimb run emg-realism`).
FULL_DRIVE_V = 600e-6
CENTRE_HZ, BAND_DAMPING, LOW_PASS_RATIO = 50.0, 1.65, 2.69
# Single motor units stand out as spikes, and units that fire together make short bursts. Both grow with fatigue.
SPIKINESS, SPIKINESS_WHEN_TIRED = 0.28, 0.35
BURST_DEPTH, BURST_DEPTH_WHEN_TIRED, BURST_S = 0.08, 0.1, 0.018
# Calibrated to the published before-and-after study (`exolimb run fatigue-signature`): the share of frequency
# lost, and the log of amplitude gained at equal drive, when acidity reaches 1.
SPECTRAL_DRIFT = {"shoulder": 0.33, "elbow": 0.33, "forearm": 0.29}
AMPLITUDE_DRIFT = {"shoulder": -0.08, "elbow": 0.02, "forearm": -0.08}
# Assumed: the confounds that keep the spectrum from being a clean gauge of fatigue.
REGION_FREQUENCY = {"shoulder": 1.0, "elbow": 1.0, "forearm": 1.3}
FREQUENCY_PER_DRIVE, FREQUENCY_PER_LENGTH = 0.12, -0.25
SLOW_AMPLITUDE, SLOW_FREQUENCY, SLOW_S = 0.02, 0.015, 40.0
# Assumed: in a maximal effort motor units slow their firing, which halves the RMS in about 20 s.
FLAT_OUT_ABOVE, FIRING_DECLINE, FIRING_DECLINE_S = 0.85, 0.7, 12.0
ARTEFACT_S = 0.02

SAMPLE_NOISE_COUNT = MUSCLE_COUNT + CHANNEL_COUNT
STEP_NOISE_COUNT = MUSCLE_COUNT + 2 * CHANNEL_COUNT
EMG = layout(
    **dict.fromkeys(("full_v", "centre_hz", "spectral_drift", "amplitude_drift"), MUSCLE_COUNT),
    **dict.fromkeys(("burst", "spikes", "slowed", "envelope", "envelope_step", "band_gain", "low_gain"), MUSCLE_COUNT),
    **dict.fromkeys(("band_scale", "low_scale", "band1", "band2", "low1", "low2", "source"), MUSCLE_COUNT),
    **dict.fromkeys(("electrode_gain", "mains_v", "artefact", "skin_motion"), CHANNEL_COUNT),
    **dict.fromkeys(("burstiness", "crosstalk", "noise_floor_v", "artefact_v", "mains_hz", "mains_phase"), float),
    neighbour=(np.int64, 2 * CHANNEL_COUNT),
    slow=2 * CHANNEL_COUNT,
)


def _variance_per_gain() -> float:
    """The filters' output variance for unit white noise, which is close to proportional to their corner gain."""
    gain = np.tan(np.pi * CENTRE_HZ / EMG_RATE)
    s = 1j * np.tan(np.linspace(0, np.pi / 2, 2000, endpoint=False)) / gain
    z = s / LOW_PASS_RATIO
    return float(np.mean(np.abs(s / (s * s + BAND_DAMPING * s + 1) / (z * z + np.sqrt(2) * z + 1)) ** 2) / gain)


_VARIANCE_PER_GAIN = _variance_per_gain()


def build_emg(emg: Record, subject: Subject) -> None:
    for index, (name, muscle) in enumerate(MUSCLES.items()):
        traits = subject.traits(name)
        emg["full_v"][index] = FULL_DRIVE_V * subject.emg_gain
        emg["centre_hz"][index] = CENTRE_HZ * REGION_FREQUENCY[muscle.region] * traits.frequency
        emg["spectral_drift"][index] = SPECTRAL_DRIFT[muscle.region] * traits.spectral_drift
        emg["amplitude_drift"][index] = AMPLITUDE_DRIFT[muscle.region] + traits.amplitude_drift
    emg["electrode_gain"] = [subject.traits(name).emg_gain for name in EMG_CHANNELS]
    emg["neighbour"] = [list(MUSCLES).index(other) for name in EMG_CHANNELS for other in NEIGHBOURS[name]]
    for name in ("burstiness", "crosstalk", "noise_floor_v", "artefact_v", "mains_hz", "mains_v"):
        emg[name] = getattr(subject, name)


def start_emg(emg: Record, rng: np.random.Generator) -> None:
    emg["mains_v"] *= np.sqrt(2) * rng.normal(size=CHANNEL_COUNT)
    emg["mains_phase"] = rng.uniform(0, 2 * np.pi)
    emg["slow"] = rng.normal(size=2 * CHANNEL_COUNT)


@kernel
def shape_emg(emg: Record, drive: Array, muscles: Record, fatigue: Record, noise: Array, samples: int) -> None:
    """Sets each muscle's envelope and spectrum for the next `samples` samples."""
    dt = samples / EMG_RATE
    wander(emg.burst, noise, BURST_S, dt)
    wander(emg.slow, noise[MUSCLE_COUNT:], SLOW_S, dt)
    for i in range(MUSCLE_COUNT):
        tired = acidity(fatigue, i)
        flat_out = clip((muscles.activation[i] - FLAT_OUT_ABOVE) / (1.0 - FLAT_OUT_ABOVE), 0.0, 1.0)
        emg.slowed[i] += (flat_out - emg.slowed[i]) * dt / FIRING_DECLINE_S
        spikes = emg.spikes[i] = emg.burstiness * (SPIKINESS + SPIKINESS_WHEN_TIRED * tired)
        depth = emg.burstiness * (BURST_DEPTH + BURST_DEPTH_WHEN_TIRED * tired)
        log_gain = depth * (emg.burst[i] - depth) + emg.amplitude_drift[i] * tired
        speed = 1.0 + FREQUENCY_PER_DRIVE * drive[i] + FREQUENCY_PER_LENGTH * (muscles.actual.length[i] - 1.0)
        if i < CHANNEL_COUNT:
            log_gain += SLOW_AMPLITUDE * emg.slow[i]
            speed += SLOW_FREQUENCY * emg.slow[CHANNEL_COUNT + i]
            emg.skin_motion[i] = emg.artefact_v * muscles.actual.velocity[i] * (1.0 + emg.burst[i])
        angle = np.pi / EMG_RATE * emg.centre_hz[i] * speed * max(0.2, 1.0 - emg.spectral_drift[i] * tired)
        band = emg.band_gain[i] = angle * (1.0 + angle * angle / 3.0)
        low = emg.low_gain[i] = band * LOW_PASS_RATIO
        emg.band_scale[i] = 1.0 / (1.0 + band * (band + BAND_DAMPING))
        emg.low_scale[i] = 1.0 / (1.0 + low * (low + np.sqrt(2.0)))
        rms = emg.full_v[i] * drive[i] * np.exp(log_gain) * (1.0 - FIRING_DECLINE * emg.slowed[i])
        variance = _VARIANCE_PER_GAIN * band * (1.0 + spikes * (6.0 + 15.0 * spikes))
        emg.envelope_step[i] = (rms / np.sqrt(variance) - emg.envelope[i]) / samples


@kernel
def sample_emg(emg: Record, noise: Array, volts: Array) -> None:
    for n in range(len(volts)):
        first = n * SAMPLE_NOISE_COUNT
        # State-variable filters stay smooth while their corners move.
        for i in range(MUSCLE_COUNT):
            firing = noise[first + i] * (1.0 + emg.spikes[i] * noise[first + i] ** 2)
            band = (emg.band1[i] + emg.band_gain[i] * (firing - emg.band2[i])) * emg.band_scale[i]
            emg.band1[i] = 2.0 * band - emg.band1[i]
            emg.band2[i] += 2.0 * emg.band_gain[i] * band
            inner = (emg.low1[i] + emg.low_gain[i] * (band - emg.low2[i])) * emg.low_scale[i]
            low = emg.low2[i] + emg.low_gain[i] * inner
            emg.low1[i] = 2.0 * inner - emg.low1[i]
            emg.low2[i] = 2.0 * low - emg.low2[i]
            emg.envelope[i] += emg.envelope_step[i]
            emg.source[i] = emg.envelope[i] * low
        emg.mains_phase += 2 * np.pi * emg.mains_hz / EMG_RATE
        hum = np.sin(emg.mains_phase)
        for c in range(CHANNEL_COUNT):
            leak = emg.source[emg.neighbour[2 * c]] + emg.source[emg.neighbour[2 * c + 1]]
            emg.artefact[c] += (emg.skin_motion[c] - emg.artefact[c]) / (ARTEFACT_S * EMG_RATE)
            value = emg.electrode_gain[c] * (emg.source[c] + emg.crosstalk * leak) + emg.artefact[c]
            value += emg.mains_v[c] * hum + emg.noise_floor_v * noise[first + MUSCLE_COUNT + c]
            volts[n, c] = np.rint(clip(value, -ADC_RANGE_V, ADC_RANGE_V) * (1.0 / ADC_STEP_V)) * ADC_STEP_V
    emg.mains_phase %= 2 * np.pi
