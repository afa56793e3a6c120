"""A wearer steers the exoskeleton through a course by gestures, watching the arm and the joint in hand."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from ....controllers.patterns import CommandDrive, GestureRecogniser
from ....controllers.patterns.gestures.commands import SERVOS, SPEED_RAD_S
from ....core import JOINTS, Observation
from ....core.arrays import Array
from ....core.mechanics.minimum_jerk import minimum_jerk
from ....models import Subject, Task
from ....models.tasks.library import hold
from ...protocols.bout import WORN, open_env, run_bout
from .contractions import LEAD_IN_S, MOVE_S, POSTURE, STEP_S, Springs
from .gestures import PROTOCOL

# Like the published square, the course takes the two modes in turn.
COURSE_DEG = tuple(zip(list(SERVOS) * 4, (40, 45, 110, -30, 55, 30, 90, -15), strict=True))
# Assumed: how often the wearer looks, how far ahead they stop, and how long they wait before trying a gesture anew.
LOOK_S, ANTICIPATION_S, PATIENCE_S, WITHIN_DEG, STILL_RAD_S, LONGEST_S = 0.096, 0.7, 2.5, 12.0, 0.15, 80.0
_DRIVEN = [JOINTS.index(name) for name in SERVOS]


class _Operator:
    """Stands for the wearer's mind: it chooses gestures, and goes along with the commanded motion."""

    def __init__(self, drive: CommandDrive, simulator: Any, seed: int) -> None:
        self._drive, self._simulator, self._rng = drive, simulator, np.random.default_rng(seed)
        self.gesture, self.legs, self._since_s = "rest", 0, 0.0
        self._from = self._to = self._arm = POSTURE
        self.log: list[tuple[str, str]] = []
        self.reached_s: list[float] = []

    def look(self, info: dict[str, Any]) -> bool:
        now, arm = info["time_s"], info["truth"]["arm_q"]
        self.log.append((self.gesture, self._drive.gesture))
        if len(self.log) % round(LOOK_S / STEP_S):
            return False
        speed, self._arm = (arm - self._arm) / LOOK_S, arm
        wanted = self._choose(arm, speed) if now > LEAD_IN_S else "rest"
        if wanted != self.gesture or (self._drive.gesture != wanted and now - self._since_s > PATIENCE_S):
            self._from, self._to = self._hand(np.array([now]))[0], PROTOCOL.posture(wanted, self._rng)
            self.gesture, self._since_s = wanted, now
        times = np.unique(np.r_[0, np.maximum(now + np.arange(-0.3, 1.5, 0.1), 0)])
        plan = self._hand(times)
        aim, aim_speed = self._drive.aim
        plan[:, _DRIVEN] = aim + np.outer(np.maximum(times - now, -0.3), aim_speed)
        self._simulator.assign(Task.from_samples(times, dict(zip(JOINTS, plan.T, strict=True))))
        return self.legs == len(COURSE_DEG)

    def _hand(self, times: Array) -> Array:
        done = [minimum_jerk(time, MOVE_S)[0] for time in times - self._since_s - LOOK_S / 2]
        return np.asarray(self._from + np.outer(done, self._to - self._from))

    def _choose(self, arm: Array, speed: Array) -> str:
        joint, target_deg = COURSE_DEG[self.legs]
        index, heard = JOINTS.index(joint), self._drive.gesture
        gap = np.radians(target_deg) - arm[index]
        if self._drive.joint != joint:
            # Only rest after another gesture changes the joint.
            return "fist" if heard == "rest" else "rest"
        if abs(speed[index]) > STILL_RAD_S:
            coasting = ANTICIPATION_S * SPEED_RAD_S * np.sign(speed[index])
            if self.gesture == "fist" or (gap - coasting) * gap <= 0:
                return "fist"
        elif abs(gap) < np.radians(WITHIN_DEG):
            self.legs += 1
            self.reached_s.append(len(self.log) * STEP_S)
            return self.gesture
        return "flexion" if gap > 0 else "extension"


class _Joystick(CommandDrive):
    """An oracle: the same machine is told the wearer's gesture, as often as the recogniser would speak."""

    operator: _Operator

    def _gestures(self, obs: Observation) -> Sequence[str]:
        halfway = self.operator.log[-round(MOVE_S / 2 / STEP_S) :][:1]
        return [halfway[0][0]] if halfway and len(self.operator.log) % round(LOOK_S / STEP_S) == 0 else []


def steer(subject: Subject, recogniser: GestureRecogniser, seed: int, oracle: bool = False) -> dict[str, Array]:
    drive = (_Joystick if oracle else CommandDrive)(recogniser, base=Springs(PROTOCOL.stiffness))
    rig = {"joints": [*SERVOS, *PROTOCOL.stiffness], "emg_channels": PROTOCOL.channels, "eeg_channels": 0}
    task = hold("steering", elbow_flexion=90)
    with open_env(WORN, subject=subject, task=task, load_kg=0, duration_s=LONGEST_S, dt=STEP_S, **rig) as env:
        operator = _Operator(drive, env.get_wrapper_attr("backend"), seed)
        if isinstance(drive, _Joystick):
            drive.operator = operator
        bout = run_bout(env, drive, seed, until=operator.look)
    return {
        "time_s": bout.time,
        "angles_deg": np.degrees(bout.truth["arm_q"][:, _DRIVEN]),
        "gestures": np.array([[list(PROTOCOL.movements_deg).index(name) for name in pair] for pair in operator.log]),
        "reached_s": np.array(operator.reached_s),
    }
