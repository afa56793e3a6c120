"""Fires a rule base on one rig: product rules, and the share of each in the weighted mean."""

from collections.abc import Mapping

import numpy as np

from ...core.arrays import Array, Box, Record, layout, new_box
from ...core.device import Device
from ...core.errors import InputError
from ...core.jit import kernel
from ...core.mechanics.rigid_body import MAX_JOINTS
from ...core.names import EMG_CHANNELS
from ..fuzzy_neuro import fuzzify
from .rule_base import EMG_SETS, SENSOR, SENSOR_SETS, SENSOR_ZO, SUEFUL_6, JointRules

MAX_RULES = max(len(joint.rules) for joint in SUEFUL_6.values())
_SENSOR_INPUT = len(EMG_CHANNELS)
_CONDITIONS = 2

FIRING = layout(
    # For each rule: the inputs of its conditions and of its damping, or -1, and the sets that each condition allows.
    wiring=(MAX_JOINTS, MAX_RULES, _CONDITIONS + 1),
    allowed=(MAX_JOINTS, MAX_RULES, _CONDITIONS, SENSOR_SETS),
    rules=(np.int64, MAX_JOINTS),
    degrees=(_SENSOR_INPUT + 1, SENSOR_SETS),
    at_rest=(MAX_JOINTS, MAX_RULES),
    shares=(MAX_JOINTS, MAX_RULES),
)


@kernel
def fire(firing: Record, levels: Array, sensed: Array) -> None:
    """Sets `shares`. `levels` (by channel) and `sensed` (by joint) count in sets: ZO is 0, PS 1 and PB 2."""
    degrees, shares = firing.degrees, firing.shares
    for c in range(len(levels)):
        fuzzify(levels[c], EMG_SETS, degrees[c])
    for j in range(len(sensed)):
        fuzzify(SENSOR_ZO + sensed[j], SENSOR_SETS, degrees[_SENSOR_INPUT])
        total = 0.0
        for r in range(firing.rules[j]):
            shares[j, r] = 1.0
            for k in range(_CONDITIONS):
                source, holds = int(firing.wiring[j, r, k]), 0.0
                if source >= 0:
                    for s in range(SENSOR_SETS):
                        holds += firing.allowed[j, r, k, s] * degrees[source, s]
                    shares[j, r] *= holds
            total += shares[j, r]
        for r in range(firing.rules[j]):
            damper = int(firing.wiring[j, r, _CONDITIONS])
            kept = 1.0 if damper < 0 else max(0.0, 1.0 - levels[damper] / (EMG_SETS - 1))
            shares[j, r] = kept * shares[j, r] / total - firing.at_rest[j, r]


@kernel
def _fire_rows(box: Box, levels: Array, sensed: Array, shares: Array) -> None:
    for row in range(len(levels)):
        fire(box[0], levels[row], sensed[row])
        for j in range(shares.shape[1]):
            for r in range(MAX_RULES):
                shares[row, j, r] = box[0].shares[j, r]


class Wiring:
    """The rules for the joints that this rig has, and the channels that they read."""

    def __init__(self, name: str, rule_base: Mapping[str, JointRules], device: Device) -> None:
        if not device.worn:
            raise InputError(f"{name} needs a worn robot, such as that of exolimb/PowerAssist-v0.")
        if not set(rule_base) & set(device.joints):
            raise InputError(f"{name} drives {', '.join(rule_base)}, but this rig has only {', '.join(device.joints)}.")
        self.joints = {joint: rule_base.get(joint, JointRules(())) for joint in device.joints}
        self.channels = tuple(sorted({channel for joint in self.joints.values() for channel in joint.channels}))
        if missing := [channel for channel in self.channels if channel not in device.emg_channels]:
            raise InputError(f"{name} needs EMG from {', '.join(missing)}, which this rig does not measure.")
        self.columns = np.array([device.emg_channels.index(channel) for channel in self.channels])
        self.box = new_box(FIRING)
        firing = self.box[0]
        firing["wiring"] = -1
        inputs = {SENSOR: _SENSOR_INPUT} | {channel: index for index, channel in enumerate(self.channels)}
        for j, joint in enumerate(self.joints.values()):
            firing["rules"][j] = len(joint.rules)
            for r, rule in enumerate(joint.rules):
                firing["wiring"][j, r, _CONDITIONS] = inputs[rule.damped_by] if rule.damped_by else -1
                for k, (source, sets) in enumerate(rule.when.items()):
                    firing["wiring"][j, r, k] = inputs[source]
                    firing["allowed"][j, r, k, list(sets)] = 1.0
        # The tail of PS reaches zero, so that without this a silent arm would be pushed.
        firing["at_rest"][: len(self.joints)] = self.shares(np.zeros((1, len(self.channels))))[0]

    def shares(self, levels: Array, sensed: Array | float = 0.0) -> Array:
        """Rows x joints x rules. A joint's output is the sum of these times the rules' commands."""
        shares = np.empty((len(levels), len(self.joints), MAX_RULES))
        _fire_rows(self.box, np.ascontiguousarray(levels), np.full(shares.shape[:2], sensed), shares)
        return shares
