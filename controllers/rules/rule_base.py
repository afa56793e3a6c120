"""The if-then rules of W-EXOS and SUEFUL-6, built from the muscles that signal each motion."""

from collections.abc import Mapping
from dataclasses import dataclass

from .motions import ABDUCT, DEVIATE, ELBOW, FLEX, MOTIONS, PRONATE, WRIST, Motion

# A condition holds as far as its input is in any of these sets. EMG has three; the sensor has five, from NB to PB.
ZO, PS, PB, NOT_ZO, NOT_PB = (0,), (1,), (2,), (1, 2), (0, 1)
EMG_SETS, SENSOR_SETS, SENSOR_ZO = 3, 5, 2
SENSOR = "sensor"
NONE, SMALL, BIG = 0, 1, 2


@dataclass(frozen=True)
class Rule:
    when: Mapping[str, tuple[int, ...]]
    """One or two conditions, on a channel's RMS or on the joint's SENSOR."""
    motion: Motion
    command: int
    """NONE, SMALL or BIG, in the direction of the motion."""
    damped_by: str | None = None
    """The command fades as this channel goes from ZO to PB."""

    @property
    def idle(self) -> bool:
        return all(sets == ZO for sets in self.when.values()) and SENSOR not in self.when

    @property
    def adapts(self) -> bool:
        return not self.idle and SENSOR not in self.when


@dataclass(frozen=True)
class JointRules:
    rules: tuple[Rule, ...]
    regions: tuple[str, ...] = ()
    """Each of these angles is cut into three regions, and each combination has commands of its own."""

    @property
    def channels(self) -> set[str]:
        return {name for rule in self.rules for name in (*rule.when, rule.damped_by) if name and name != SENSOR}


def _pair(motion: Motion, damped_by: str | None = None) -> list[Rule]:
    """Either muscle ZO gives nothing, both PB gives big, and any other mix gives small."""
    first, second = motion.muscles[:2]
    commands = {(ZO, ZO): NONE, (NOT_ZO, ZO): NONE, (ZO, NOT_ZO): NONE, (PB, PB): BIG}
    commands |= dict.fromkeys(((PS, PS), (PB, PS), (PS, PB)), SMALL)
    return [Rule({first: a, second: b}, motion, command, damped_by) for (a, b), command in commands.items()]


def _single(motion: Motion) -> list[Rule]:
    return [Rule({motion.muscles[0]: sets}, motion, command) for sets, command in ((PS, SMALL), (PB, BIG))]


def _sensed(motion: Motion, most: int) -> list[Rule]:
    """Until the leading muscle is PB, the robot yields to the force on it."""
    return [
        Rule({motion.muscles[0]: NOT_PB, SENSOR: (SENSOR_ZO + size * motion.direction,)}, motion, min(size, most))
        for size in (SMALL, BIG)
    ]


def _opposed(one: str, other: str, regions: tuple[str, ...] = ()) -> JointRules:
    motions = MOTIONS[one], MOTIONS[other]
    return JointRules(tuple(rule for motion in motions for rule in _pair(motion) + _sensed(motion, SMALL)), regions)


def _forearm(with_biceps: bool) -> JointRules:
    pronation, supination = MOTIONS["pronation"], MOTIONS["supination"]
    pronator, supinator = pronation.muscles[0], supination.muscles[0]
    rules = _single(pronation) + _sensed(pronation, BIG) + _sensed(supination, BIG)
    if with_biceps:
        # In elbow flexion the pronator cancels the biceps' twist, so it tells that no supination is meant.
        rules += [Rule({pronator: ZO}, pronation, NONE)]
        rules += _pair(supination._replace(muscles=(supinator, "biceps_long")), damped_by=pronator)
    else:
        rules += [Rule({pronator: ZO, supinator: ZO}, pronation, NONE), *_single(supination)]
    return JointRules(tuple(rules), (PRONATE, WRIST))


W_EXOS = {
    PRONATE: _forearm(with_biceps=False),
    WRIST: _opposed("wrist flexion", "wrist extension", (PRONATE, WRIST)),
    DEVIATE: _opposed("radial deviation", "ulnar deviation"),
}
SUEFUL_6 = {
    FLEX: _opposed("shoulder vertical flexion", "shoulder vertical extension", (FLEX, ABDUCT)),
    ABDUCT: _opposed("shoulder abduction", "shoulder adduction", (FLEX, ABDUCT)),
    ELBOW: _opposed("elbow flexion", "elbow extension", (FLEX, ELBOW)),
    **W_EXOS,
    PRONATE: _forearm(with_biceps=True),
}
