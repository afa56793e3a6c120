"""One trial of the published judgement protocol. docs/perception.md describes it."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ..core.errors import check_choice, check_range
from ..core.montage import DEFAULT_EEG_CHANNELS, eeg_montage
from ..core.protocols import Backend, Observation
from ..models.people.store import SubjectChoice, load_subject
from ..models.tasks.task import Task
from ..sim.rig import Rig
from ..sim.simulator import Simulator
from .base import TorqueEnv

JOINT, CHANNELS = "wrist_flexion", ("flexor_carpi_radialis", "extensor_carpi_ulnaris")
TRIAL_S, CUE_S, PUSH_S = 10.0, 3.0, (3.5, 5.0)
CUES, PUSHES = {"left": 1.0, "right": -1.0}, {"with": 1.0, "against": -1.0}
# Assumed: the range of a person's reaction time, and of the size and duration of their movement.
REACTION_S, SIZE_DEG, MOVE_S = (0.2, 0.4), (25.0, 42.0), (1.4, 2.2)


def _movement(start_s: float, size_deg: float, move_s: float) -> Task:
    times = [0, start_s, start_s + move_s, 6.5, 8.5]
    angles: dict[str, ArrayLike] = {JOINT: np.radians([0, 0, size_deg, size_deg, 0]), "elbow_flexion": np.pi / 2}
    return Task.from_waypoints(times, angles, name="wrist trial")


class WristTrialEnv(TorqueEnv):
    """The wearer is cued to turn the hand left or right, and the environment adds an unannounced push to the action."""

    def __init__(
        self,
        *,
        subject: SubjectChoice = "reference",
        push_nm: float = 0.4,
        eeg_channels: int | Sequence[str] = DEFAULT_EEG_CHANNELS,
        backend: Backend | str = "sim",
        render_mode: str | None = None,
    ) -> None:
        self._push_nm = check_range("push_nm", push_nm, 0, 2)
        rig = Rig(
            subject=load_subject(subject),
            task=_movement(CUE_S, 0, 1),
            joints=(JOINT,),
            emg_channels=CHANNELS,
            eeg_channels=eeg_montage(eeg_channels),
        )
        self._simulator: Simulator | None = None

        def simulate() -> Simulator:
            self._simulator = Simulator(rig, render_mode)
            return self._simulator

        super().__init__(backend, simulate, TRIAL_S, None, render_mode)
        self._cue = self._agreement = self._time_s = 0.0

    def reset(
        self, *, seed: int | None = None, options: dict[str, Any] | None = None
    ) -> tuple[Observation, dict[str, Any]]:
        """The options "cue" ("left", "right") and "push" ("with", "against") are drawn unless given."""
        options = dict(options or {})
        asked = {key: options.pop(key, None) for key in ("cue", "push")}
        obs, info = super().reset(seed=seed, options=({"error_rate": 0.5} if self._simulator else {}) | options)
        self._cue, self._agreement = (
            choices[check_choice(key, asked[key] or drawn, choices)]
            for key, choices in (("cue", CUES), ("push", PUSHES))
            for drawn in [list(choices)[self.np_random.integers(2)]]
        )
        if self._simulator:
            reaction_s, size_deg, move_s = (self.np_random.uniform(*span) for span in (REACTION_S, SIZE_DEG, MOVE_S))
            self._simulator.assign(_movement(CUE_S + reaction_s, self._cue * size_deg, move_s))
        return obs, self._annotated(info)

    def step(self, action: ArrayLike) -> tuple[Observation, float, bool, bool, dict[str, Any]]:
        # Anything but one torque goes on unchanged, to be refused with the usual message.
        if np.shape(action) == (1,) and np.asarray(action).dtype.kind in "fiu":
            action = np.add(action, self._push())
        obs, reward, terminated, truncated, info = super().step(action)
        return obs, reward, terminated, truncated, self._annotated(info)

    def _push(self) -> float:
        return self._push_nm * self._cue * self._agreement if PUSH_S[0] <= self._time_s < PUSH_S[1] else 0.0

    def _annotated(self, info: dict[str, Any]) -> dict[str, Any]:
        self._time_s = info["time_s"]
        info["cue"] = self._cue if CUE_S <= self._time_s < PUSH_S[1] else 0.0
        info["push_nm"] = self._push()
        if "truth" in info:
            info["truth"]["wrong"] = self._agreement < 0
        return info
