"""One electrode fault at work through one episode."""

import math
from collections.abc import Sequence

import numpy as np

from ..core.arrays import Array
from ..core.names import EMG_CHANNELS, JOINTS
from .body.anatomy import MUSCLES, NEIGHBOURS
from .contamination import CHUNK, EFFECTS, NEIGHBOUR_BAND_HZ, Cause, coloured
from .electrode_fault import FAULT_KINDS, ElectrodeFault
from .emg import ADC_RANGE_V, ADC_STEP_V, EMG_RATE, FULL_DRIVE_V
from .people.subject import Subject


class FaultyElectrode:
    """Its noise follows from `seed` and the fault alone, so other faults do not change it."""

    def __init__(self, fault: ElectrodeFault, subject: Subject, channels: Sequence[str], seed: int) -> None:
        self._column = channels.index(fault.channel)
        self._first = round(fault.start_s * EMG_RATE)
        self._end = math.inf if fault.end_s is None else round(fault.end_s * EMG_RATE)
        own = np.random.default_rng(
            [seed, FAULT_KINDS.index(fault.kind), EMG_CHANNELS.index(fault.channel), self._first]
        )
        cause = Cause(fault.severity, subject.mains_hz, self._first / EMG_RATE, own, np.random.default_rng(seed))
        self._effects, self._used = EFFECTS[fault.kind](cause), CHUNK
        muscle, beside = MUSCLES[fault.channel], NEIGHBOURS[fault.channel]
        self._stretch = np.array([np.mean(muscle.moment_arms_cm.get(name, 0.0)) / muscle.fibre_cm for name in JOINTS])
        self._recorded = [channels.index(name) for name in beside if name in channels]
        self._unrecorded = [list(MUSCLES).index(name) for name in beside if name not in channels]
        self._carriers, self._full_v = coloured(own, NEIGHBOUR_BAND_HZ), FULL_DRIVE_V * subject.emg_gain

    def spoil(self, emg: Array, sound: Array, sample: int, qd: Array, activation: Array) -> None:
        """Changes its column of `emg`, a block that begins at this sample of the episode and was `sound` before."""
        row, last = max(0, self._first - sample), int(min(len(emg), self._end - sample))
        while row < last:
            if self._used == CHUNK:
                self._effect, self._used = next(self._effects), 0
                if self._effect.pick_up:
                    self._carrier = next(self._carriers)
            effect, length = self._effect, min(last - row, CHUNK - self._used)
            rows, part = slice(row, row + length), slice(self._used, self._used + length)
            volts = effect.gain[part] * emg[rows, self._column] + effect.added_v[part]
            if effect.per_speed is not None:
                volts += effect.per_speed[part] * (self._stretch @ qd)
            if effect.pick_up:
                # A neighbour without an electrode of its own is heard as noise that follows its activation.
                unheard = self._full_v * math.hypot(*activation[self._unrecorded]) * self._carrier[part]
                volts += effect.pick_up * (sound[rows, self._recorded].sum(axis=1) + unheard)
            volts = np.minimum(np.maximum(volts, -ADC_RANGE_V), ADC_RANGE_V)
            emg[rows, self._column] = np.rint(volts / ADC_STEP_V) * ADC_STEP_V
            row, self._used = rows.stop, part.stop
