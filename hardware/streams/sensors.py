"""All of a rig's streams, as one observation for each step."""

from collections.abc import Mapping
from time import monotonic
from typing import Any

import numpy as np

from ...core.arrays import Array
from ...core.device import Device
from ...core.errors import DeviceError
from ...core.protocols import Observation
from ...recordings.units import VOLTS
from ..drivers.protocols import Source
from ..rigfile.device import cuff_channels
from ..rigfile.keys import Electrodes, RigFile
from .clock import SampleClock
from .electrodes import ElectrodeCheck
from .resampler import Resampler
from .stream import Stream

SLOPE_S, SHORTEST_GAP_S = 0.03, 0.012
_UNITS = {"emg": VOLTS, "eeg": VOLTS, "cuff": {}, "motion": {"rad": 1.0, "deg": np.pi / 180}}


class Sensors:
    """EMG and EEG are resampled. Force and motion close a feedback loop, so their newest sample is used."""

    def __init__(self, rig: RigFile, device: Device, sources: Mapping[str, Source]) -> None:
        self._rig, self._device = rig, device
        names = {"emg": device.emg_channels, "eeg": device.eeg_channels, "motion": device.wearer_joints}
        self._streams: dict[str, Stream] = {}
        self._checks: dict[str, ElectrodeCheck] = {}
        self._resamplers: dict[str, Resampler] = {}
        self._recent: dict[str, Array] = {}
        for key, sensor in rig.sensors.items():
            chosen = names.get(key) or cuff_channels(device.cuffs)
            stream = self._streams[key] = Stream(key, sources[key], sensor, chosen, _UNITS[key], rig.safety.stale_s)
            if isinstance(sensor, Electrodes):
                self._checks[key] = ElectrodeCheck(sensor, chosen, stream.rate, device.mains_hz)
                delay_s = sensor.delay_s - sensor.latency_s
                clock = SampleClock(stream.rate, max(sensor.jitter_s, SHORTEST_GAP_S))
                self._resamplers[key] = Resampler(clock, len(chosen), sensor.rate, device.dt, delay_s)
            else:
                self._recent[key] = np.empty((0, len(chosen)))

    @property
    def silent(self) -> list[str]:
        """The streams that have yet to send a sample."""
        return [key for key, stream in self._streams.items() if not stream.received]

    def poll(self, now: float) -> str | None:
        """Takes in what has arrived, and gives the first fault found."""
        fault = None
        for key, stream in self._streams.items():
            try:
                samples, newest_at = stream.read(now)
                if len(samples):
                    # Not `now`: a pause before the read would date a sample before it was taken.
                    self._add(key, samples, min(newest_at, monotonic()))
            except DeviceError as error:
                fault = fault or f"{key}: {error}."
                if key in self._resamplers:
                    self._resamplers[key].clock.restart()
        return fault

    def _add(self, key: str, samples: Array, newest_at: float) -> None:
        if key in self._resamplers:
            self._resamplers[key].add(samples, newest_at)
            self._checks[key].add(samples)
            return
        kept = max(2, round(SLOPE_S * self._streams[key].rate))
        self._recent[key] = np.concatenate((self._recent[key], samples))[-kept:]
        if key == "cuff":
            force = np.linalg.norm(samples.reshape(len(samples), -1, 6)[:, :, :3], axis=2).max(axis=0)
            if force.max() > (limit := self._rig.safety.cuff_force_n):
                cuff = self._device.cuffs[force.argmax()]
                raise DeviceError(f"the force on the {cuff} cuff is {force.max():.0f} N, above {limit:g} N")

    def seek(self, time: float | None) -> None:
        for resampler in self._resamplers.values():
            resampler.seek(time)

    def ready(self, time: float) -> bool:
        return all(resampler.ready(time) for resampler in self._resamplers.values())

    def take(self, time: float) -> Observation:
        device = self._device
        obs = {"emg": np.zeros((round(device.emg_rate * device.dt), 0)), "cuff": np.zeros((0, 6))}
        obs["eeg"] = np.zeros((round(device.eeg_rate * device.dt), 0))
        obs |= {key: resampler.take(time) for key, resampler in self._resamplers.items()}
        if "cuff" in self._recent:
            obs["cuff"] = self._recent["cuff"][-1].reshape(-1, 6).copy()
        if (angles := self._recent.get("motion")) is not None:
            obs["wearer_q"] = angles[-1].copy()
            obs["wearer_qd"] = (angles[-1] - angles[0]) * self._streams["motion"].rate / max(1, len(angles) - 1)
        return obs

    def taken_at(self) -> dict[str, float]:
        """When the newest sample of each resampled stream left the skin."""
        return {key: one.taken_at - getattr(self._rig, key).latency_s for key, one in self._resamplers.items()}

    def report(self) -> dict[str, dict[str, Any]]:
        streams: dict[str, dict[str, Any]] = {
            key: {"received": stream.received, "dropped": stream.dropped, "nominal_hz": stream.rate}
            for key, stream in self._streams.items()
        }
        for key, resampler in self._resamplers.items():
            streams[key]["measured_hz"] = resampler.clock.rate
            if not self._streams[key].stamped:
                streams[key]["dropped"] = resampler.clock.missed
        return streams
