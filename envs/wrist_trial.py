"""One trial of the published judgement protocol. docs/perception.md describes it."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike

from ..core.errors import check_choice, check_range
from ..core.instruction import tell_wearer
from ..core.montage import DEFAULT_EEG_CHANNELS, eeg_montage
from ..core.protocols import Backend, Reading
from ..hardware.replay import Replay
from ..models.electrode_fault import ElectrodeFault
from ..models.people.store import SubjectChoice, load_subject
from ..models.tasks.task import Task
from ..sim.rig import Rig
from .backends import BackendChoice
from .base import TorqueEnv
from .electrodes import check_faults, with_faults
from .instructions import instruct

if TYPE_CHECKING:
    from ..sim.simulator import Simulator

JOINT, CHANNELS = "wrist_flexion", ("flexor_carpi_radialis", "extensor_carpi_ulnaris")
TRIAL_S, CUE_S, PUSH_S = 10.0, 3.0, (3.5, 5.0)
CUES, PUSHES = {"left": 1.0, "right": -1.0}, {"with": 1.0, "against": -1.0}
# Assumed: the range of a person's reaction time, and of the size and duration of their movement.
REACTION_S, SIZE_DEG, MOVE_S = (0.2, 0.4), (25.0, 42.0), (1.4, 2.2)
ERROR_RATE = 0.5
INSTRUCTION = "Elbow bent, wrist straight. At the cue, turn the hand that way. Half of the pushes will oppose you."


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
        electrode_faults: Sequence[ElectrodeFault] = (),
        backend: BackendChoice = "sim",
        render_mode: str | None = None,
    ) -> None:
        self._push_size_nm = check_range("push_nm", push_nm, 0, 2)
        rig = Rig(
            subject=load_subject(subject),
            task=_movement(CUE_S, 0, 1),
            joints=(JOINT,),
            emg_channels=CHANNELS,
            eeg_channels=eeg_montage(eeg_channels),
        )
        faults = check_faults(electrode_faults, CHANNELS, backend)
        self._simulator: Simulator | None = None

        def simulate() -> Backend:
            # PyBullet stays unloaded on other back ends.
            from ..sim.simulator import Simulator

            self._simulator = Simulator(rig, render_mode)
            return with_faults(self._simulator, faults, rig.subject)

        super().__init__(backend, simulate, TRIAL_S, None, render_mode)
        self._cue = self._agreement = 0.0
        self._unspoken = ""

    def _start_episode(self, options: dict[str, Any]) -> Reading:
        """The options "cue" ("left", "right") and "push" ("with", "against") are drawn unless given."""
        for key, choices in (("cue", CUES), ("push", PUSHES)):
            drawn = list(choices)[self.np_random.integers(2)]
            options[key] = check_choice(key, options.get(key) or drawn, choices)
        reaction_s, size_deg, move_s = (self.np_random.uniform(*span) for span in (REACTION_S, SIZE_DEG, MOVE_S))
        movement = _movement(CUE_S + reaction_s, CUES[options["cue"]] * size_deg, move_s)
        rest = {key: value for key, value in options.items() if key not in ("cue", "push")}
        if self._simulator:
            self._simulator.assign(movement)
            rest.setdefault("error_rate", ERROR_RATE)
        if self.hardware:
            self.hardware.instruction, self._unspoken = instruct(movement, 0, INSTRUCTION, ERROR_RATE), options["cue"]
        reading = self.backend.reset(self.np_random, rest)
        if isinstance(self.backend, Replay):
            options |= self.backend.episode.options
        self._cue, self._agreement = CUES[options["cue"]], PUSHES[options["push"]]
        return reading

    def _info(self, reading: Reading, torque: Any, limited: bool) -> dict[str, Any]:
        info = super()._info(reading, torque, limited)
        cued, pushing = (start <= info["time_s"] < PUSH_S[1] for start in (CUE_S, PUSH_S[0]))
        self._push_nm = self._push_size_nm * self._cue * self._agreement if pushing else 0.0
        info["cue"], info["push_nm"] = self._cue if cued else 0.0, self._push_nm
        if "truth" in info:
            info["truth"]["wrong"] = self._agreement < 0
        if cued and self._unspoken:
            tell_wearer(f"{self._unspoken.capitalize()}.")
            self._unspoken = ""
        return info
