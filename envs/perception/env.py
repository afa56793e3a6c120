"""Learning when to correct a reach. docs/perception.md describes observations, actions and rewards."""

import copy
import os
from collections.abc import Sequence
from contextlib import closing
from typing import Any

import gymnasium as gym
import numpy as np
from gymnasium import spaces
from numpy.typing import ArrayLike

from ...controllers import PowerAssist
from ...controllers.judges import Epoch, Judge
from ...controllers.judges.epochs import Judging, check_judge
from ...core.arrays import Array
from ...core.errors import InputError, check_choice, check_range
from ...core.files import FilePath
from ...core.montage import DEFAULT_EEG_CHANNELS, eeg_montage
from ...core.names import EMG_CHANNELS
from ...core.protocols import Controller, Observation
from ...models.electrode_fault import ElectrodeFault
from ...models.people.store import SubjectChoice, load_subject
from ...models.tasks.reach import EPISODE_S
from ...sim.scenes.tabletop import Tabletop
from ..electrodes import check_faults, with_faults
from .rehearsal import REHEARSALS, rehearse
from .sensing import Senses, agent_space
from .session import STEPS_PER_DECISION, Session, Stretch

ON_TARGET_M, NEEDED_FROM_M = 0.04, 0.015
# For each decision at full force, under either reward; and under the task reward, for each needless or wrong push.
FORCE_COST, WRONG_PUSH_COST = 0.02, 0.3


class PerceptionAssistEnv(gym.Env[Observation, ArrayLike]):
    """A wearer with a perception deficit reaches for one of several objects; the action is a force at the hand."""

    metadata = {"render_modes": ["rgb_array", "human"], "render_fps": 10}  # noqa: RUF012

    def __init__(
        self,
        *,
        subject: SubjectChoice = "reference",
        reward: str = "task",
        judge: Judging | FilePath | None = None,
        controller: Controller | None = None,
        raw_signals: bool = False,
        eeg_channels: int | Sequence[str] = DEFAULT_EEG_CHANNELS,
        electrode_faults: Sequence[ElectrodeFault] = (),
        load_kg: float = 0.0,
        render_mode: str | None = None,
    ) -> None:
        self._judged = check_choice("reward", reward, ("task", "judged")) == "judged"
        self._judge = Judge.load(judge) if isinstance(judge, str | os.PathLike) else check_judge(judge, "a file")
        if not (controller is None or isinstance(controller, Controller)):
            raise InputError(f"controller must have the methods reset(device) and step(obs); got {controller!r}.")
        if render_mode is not None:
            check_choice("render_mode", render_mode, self.metadata["render_modes"])
        self.render_mode, self._raw_signals = render_mode, raw_signals
        self._rig = (load_subject(subject), eeg_montage(eeg_channels), load_kg)
        # A copy, because the environments of a vector would otherwise share one controller's state.
        self._controller = PowerAssist() if controller is None else copy.deepcopy(controller)
        faults = check_faults(electrode_faults, EMG_CHANNELS)
        table = Tabletop(*self._rig, render_mode)
        self._session = Session(table, self._controller, render_mode, with_faults(table, faults, self._rig[0]))
        self.device = self._session.rig.device
        self.observation_space = agent_space(self.device, raw_signals)
        self.action_space = spaces.Box(-1.0, 1.0, (3,), np.float32)
        self._senses: Senses | None = None

    def rehearse(self, count: int = REHEARSALS) -> tuple[list[Epoch], list[bool]]:
        """Stages pushes whose rightness an experimenter knows, and gives what `Judge.fit` takes. Ends any reach."""
        self._senses = None
        session = Session(Tabletop(*self._rig, None), self._controller, None)
        with closing(session.rig):
            return rehearse(session, round(check_range("count", count, 8)))

    def reset(
        self, *, seed: int | None = None, options: dict[str, Any] | None = None
    ) -> tuple[Observation, dict[str, Any]]:
        super().reset(seed=seed)
        for key in options or {}:
            check_choice("reset option", key, ("fatigue", "error_rate"))
        if self._judged and self._judge is None:
            self._judge = Judge().fit(*self.rehearse())
        stretch = self._session.start(int(self.np_random.integers(2**63)), options or {})
        self._senses = Senses(self.device, self._session.table.reach.scene, self._raw_signals, self.np_random)
        self._pushes = self._wrong_pushes = 0
        self._needed = self._correction(stretch) != 0
        self._now = stretch
        return self._senses.observe(stretch, np.zeros(3)), self._info(stretch, None)

    def step(self, action: ArrayLike) -> tuple[Observation, float, bool, bool, dict[str, Any]]:
        if self._senses is None:
            raise InputError("Call reset() to start a reach before step().")
        force, table = _checked(action), self._session.table
        correction, touched = self._correction(self._now), table.collided
        self._now = stretch = self._session.advance(force)
        wrong = stretch.judged_push_began and float(force[:2] @ table.reach.left) * correction <= 0
        self._pushes += stretch.judged_push_began
        self._wrong_pushes += wrong
        doubt = self._judge.error_probability(stretch.epoch) if stretch.epoch and self._judge else None
        info, obs = self._info(stretch, doubt), self._senses.observe(stretch, force)
        ended = stretch.info["time_s"] > EPISODE_S - STEPS_PER_DECISION * self.device.dt / 2
        reward = -FORCE_COST * min(1.0, float(np.linalg.norm(force)))
        if self._judged:
            reward += 0.0 if doubt is None else 1 - 2 * check_range("The judge's probability", doubt, 0, 1)
        else:
            reward += (ended and info["truth"]["success"]) - (table.collided and not touched) - WRONG_PUSH_COST * wrong
        if ended:
            self._senses = None
        return obs, float(reward), ended, False, info

    def render(self) -> Any:
        return self._session.rig.render()

    def close(self) -> None:
        self._session.rig.close()

    def _correction(self, stretch: Stretch) -> float:
        leftward = self._session.table.reach.correction_m(stretch.info["time_s"])
        return leftward if abs(leftward) >= NEEDED_FROM_M else 0.0

    def _info(self, stretch: Stretch, doubt: float | None) -> dict[str, Any]:
        table, reach = self._session.table, self._session.table.reach
        hand = table.arm.grip_position(stretch.info["truth"]["arm_q"])
        miss = float(np.linalg.norm(hand[:2] - reach.scene.objects[reach.target]))
        truth = {
            "target": reach.target,
            "needed_help": self._needed,
            "correction": np.r_[self._correction(stretch) * reach.left, 0.0],
            "hand": hand,
            "objects": reach.scene.objects.copy(),
            "obstacles": reach.scene.obstacles.copy(),
            "miss_m": miss,
            "collided": table.collided,
            "success": miss < ON_TARGET_M and not table.collided,
            "pushes": self._pushes,
            "wrong_pushes": self._wrong_pushes,
        }
        return {"time_s": stretch.info["time_s"], "truth": truth} | (
            {} if doubt is None else {"error_probability": doubt}
        )


def _checked(action: ArrayLike) -> Array:
    try:
        force = np.array(action, dtype=float)
    except (TypeError, ValueError):
        force = np.array(np.nan)
    if force.shape != (3,) or not np.isfinite(force).all():
        raise InputError(f"The action must be three finite numbers from -1 to 1 (forward, left, up), got {action!r}.")
    return np.asarray(np.clip(force, -1.0, 1.0))
