"""A wearer who lets the robot lead, and steers it by pressing with the wrist. All figures are assumed."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

# Shares of the wrist's rested strength, flexion positive, set so that the recorded muscle is about 20%, 20% and 70%
# active. No two presses are equally hard.
EFFORTS = {"flex": 0.19, "extend": -0.15, "grasp": 0.62}
EFFORT_SPREAD = 0.12
# A press is held until the robot answers, or patience runs out. Then the wearer takes a look.
RAMP_S, REACTION_S, PATIENCE_S, LOOK_S = 0.15, 0.25, 1.5, (0.3, 0.8)
SIGHT_NOISE_M, CLOSE_ENOUGH_M = 0.003, 0.01


@dataclass
class Press:
    meaning: str
    effort: float
    start_s: float
    release_s: float

    @property
    def end_s(self) -> float:
        return self.release_s + RAMP_S

    def effort_at(self, time_s: float) -> float:
        share = min(max(min(time_s - self.start_s, self.end_s - time_s) / RAMP_S, 0.0), 1.0)
        return self.effort * share * share * (3 - 2 * share)


class Operator:
    """Nudges the hand until it looks lined up with the object, then confirms. Given cues, follows those instead."""

    def __init__(self, rng: np.random.Generator, cues: Sequence[tuple[float, str]] = ()) -> None:
        self._rng, self._cued = rng, bool(cues)
        self.presses = [self._press(meaning, time_s + REACTION_S) for time_s, meaning in cues]
        self._look_s, self._busy_s = rng.uniform(*LOOK_S), 0.0

    def effort(self, time_s: float, robot_moving: bool) -> float:
        press = next((press for press in self.presses if press.start_s <= time_s < press.end_s), None)
        if press and robot_moving:
            press.release_s = min(press.release_s, time_s + REACTION_S)
        if press or robot_moving:
            self._busy_s = time_s
        return press.effort_at(time_s) if press else 0.0

    def ready(self, time_s: float) -> bool:
        return not self._cued and time_s > self._busy_s + self._look_s

    def decide(self, time_s: float, object_left_of_hand_m: float) -> None:
        seen = object_left_of_hand_m + self._rng.normal(0, SIGHT_NOISE_M)
        meaning = "grasp" if abs(seen) < CLOSE_ENOUGH_M else "flex" if seen > 0 else "extend"
        self.presses.append(self._press(meaning, time_s))
        self._look_s, self._busy_s = self._rng.uniform(*LOOK_S), time_s

    def _press(self, meaning: str, start_s: float) -> Press:
        return Press(meaning, EFFORTS[meaning] * self._rng.lognormal(0, EFFORT_SPREAD), start_s, start_s + PATIENCE_S)
