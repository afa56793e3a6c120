"""What each kind of electrode fault does to the signal. Every figure is assumed, and is that of severity 1."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from functools import partial
from itertools import count

import numpy as np
import scipy

from ..core.arrays import Array
from .emg import ADC_RANGE_V, EMG_RATE

# Signals are made ahead, this many samples at a time.
CHUNK = 1920
SHIFT_GAIN, SHIFT_PICK_UP, NEIGHBOUR_BAND_HZ = 0.4, 0.4, (25.0, 130.0)
LIFTED_GAIN, LIFTED_NOISE_V, LIFTED_HUM_V, CONTACT_SPREAD, CONTACT_HZ = 0.15, 150e-6, 400e-6, 0.4, 1.0
# For each fibre length a second: the potential of stretched skin, and the noise of an electrode rubbing on it.
STRETCH_V, RUB_V, RUB_HZ = 2e-3, 1e-3, 15.0
R_WAVE_V, BEAT_S, BEAT_JITTER = 600e-6, (0.65, 0.95), 0.04
# The P, Q, R, S and T waves: height against R, delay and width in seconds.
ECG_WAVES = ((0.12, -0.17, 0.022), (-0.14, -0.026, 0.008), (1.0, 0.0, 0.009), (-0.3, 0.026, 0.009), (0.3, 0.26, 0.05))
HUM_V, HUM_HARMONICS, HUM_SPREAD, HUM_DRIFT_HZ = 500e-6, {1: 1.0, 2: 0.05, 3: 0.25, 5: 0.12, 7: 0.05}, 0.15, 0.05
OFFSET_SPREAD_V, OFFSET_PAST_RAIL_V, OFFSET_HZ, OFFSET_RISE_S = 40e-6, 100e-6, 0.5, 0.2
PACKET = 48


def _chunk_of(value: float) -> Array:
    return np.full(CHUNK, value)


@dataclass(frozen=True)
class Effect:
    """For each sample, the channel reads gain x its signal + added_v + per_speed x speed + pick_up x neighbours."""

    gain: Array = field(default_factory=partial(_chunk_of, 1.0))
    added_v: Array = field(default_factory=partial(_chunk_of, 0.0))
    per_speed: Array | None = None
    pick_up: float = 0.0


@dataclass(frozen=True)
class Cause:
    severity: float
    mains_hz: float
    start_s: float
    own: np.random.Generator
    common: np.random.Generator
    """Gives the same numbers to every channel, as they share one heart and one power line."""

    def times(self) -> Iterator[Array]:
        """The episode's time at each sample of each chunk."""
        return (self.start_s + (number * CHUNK + np.arange(CHUNK)) / EMG_RATE for number in count())


def coloured(rng: np.random.Generator, band_hz: float | tuple[float, float]) -> Iterator[Array]:
    """Gaussian noise of unit variance, below one frequency or between two."""
    sos = scipy.signal.butter(
        2, band_hz, "bandpass" if isinstance(band_hz, tuple) else "lowpass", fs=EMG_RATE, output="sos"
    )
    settling = round(2 * EMG_RATE / np.min(band_hz))
    scale = 1 / np.linalg.norm(scipy.signal.sosfilt(sos, scipy.signal.unit_impulse(settling)))
    _, state = scipy.signal.sosfilt(sos, rng.standard_normal(settling), zi=np.zeros((len(sos), 2)))
    while True:
        noise, state = scipy.signal.sosfilt(sos, rng.standard_normal(CHUNK), zi=state)
        yield scale * noise


def _hum(cause: Cause) -> Iterator[Array]:
    line_hz = cause.mains_hz + cause.common.uniform(-HUM_DRIFT_HZ, HUM_DRIFT_HZ)
    phases = cause.common.uniform(0, 2 * np.pi, (len(HUM_HARMONICS), 1))
    orders, sizes = np.array(list(HUM_HARMONICS.items())).T
    return (sizes @ np.sin(2 * np.pi * line_hz * np.outer(orders, time) + phases) for time in cause.times())


def _shift(cause: Cause) -> Iterator[Effect]:
    """The electrode slides off its muscle's belly, toward the muscles beside it."""
    gain = SHIFT_GAIN**cause.severity
    return (Effect(_chunk_of(gain), pick_up=SHIFT_PICK_UP * (1 - gain)) for _ in count())


def _lift_off(cause: Cause) -> Iterator[Effect]:
    """A contact of high and unsteady impedance passes less of the muscle, and more noise and hum."""
    for contact, hum in zip(coloured(cause.own, CONTACT_HZ), _hum(cause), strict=True):
        impedance = cause.severity * np.exp(CONTACT_SPREAD * contact)
        noise = LIFTED_NOISE_V * np.sqrt(impedance) * cause.own.standard_normal(CHUNK)
        yield Effect(1 / (1 + (1 / LIFTED_GAIN - 1) * impedance), noise + LIFTED_HUM_V * impedance * hum)


def _movement(cause: Cause) -> Iterator[Effect]:
    return (Effect(per_speed=cause.severity * (STRETCH_V + RUB_V * rub)) for rub in coloured(cause.own, RUB_HZ))


def _ecg(cause: Cause) -> Iterator[Effect]:
    period = cause.common.uniform(*BEAT_S)
    beats = [-cause.common.uniform(0, period)]
    for time in cause.times():
        while beats[-1] < time[-1] + 1:
            beats = [*beats[-7:], beats[-1] + period * np.exp(BEAT_JITTER * cause.common.normal())]
        since = time - np.array(beats)[:, None]
        waves = [size * np.exp(-0.5 * ((since - delay) / width) ** 2) for size, delay, width in ECG_WAVES]
        yield Effect(added_v=cause.severity * R_WAVE_V * np.sum(waves, axis=(0, 1)))


def _mains(cause: Cause) -> Iterator[Effect]:
    for coupling, hum in zip(coloured(cause.own, CONTACT_HZ), _hum(cause), strict=True):
        yield Effect(added_v=cause.severity * HUM_V * np.exp(HUM_SPREAD * coupling) * hum)


def _saturation(cause: Cause) -> Iterator[Effect]:
    """A polarised electrode's offset takes the amplifier to a rail. The converter does the clipping."""
    side, level = cause.own.choice([-1.0, 1.0]), ADC_RANGE_V + OFFSET_PAST_RAIL_V * (cause.severity - 1)
    for time, drift in zip(cause.times(), coloured(cause.own, OFFSET_HZ), strict=True):
        risen = np.sin(np.pi / 2 * np.minimum((time - cause.start_s) / OFFSET_RISE_S, 1)) ** 2
        yield Effect(added_v=side * risen * (level + OFFSET_SPREAD_V * drift))


def _dropout(cause: Cause) -> Iterator[Effect]:
    """Severity is the share of radio packets lost. The receiver fills them with zeros."""
    return (
        Effect(np.repeat(cause.own.random(CHUNK // PACKET) >= cause.severity, PACKET).astype(float)) for _ in count()
    )


EFFECTS: dict[str, Callable[[Cause], Iterator[Effect]]] = {
    "shift": _shift,
    "lift-off": _lift_off,
    "movement": _movement,
    "ecg": _ecg,
    "mains": _mains,
    "saturation": _saturation,
    "dropout": _dropout,
}
