"""The hand's velocity from EMG, with EEG filling in for missing channels (Kiguchi and Hayashi)."""

from collections.abc import Mapping, Sequence

import numpy as np

from ...core.arrays import Array
from ...core.device import Device
from ...core.errors import InputError, check_choice
from ...core.names import EMG_CHANNELS
from ...core.protocols import Observation
from ...core.trial import Trial
from .emg_motion import EmgMotion
from .fill_in import Network, Sensed, fill_in
from .slow_eeg import SlowEeg

SETTLING_S, SAMPLE_EVERY_S, LEAST_CALIBRATION_S = 1.5, 0.08, 20.0


class Senses:
    """Everything that is read from the signals before the network."""

    def __init__(self, trials: Sequence[Trial], missing: Sequence[str]) -> None:
        self._emg, self._eeg = EmgMotion(trials, missing), SlowEeg(trials)
        self.joints = trials[0].device.joints
        self._known = np.isin(self.joints, self._emg.joints)
        self.unknown = np.flatnonzero(~self._known)

    def reset(self, device: Device) -> None:
        if not device.worn or device.joints != self.joints:
            raise InputError(f"The estimator was calibrated on a worn rig with {', '.join(self.joints)}.")
        self._chain = device.kinematics
        self._emg.reset(device)
        self._eeg.reset(device)

    def push(self, signals: Mapping[str, Array], kept: slice = slice(None)) -> Sensed:
        (torque, speeds), eeg = self._emg.push(signals), self._eeg.push(signals["eeg"])
        jacobian = np.array([self._chain.jacobian(q) for q in signals["q"][kept]])
        velocity = np.einsum("saj,sj->sa", jacobian[:, :, self._known], speeds[kept])
        return Sensed(eeg[kept], torque[kept], velocity, jacobian[:, :, self.unknown])

    def examples(self, trials: Sequence[Trial]) -> tuple[Sensed, Array]:
        """Rows from whole trials, and the hand velocity that the joints without EMG really gave."""
        parts = []
        for trial in trials:
            self.reset(trial.device)
            parts.append(vars(self.push(trial.signals, sampled(trial))))
        sensed = Sensed(**{name: np.concatenate([part[name] for part in parts]) for name in parts[0]})
        speeds = np.vstack([trial.signals["qd"][sampled(trial), self.unknown] for trial in trials])
        return sensed, sensed.moved_by(speeds)


def sampled(trial: Trial) -> slice:
    return slice(round(SETTLING_S / trial.device.dt), None, max(1, round(SAMPLE_EVERY_S / trial.device.dt)))


class HybridEstimator:
    """`missing` names EMG channels to do without; those that the rig lacks are missing anyway.

    It needs a worn rig with 40 or more EEG channels, and some minutes of varied motion to calibrate on.
    """

    def __init__(self, missing: Sequence[str] = ()) -> None:
        names = [missing] if isinstance(missing, str) else missing
        self._missing = [check_choice("EMG channel", name, EMG_CHANNELS) for name in names]
        self._senses: Senses | None = None
        self._network: Network | None = None
        self._started = False

    def calibrate(self, trials: Sequence[Trial]) -> None:
        usable = [trial for trial in trials if trial.device.worn and len(trial) * trial.device.dt > 2 * SETTLING_S]
        if sum(len(trial) * trial.device.dt for trial in usable) < LEAST_CALIBRATION_S:
            raise InputError(f"Calibration needs {LEAST_CALIBRATION_S:g} s or more of motion in a worn robot.")
        senses, network = Senses(usable, self._missing), None
        if len(senses.unknown):
            sensed, lacking = senses.examples(usable)
            network = Network(sensed.eeg, sensed.torque, lacking)
        self._senses, self._network, self._started = senses, network, False

    def reset(self, device: Device) -> None:
        if self._senses is None:
            raise InputError("The estimator has not been calibrated. Call calibrate(trials) first.")
        self._senses.reset(device)
        self._started = True

    def push(self, obs: Observation) -> Array:
        """The hand's velocity at this step, in the base frame: m/s, then rad/s."""
        if self._senses is None or not self._started:
            raise InputError("Call reset(device) on the estimator first.")
        sensed = self._senses.push({key: values[None] for key, values in obs.items()})
        added = fill_in(sensed, self._network.predict(sensed.eeg, sensed.torque)) if self._network else 0.0
        return np.asarray((sensed.velocity + added)[0])
