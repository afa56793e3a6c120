"""The `electrode_faults` keyword: a wrapper that spoils the simulator's EMG on its way out."""

import copy
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from ..core.arrays import Array
from ..core.device import Device
from ..core.errors import InputError
from ..core.protocols import Backend, Reading
from ..models.electrode_fault import FAULT_KINDS, ElectrodeFault
from ..models.people.subject import Subject


def check_faults(given: object, channels: Sequence[str], backend: object = "sim") -> list[ElectrodeFault]:
    """Call it before the back end is opened. The faults come back in the order in which they act."""
    faults = [] if given is None else [given] if isinstance(given, ElectrodeFault) else given
    if not isinstance(faults, list | tuple) or not all(isinstance(fault, ElectrodeFault) for fault in faults):
        raise InputError(f"electrode_faults must be a list of exolimb.models.ElectrodeFault, got {given!r}.")
    if faults and backend != "sim":
        raise InputError(
            "electrode_faults needs backend='sim'. A fault is made from the simulated wearer's state, and on a real "
            "rig it would move a person. To replay one, record it in the simulator."
        )
    for fault in faults:
        if fault.channel not in channels:
            raise InputError(f"A fault is on {fault.channel}, but this rig records only {', '.join(channels)}.")
    return sorted(faults, key=lambda fault: FAULT_KINDS.index(fault.kind))


def with_faults(simulator: Backend, faults: Sequence[ElectrodeFault], subject: Subject) -> Backend:
    return FaultyElectrodes(simulator, faults, subject) if faults else simulator


class FaultyElectrodes:
    def __init__(self, simulator: Backend, faults: Sequence[ElectrodeFault], subject: Subject) -> None:
        self._simulator, self._faults, self._subject = simulator, faults, subject
        self.extra_signals = getattr(simulator, "extra_signals", {})

    @property
    def device(self) -> Device:
        return self._simulator.device

    def reset(self, rng: np.random.Generator, options: Mapping[str, Any]) -> Reading:
        from ..models.faulty_electrode import FaultyElectrode

        # Drawn from a copy, so that the simulator gets the numbers that it would get without faults.
        seed = int(copy.deepcopy(rng).integers(2**63))
        reading = self._simulator.reset(rng, options)
        assert reading.truth is not None
        channels = self.device.emg_channels
        self._electrodes = [FaultyElectrode(fault, self._subject, channels, seed) for fault in self._faults]
        self._sample, self._posture = 0, reading.truth["arm_q"].copy()
        return reading

    def step(self, torque: Array) -> Reading:
        reading = self._simulator.step(torque)
        assert reading.truth is not None
        sound, posture = reading.obs["emg"], reading.truth["arm_q"].copy()
        emg = reading.obs["emg"] = sound.copy()
        qd = (posture - self._posture) / self.device.dt
        for electrode in self._electrodes:
            electrode.spoil(emg, sound, self._sample, qd, reading.truth["activation"])
        self._sample, self._posture = self._sample + len(emg), posture
        return reading

    def render(self) -> Any:
        draw = getattr(self._simulator, "render", None)
        return draw() if draw else None

    def close(self) -> None:
        self._simulator.close()
