"""EMG power assist (Lalitharatne 2014), for a worn robot or a remote elbow."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ..core.arrays import Array
from ..core.device import Device, check_device
from ..core.errors import NOT_RESET, InputError, check_choice, check_range
from ..core.files import FilePath
from ..core.jit import kernel
from ..core.protocols import Observation
from ..core.trial import Trial
from .assist.amplitude import Amplitude
from .assist.posture import posture_names, posture_values
from .assist.remote import RemoteLaw
from .assist.worn import WornLaw
from .calibration import Calibration, check_fits, read_calibration, write_calibration
from .fatigue.fuzzy import FuzzyCompensator
from .fatigue.tracker import Tracker
from .fitting import fit_calibration, textbook_calibration
from .fuzzy_neuro import ModifierBank

MAX_ASSIST = 0.8
COMPENSATIONS = ("fuzzy", "tracker")


@kernel
def _weigh(weights: Array, modifiers: Array, amplitude: Array, gain: Array, pulls: Array) -> None:
    for j in range(pulls.shape[0]):
        for c in range(pulls.shape[1]):
            pulls[j, c] = weights[j, c] * modifiers[j, c] * (amplitude[c] * gain[c])


class PowerAssist:
    """`assist` is the robot's share of the torque, up to 0.8; a remote elbow gives all of it and ignores this.

    `compensation` is None, "fuzzy" or "tracker". `calibration` is a file from `save_calibration`, and brings the
    compensation that it was made with.
    """

    def __init__(
        self, assist: float = 0.2, compensation: str | None = None, calibration: FilePath | None = None
    ) -> None:
        self._assist = check_range("assist", assist, 0, MAX_ASSIST)
        self._kind = None if compensation is None else check_choice("compensation", compensation, COMPENSATIONS)
        self._calibration = None if calibration is None else read_calibration(calibration)
        if self._calibration:
            stored = self._calibration.compensation.kind if self._calibration.compensation else None
            if self._kind not in (None, stored):
                raise InputError(f"{calibration} was made with compensation={stored!r}, not {self._kind!r}.")
            self._kind = stored
        self._law: WornLaw | RemoteLaw | None = None
        self._compensator: FuzzyCompensator | Tracker | None = None
        self._pulls = np.zeros((0, 0))

    @property
    def trial_kinds(self) -> tuple[str, ...]:
        """The trials that `calibrate` needs."""
        return ("fresh", "fatigue") if self._kind else ("fresh",)

    @property
    def estimated_torque(self) -> Array:
        """The wearer's torque at the last step as read from EMG, N m for each joint."""
        return np.asarray(self._pulls.sum(axis=1))

    @property
    def fatigue(self) -> dict[str, float]:
        """The tracker's estimate of the share of strength lost, by channel. Empty without the tracker."""
        if not isinstance(self._compensator, Tracker):
            return {}
        return dict(zip(self._device.emg_channels, self._compensator.fatigue.tolist(), strict=True))

    def calibrate(self, trials: Sequence[Trial]) -> None:
        self._calibration = fit_calibration(trials, self._kind)

    def save_calibration(self, path: FilePath) -> None:
        if self._calibration is None:
            raise InputError("There is no calibration to save. Calibrate the controller first.")
        write_calibration(self._calibration, path)

    def reset(self, device: Device) -> None:
        check_device(device)
        calibration = self._calibration or textbook_calibration(device, self._kind)
        check_fits(calibration, device)
        same_order = calibration.channels == device.emg_channels
        self._columns = None if same_order else np.array([device.emg_channels.index(c) for c in calibration.channels])
        self._device = device = replace(device, emg_channels=calibration.channels)
        self._amplitude = self._start_amplitude(device, calibration)
        self._weights = np.array(calibration.weights)
        self._posture = ModifierBank(calibration.posture, posture_names(device))
        self._compensator = calibration.compensation.start(device) if calibration.compensation else None
        self._pulls, self._no_gain = np.zeros_like(self._weights), np.ones(len(device.emg_channels))
        self._law = WornLaw(device, self._assist) if device.worn else RemoteLaw(device)

    def step(self, obs: Observation) -> Array:
        if self._law is None:
            raise InputError(NOT_RESET)
        clean, amplitude = self._amplitude.push(obs["emg"] if self._columns is None else obs["emg"][:, self._columns])
        posture = posture_values(self._device, obs)
        gain = self._compensator.gain(clean, amplitude, posture) if self._compensator else self._no_gain
        _weigh(self._weights, self._posture.evaluate(posture), amplitude, gain, self._pulls)
        return self._law.step(self._pulls, obs)

    def _start_amplitude(self, device: Device, calibration: Calibration) -> Amplitude:
        return Amplitude(device, calibration.whitening, np.array(calibration.rest_v))
