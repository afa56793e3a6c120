"""Joint torque and speed from EMG, each joint from its own group of muscles (Kiguchi and Hayashi)."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace

import numpy as np
from scipy import signal

from ...core.arrays import Array
from ...core.device import Device
from ...core.errors import InputError
from ...core.names import EMG_CHANNELS, JOINTS
from ...core.trial import Trial
from ..assist import training
from ..assist.amplitude import Amplitude, amplitude_by_step
from ..assist.anatomy import textbook_weights
from ..fuzzy_neuro import descend
from .windows import columns

_SHOULDER, _ELBOW = (*EMG_CHANNELS[:8], *EMG_CHANNELS[14:]), EMG_CHANNELS[4:8]
FOREARM, WRIST = EMG_CHANNELS[8:10], EMG_CHANNELS[10:14]
MUSCLES_OF = dict(zip(JOINTS, [*[_SHOULDER] * 3, _ELBOW, FOREARM, WRIST, WRIST], strict=True))
# Assumed. A plain integral of the torque drifts without bound. So the speed is a fitted mix of leaky integrals, each
# less the slowest, in which a steady error cancels.
LEAKS_S = (0.05, 0.15, 0.45, 1.3, 4.0)
FILLING_S = 0.25


class EmgMotion:
    """Fitted for the `joints` whose muscles are all recorded. It reads the joints' angles, but never their speeds."""

    def __init__(self, trials: Sequence[Trial], missing: Collection[str] = ()) -> None:
        device = trials[0].device
        usable = set(device.emg_channels) - set(missing)
        self.joints = tuple(name for name in device.joints if usable >= set(MUSCLES_OF[name]))
        if not self.joints:
            raise InputError(f"No joint has all of its EMG channels; there are only {', '.join(sorted(usable))}.")
        self._channels = tuple(c for c in EMG_CHANNELS if any(c in MUSCLES_OF[name] for name in self.joints))
        self._load_kg = float(np.mean([trial.load_kg.mean() for trial in trials]))
        self.reset(device)
        lessons = [self._lesson(trial) for trial in trials]
        self._weights = np.array([_fit_weights(lessons, joint) for joint in self._indices])
        self._modifiers = [
            training.fit_modifier(lessons, lessons[0].trial.device, joint, row)
            for joint, row in zip(self._indices, self._weights, strict=True)
        ]
        integrals = []
        for lesson in lessons:
            self.reset(device)
            integrals.append(self._integrate(self._net_torque(lesson.amplitude, lesson.trial.signals["q"])))
        speeds = np.vstack([trial.signals["qd"][:, self._indices] for trial in trials])
        by_joint = zip(np.concatenate(integrals).swapaxes(0, 1), speeds.T, strict=True)
        self._mix = np.array([np.linalg.lstsq(terms, speed, rcond=None)[0] for terms, speed in by_joint])

    def reset(self, device: Device) -> None:
        self._columns = columns(self._channels, device.emg_channels, "The estimator", "EMG")
        self._device = replace(device, emg_channels=self._channels)
        self._indices = [device.joints.index(name) for name in self.joints]
        self._amplitude = Amplitude(self._device, (), np.zeros(len(self._channels)))
        self._state, self._steps = np.zeros((len(LEAKS_S), 1, len(self.joints))), 0

    def push(self, signals: Mapping[str, Array]) -> tuple[Array, Array]:
        """From stacked observations, steps x joints: the torque beyond gravity's, and the speed."""
        amplitude = np.array([self._amplitude.push(block)[1] for block in signals["emg"][:, :, self._columns]])
        integrals = self._integrate(self._net_torque(amplitude, signals["q"]))
        return integrals[:, :, 0], np.einsum("sjk,jk->sj", integrals, self._mix)

    def _lesson(self, trial: Trial) -> training.Lesson:
        emg = trial.signals["emg"][:, :, self._columns]
        if not np.ptp(emg, axis=(0, 1)).all():
            flat = np.array(self._channels)[np.ptp(emg, axis=(0, 1)) == 0]
            raise InputError(f"The EMG of {', '.join(flat)} is flat. Check the electrodes, or name them as missing.")
        trial = replace(trial, device=self._device, signals=trial.signals | {"emg": emg})
        lesson = training.prepare(trial, amplitude_by_step(trial, (), np.zeros(len(self._channels))))
        # A modifier leaves out the inputs that never vary.
        return replace(lesson, posture=np.hstack([trial.signals["q"], np.zeros_like(trial.signals["qd"])]))

    def _net_torque(self, amplitude: Array, q: Array) -> Array:
        assert self._device.arm is not None
        torque = -self._device.arm.gravity_torque(q, self._load_kg)[:, self._indices]
        for joint, (weights, modifier) in enumerate(zip(self._weights, self._modifiers, strict=True)):
            fitness = modifier.fitness(q[:, [self._device.joints.index(name) for name in modifier.inputs]])
            torque[:, joint] += (fitness @ np.transpose(modifier.weights) * amplitude) @ weights
        return torque

    def _integrate(self, torque: Array) -> Array:
        """Steps x joints x leaks. The first moments are left out, while the EMG's filters fill."""
        torque[: max(0, round(FILLING_S / self._device.dt) - self._steps)] = 0.0
        self._steps += len(torque)
        leaky = np.empty((*torque.shape, len(LEAKS_S)))
        for k, keep in enumerate(np.exp(-self._device.dt / np.array(LEAKS_S))):
            leaky[:, :, k], self._state[k] = signal.lfilter([1 - keep], [1, -keep], torque, axis=0, zi=self._state[k])
        return leaky[:, :, :-1] - leaky[:, :, -1:]


def _fit_weights(lessons: Sequence[training.Lesson], joint: int) -> Array:
    """As for power assist, but over the joint's own group alone."""
    device = lessons[0].trial.device
    name = device.joints[joint]
    weights = textbook_weights([name], device.emg_channels)[0] * np.isin(device.emg_channels, MUSCLES_OF[name])
    used = np.flatnonzero(weights)
    gram, moment = training.normal_equations(
        lessons, [one.amplitude[:, used] * weights[used] for one in lessons], joint
    )
    weights[used] *= descend(gram, moment, training.WEIGHT_RIDGE * np.diag(gram), (0.02, 50.0))
    return np.asarray(weights)
