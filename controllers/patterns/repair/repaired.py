"""Power assist behind the virtual sensor."""

from collections.abc import Sequence

import numpy as np

from ....core.arrays import Array
from ....core.device import Device
from ....core.errors import InputError, check_choice
from ....core.files import FilePath
from ....core.trial import Trial
from ...assist.amplitude import Amplitude
from ...calibration import Calibration
from ...power_assist import PowerAssist
from .rebuilding import MODELS
from .textbook_emg import textbook_emg
from .virtual_sensor import VirtualSensor


class _RepairedAmplitude(Amplitude):
    """The sensor replaces the band-pass and notch, which would ring at each change-over if they came after it."""

    def __init__(self, device: Device, calibration: Calibration, sensor: VirtualSensor) -> None:
        super().__init__(device, calibration.whitening, np.array(calibration.rest_v), band_pass=False)
        self._sensor = sensor

    def push(self, emg: Array) -> tuple[Array, Array]:
        return super().push(self._sensor.push(emg))


class RepairedAssist(PowerAssist):
    """`PowerAssist`, with its options, and with `model` and `guard` as for `VirtualSensor`.

    The sensor learns from `calibrate`. A calibration file does not hold it: it then runs on textbook anatomy.
    """

    def __init__(
        self,
        assist: float = 0.2,
        compensation: str | None = None,
        calibration: FilePath | None = None,
        model: str = "regression",
        guard: bool = True,
    ) -> None:
        super().__init__(assist, compensation, calibration)
        if not isinstance(guard, bool):
            raise InputError(f"guard must be True or False, got {guard!r}.")
        self._model, self._guard = check_choice("model", model, MODELS), guard
        self._sensor: VirtualSensor | None = None
        self._learnt: tuple[tuple[str, ...], float, float] | None = None

    @property
    def replaced(self) -> tuple[str, ...]:
        """The channels that are being rebuilt now."""
        if self._sensor is None or self._learnt is None:
            return ()
        return tuple(name for name, bad in zip(self._learnt[0], self._sensor.replaced, strict=True) if bad)

    def calibrate(self, trials: Sequence[Trial]) -> None:
        super().calibrate(trials)
        fresh = [trial for trial in trials if trial.kind == "fresh"]
        # The first block of a trial is the silence that a reset gives.
        self._learn([trial.emg[trial.signals["emg"].shape[1] :] for trial in fresh], fresh[0].device)

    def _start_amplitude(self, device: Device, calibration: Calibration) -> Amplitude:
        if self._learnt != (device.emg_channels, device.emg_rate, device.mains_hz):
            self._learn(textbook_emg(device), device)
        assert self._sensor is not None
        self._sensor.reset()
        return _RepairedAmplitude(device, calibration, self._sensor)

    def _learn(self, recordings: Sequence[Array], device: Device) -> None:
        self._sensor = VirtualSensor(recordings, device.emg_rate, device.mains_hz, model=self._model, guard=self._guard)
        self._learnt = (device.emg_channels, device.emg_rate, device.mains_hz)
