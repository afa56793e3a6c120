"""Sets the fuzzy sets and the rules' commands: from a textbook, or by descent on a wearer's trials."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ...core.arrays import Array
from ...core.errors import InputError
from ...core.trial import Trial
from ..assist import training
from ..assist.amplitude import above_rest, amplitude_by_step
from ..assist.anatomy import TYPICAL_FULL_EFFORT_V, textbook_weights
from ..fitting import CAUTION, USUAL_REST_V
from ..fuzzy_neuro import Modifier, descend, neutral_modifier
from .inference import MAX_RULES, Wiring
from .rule_base import BIG, JointRules

# All assumed. PB is centred on this share of a usual full effort, or on this percentile of the wearer's own RMS.
USUAL_PB_SHARE, PB_PERCENTILE = 0.25, 90
# A channel that rises less than this above rest, in volts, tells nothing.
FAINTEST_PS_V = 0.5e-6
# The sensor's rules add to the force loop. With PS much nearer than this many SMALL commands, the arm sways.
SENSOR_PER_COMMAND = 2.0
SHARED_RIDGE, REGION_RIDGE, MOST_COMMAND = 0.01, 0.05, 10.0 * BIG


@dataclass(frozen=True)
class Tuning:
    """Arrays follow the wiring's channels and joints."""

    joints: tuple[str, ...]
    rest_v: Array
    ps_v: Array
    """The centre of each channel's PS, above rest. PB is at twice that."""
    sensor_nm: Array
    """The centre of PS for each joint's sensor."""
    commands: tuple[Modifier, ...]
    """For each joint, from its posture to each rule's command in N m."""


def _small_commands(joint: JointRules, wiring: Wiring, ps_v: Array) -> Array:
    """For each rule, the textbook torque of its motion's muscles at PS."""
    # The mean is taken over the rules of both directions, where each has an idle rule of its own.
    diluted = sum(rule.idle for rule in joint.rules)
    small = np.zeros(MAX_RULES)
    for r, motion in enumerate(rule.motion for rule in joint.rules):
        pulls = textbook_weights([motion.joint], wiring.channels)[0] * ps_v
        small[r] = diluted * pulls[np.isin(wiring.channels, motion.muscles)].sum()
    return small


def _printed(joint: JointRules) -> Array:
    return np.pad([float(rule.command) for rule in joint.rules], (0, MAX_RULES - len(joint.rules)))


def _sensor_centres(small: Sequence[Array]) -> Array:
    largest = np.abs(small).max(axis=1)
    return np.where(largest > 0, SENSOR_PER_COMMAND * largest, np.inf)


def textbook_tuning(wiring: Wiring) -> Tuning:
    ps_v = np.full(len(wiring.channels), USUAL_PB_SHARE * TYPICAL_FULL_EFFORT_V / 2)
    small = [CAUTION * _small_commands(joint, wiring, ps_v) for joint in wiring.joints.values()]
    everywhere = neutral_modifier((), np.empty(0), np.empty(0), 3, MAX_RULES)
    commands = [everywhere.with_weights(s * _printed(j)) for s, j in zip(small, wiring.joints.values(), strict=True)]
    rest_v = np.full(len(ps_v), USUAL_REST_V)
    return Tuning(tuple(wiring.joints), rest_v, ps_v, _sensor_centres(small), tuple(commands))


def _descend_from(start: Array, gram: Array, moment: Array, ridge: float) -> Array:
    """A command may shrink to nothing but keeps its direction. Where data are few it stays near `start`."""
    stiffness = ridge * (np.diag(gram) + np.diag(gram).mean())
    return descend(gram, moment + stiffness * (start - 1), stiffness, (0.0, MOST_COMMAND))


def _regions(joint: JointRules, lessons: Sequence[training.Lesson]) -> Modifier:
    """Three across the range that each angle covered. One that is locked, or hardly moved, is left out."""
    names = np.array([name for name in joint.regions if name in lessons[0].trial.device.joints], dtype=str)
    low, high = np.percentile(np.vstack([one.inputs(names.tolist()) for one in lessons]), [2, 98], axis=0).reshape(
        2, -1
    )
    moved = high - low > training.MIN_SPAN
    return neutral_modifier(names[moved].tolist(), low[moved], high[moved], 3, MAX_RULES)


def _adapt_joint(
    joint: JointRules, index: int, small: Array, lessons: Sequence[training.Lesson], shares: Sequence[Array]
) -> Modifier:
    """First the commands that all regions share, then each region's own."""
    regions = _regions(joint, lessons)
    commands = np.tile(_printed(joint)[:, None], regions.rules)
    if free := [r for r, rule in enumerate(joint.rules) if rule.adapts]:
        terms = []
        for lesson, fired in zip(lessons, shares, strict=True):
            blend = regions.fitness(lesson.inputs(regions.inputs))
            terms.append(((fired[:, index] * small)[:, free, None] * blend[:, None]).reshape(len(blend), -1))
        gram, moment = training.normal_equations(lessons, terms, index)
        tied = np.repeat(np.eye(len(free)), regions.rules, axis=0)
        shared = _descend_from(commands[free, 0], tied.T @ gram @ tied, tied.T @ moment, SHARED_RIDGE)
        commands[free] = _descend_from(tied @ shared, gram, moment, REGION_RIDGE).reshape(len(free), -1)
    return regions.with_weights(commands * small[:, None])


def adapt(wiring: Wiring, trials: Sequence[Trial]) -> Tuning:
    """Descends the gap between the rules' output and the torque that the wearer gave."""
    device = trials[0].device
    raw = [amplitude_by_step(trial, (), np.zeros(len(device.emg_channels)))[:, wiring.columns] for trial in trials]
    rest_v = training.rest_level(raw, device.dt)
    lessons = [training.prepare(trial, above_rest(rms, rest_v)) for trial, rms in zip(trials, raw, strict=True)]
    ps_v = np.percentile(np.vstack([lesson.amplitude for lesson in lessons]), PB_PERCENTILE, axis=0) / 2
    if silent := [name for name, volts in zip(wiring.channels, ps_v, strict=True) if volts < FAINTEST_PS_V]:
        raise InputError(f"There is no EMG from {', '.join(silent)} in the calibration trials. Check the electrodes.")
    shares = [wiring.shares(lesson.amplitude / ps_v) for lesson in lessons]
    small = [_small_commands(joint, wiring, ps_v) for joint in wiring.joints.values()]
    commands = [_adapt_joint(joint, j, small[j], lessons, shares) for j, joint in enumerate(wiring.joints.values())]
    return Tuning(tuple(wiring.joints), rest_v, ps_v, _sensor_centres(small), tuple(commands))
