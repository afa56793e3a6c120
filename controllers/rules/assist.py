"""Rule-based fuzzy-neuro assist: W-EXOS and SUEFUL-6 (Gopura and Kiguchi)."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import ClassVar

import numpy as np

from ...core.arrays import Array, Box, layout, new_box
from ...core.device import Device, check_device
from ...core.errors import NOT_RESET, InputError, check_range
from ...core.jit import kernel
from ...core.mechanics.rigid_body import MAX_JOINTS, place
from ...core.names import EMG_CHANNELS
from ...core.protocols import Observation
from ...core.trial import Trial
from ..assist.amplitude import Amplitude
from ..assist.follow import FOLLOWER, build_follower, follow
from ..assist.worn import RAMP_S
from ..fitting import SHORTEST_TRIAL_S
from ..fuzzy_neuro import ModifierBank
from ..power_assist import MAX_ASSIST
from .adaptation import Tuning, adapt, textbook_tuning
from .inference import FIRING, Wiring, fire
from .rule_base import SUEFUL_6, W_EXOS, JointRules

# Assumed. The rules are steep between sets. With a much shorter lag on their output, they and the wearer's own
# corrections drive each other into a sway.
SMOOTHING_S = 0.5

_LAW = layout(
    follower=FOLLOWER,
    firing=FIRING,
    assist=float,
    time=float,
    smoothing=float,
    ps_v=len(EMG_CHANNELS),
    levels=len(EMG_CHANNELS),
    **dict.fromkeys(("sensor_nm", "sensed", "output", "help"), MAX_JOINTS),
)


@kernel
def _step(box: Box, amplitude: Array, commands: Array, q: Array, qd: Array, cuff: Array, torque: Array) -> None:
    law = box[0]
    dt, rate = law.follower.dt, law.assist * min(1.0, law.time / RAMP_S)
    for c in range(len(amplitude)):
        # The muscles are to do only the rest of the work, so their sets shrink and the output stays the whole torque.
        law.levels[c] = amplitude[c] / ((1.0 - rate) * law.ps_v[c])
    for j in range(len(q)):
        law.sensed[j] = law.follower.force_error[j] / law.sensor_nm[j]
    fire(law.firing, law.levels[: len(amplitude)], law.sensed[: len(q)])
    for j in range(len(q)):
        output = 0.0
        for r in range(law.firing.rules[j]):
            output += law.firing.shares[j, r] * commands[j, r]
        law.output[j] += (output - law.output[j]) * law.smoothing
        law.help[j] = rate * law.output[j]
    place(law.follower.robot, q)
    follow(law.follower, qd, cuff, law.help, torque)
    law.time += dt


class _RuleAssist:
    trial_kinds = ("fresh",)
    _name: ClassVar[str]
    _rule_base: ClassVar[Mapping[str, JointRules]]

    def __init__(self, assist: float = 0.2) -> None:
        self._assist = check_range("assist", assist, 0, MAX_ASSIST)
        self._tuning: Tuning | None = None
        self._box: Box | None = None

    def calibrate(self, trials: Sequence[Trial]) -> None:
        fresh = [one for one in trials if one.kind == "fresh" and len(one) * one.device.dt >= SHORTEST_TRIAL_S]
        if not fresh:
            raise InputError(f"{self._name} adapts on 'fresh' trials of {SHORTEST_TRIAL_S:g} s or more; got none.")
        self._tuning = adapt(Wiring(self._name, self._rule_base, fresh[0].device), fresh)

    def reset(self, device: Device) -> None:
        check_device(device)
        wiring = Wiring(self._name, self._rule_base, device)
        tuning = self._tuning or textbook_tuning(wiring)
        if tuning.joints != device.joints:
            raise InputError(
                f"{self._name} was calibrated on {', '.join(tuning.joints)}, but this rig has "
                f"{', '.join(device.joints)}. Calibrate on this rig."
            )
        self._columns = wiring.columns
        self._amplitude = Amplitude(replace(device, emg_channels=wiring.channels), (), tuning.rest_v)
        self._commands = ModifierBank(tuning.commands, device.joints)
        self._box = new_box(_LAW)
        law = self._box[0]
        build_follower(law["follower"], device)
        law["firing"], law["assist"], law["smoothing"] = (
            wiring.box[0],
            self._assist,
            -np.expm1(-device.dt / SMOOTHING_S),
        )
        law["ps_v"][: len(wiring.channels)], law["sensor_nm"][: len(device.joints)] = tuning.ps_v, tuning.sensor_nm

    def step(self, obs: Observation) -> Array:
        if self._box is None:
            raise InputError(NOT_RESET)
        q, torque = obs["q"], np.empty(len(obs["q"]))
        amplitude = self._amplitude.push(obs["emg"].take(self._columns, 1))[1]
        _step(self._box, amplitude, self._commands.evaluate(q), q, obs["qd"], obs["cuff"], torque)
        return torque


class WExos(_RuleAssist):
    """Assists forearm rotation and both wrist axes, and leaves any other joint transparent.

    `assist` is the robot's share of the torque, up to 0.8.
    """

    _name, _rule_base = "w-exos", W_EXOS


class Sueful6(_RuleAssist):
    """Assists every joint but shoulder rotation, which it leaves transparent.

    `assist` is the robot's share of the torque, up to 0.8.
    """

    _name, _rule_base = "sueful-6", SUEFUL_6
