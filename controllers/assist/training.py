"""Fits the EMG-to-torque model to calibration trials.

Worn, the model should explain the wearer's torque: that of a textbook arm with the known load, plus what the cuffs
measure. Remote, the virtual forearm should reach the wearer's angle. Both errors are linear in the weights.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy.ndimage import gaussian_filter1d

from ...core.arrays import Array
from ...core.device import Device
from ...core.errors import InputError
from ...core.trial import Trial
from ..fuzzy_neuro import Modifier, descend, neutral_modifier
from .anatomy import PARTNER, textbook_weights
from .posture import posture_names, posture_values, speed_of
from .remote import virtual_angle

SMOOTHING_S, SETTLING_S, SAMPLE_EVERY_S = 0.15, 0.5, 0.04
REST_PERCENTILE = 1.0
MIN_SPAN = 0.1
WEIGHT_RIDGE, WORN_RULE_RIDGE, REMOTE_RULE_RIDGE = 0.01, 0.05, 0.002
RULE_BOUNDS = (0.2, 5.0)
OFF_PEAK_EMPHASIS, PEAK_POWER = 0.05, 8
# Without a measured angle, the usual peak of the EMG is taken to be a curl this high.
ASSUMED_PEAK_RAD, PEAK_PERCENTILE = np.radians(80.0), 95


@dataclass(frozen=True)
class Lesson:
    """A trial, reduced to what training needs."""

    trial: Trial
    amplitude: Array
    posture: Array
    target: Array
    emphasis: Array
    """How much the error counts at each compared step."""

    def respond(self, torque: Array) -> Array:
        """What a torque estimate turns into, at the steps at which it is compared with `target`."""
        device = self.trial.device
        return thinned(smooth(torque, device.dt) if device.worn else virtual_angle(torque, device.dt), device.dt)

    def compared_steps(self) -> NDArray[np.int64]:
        return thinned(np.arange(len(self.trial)), self.trial.device.dt)

    def inputs(self, names: Sequence[str]) -> Array:
        return self.posture[:, [posture_names(self.trial.device).index(name) for name in names]]


def smooth(values: Array, dt: float) -> Array:
    return np.asarray(gaussian_filter1d(values, SMOOTHING_S / dt, axis=0, mode="nearest", truncate=3))


def thinned(values: NDArray[Any], dt: float) -> NDArray[Any]:
    return values[round(SETTLING_S / dt) :: max(1, round(SAMPLE_EVERY_S / dt))]


def wearer_torque(trial: Trial) -> Array:
    device, q, qd = trial.device, trial.signals["q"], trial.signals["qd"]
    assert device.arm is not None
    pushed = [device.kinematics.cuff_torque(*state) for state in zip(q, trial.signals["cuff"], strict=True)]
    return device.arm.inverse_dynamics(q, qd, np.gradient(qd, device.dt, axis=0), trial.load_kg) + np.array(pushed)


def rest_level(raw: Sequence[Array], dt: float) -> Array:
    """Each channel's amplitude when it is at its quietest."""
    settled = np.vstack([thinned(smooth(amplitude, dt), dt) for amplitude in raw])
    return np.asarray(np.percentile(settled, REST_PERCENTILE, axis=0))


def prepare(trial: Trial, amplitude: Array, stress_peaks: bool = False) -> Lesson:
    """With `stress_peaks`, a remote elbow is trained mostly on where a lift ends rather than on the way there."""
    device = trial.device
    if device.worn:
        target = smooth(wearer_torque(trial), device.dt)
    elif device.wearer_joints:
        target = trial.signals["wearer_q"][:, [device.wearer_joints.index(device.joints[0])]]
    else:
        target = np.zeros((len(trial), 0))
    target = thinned(target, device.dt)
    emphasis = np.ones(len(target))
    if stress_peaks and device.wearer_joints:
        emphasis = OFF_PEAK_EMPHASIS + (np.maximum(target[:, 0], 0) / max(target.max(), MIN_SPAN)) ** PEAK_POWER
    return Lesson(trial, amplitude, posture_values(device, trial.signals), target, emphasis)


def normal_equations(lessons: Sequence[Lesson], terms: Sequence[Array], joint: int) -> tuple[Array, Array]:
    """For a torque that is a weighted sum of each lesson's `terms`, which are steps x weights."""
    responses = np.vstack([lesson.respond(term) for lesson, term in zip(lessons, terms, strict=True)])
    target = np.concatenate([lesson.target[:, joint] for lesson in lessons])
    weighted = responses.T * np.concatenate([lesson.emphasis for lesson in lessons])
    return weighted @ responses, weighted @ target


def fit_weights(lessons: Sequence[Lesson], device: Device) -> Array:
    """The matrix W0, with the signs of anatomy."""
    mean = np.vstack([lesson.amplitude for lesson in lessons]).mean(axis=0)

    textbook = textbook_weights(device.joints, device.emg_channels)
    weights = np.zeros_like(textbook)
    for joint, name in enumerate(device.joints):
        used = np.flatnonzero(textbook[joint] * mean)
        if not len(used):
            raise InputError(
                f"No EMG channel with a signal acts on {name}; there are {', '.join(device.emg_channels)}."
            )
        terms = [lesson.amplitude[:, used] * textbook[joint, used] for lesson in lessons]
        if not lessons[0].target.size:
            angles = np.concatenate(
                [lesson.respond(term.sum(axis=1)) for lesson, term in zip(lessons, terms, strict=True)]
            )
            weights[joint, used] = (
                textbook[joint, used] * ASSUMED_PEAK_RAD / np.percentile(np.abs(angles), PEAK_PERCENTILE)
            )
            continue
        gram, moment = normal_equations(lessons, terms, joint)
        # Scaled as a whole first, so that the ridge pulls toward anatomy at this wearer's size.
        size = max(moment.sum() / gram.sum(), 0.05)
        factors = descend(gram * size**2, moment * size, WEIGHT_RIDGE * size**2 * np.diag(gram), (0.02, 50.0))
        weights[joint, used] = textbook[joint, used] * size * factors
    return weights


def _blank_modifier(lessons: Sequence[Lesson], device: Device, joint: str) -> Modifier:
    partners = (PARTNER[joint],) if device.worn else ("shoulder_flexion", "shoulder_abduction")
    names = [name for name in (*partners, joint, speed_of(joint)) if name in posture_names(device)]
    seen = np.vstack([lesson.inputs(names) for lesson in lessons])
    low, high = np.percentile(seen, [2, 98], axis=0).reshape(2, -1)
    moved = high - low > MIN_SPAN
    kept = [name for name, keep in zip(names, moved, strict=True) if keep]
    return neutral_modifier(kept, low[moved], high[moved], 3, len(device.emg_channels))


def fit_modifier(lessons: Sequence[Lesson], device: Device, joint: int, weights: Array) -> Modifier:
    """The posture modifier CW of one joint, with an output for each channel."""
    modifier = _blank_modifier(lessons, device, device.joints[joint])
    if not modifier.inputs:
        return modifier
    used = np.flatnonzero(weights)
    terms = [
        (
            (lesson.amplitude * weights)[:, used, None] * modifier.fitness(lesson.inputs(modifier.inputs))[:, None]
        ).reshape(len(lesson.trial), -1)
        for lesson in lessons
    ]
    gram, moment = normal_equations(lessons, terms, joint)
    ridge = WORN_RULE_RIDGE if device.worn else REMOTE_RULE_RIDGE
    rules = np.array(modifier.weights)
    rules[used] = descend(gram, moment, ridge * (np.diag(gram) + np.diag(gram).mean()), RULE_BOUNDS).reshape(
        len(used), -1
    )
    return modifier.with_weights(rules)


def channel_pulls(lesson: Lesson, weights: Array, modifiers: Sequence[Modifier]) -> Array:
    """The torque that each channel stands for in a rested wearer: steps x joints x channels."""
    modified = [
        modifier.fitness(lesson.inputs(modifier.inputs)) @ np.transpose(modifier.weights) for modifier in modifiers
    ]
    return np.asarray(np.stack(modified, axis=1) * weights * lesson.amplitude[:, None])
