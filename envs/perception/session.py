"""The wearer at the table, under power assist, advanced one decision at a time."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from ...controllers.judges import Epoch, EpochRecorder
from ...core.arrays import Array
from ...core.protocols import Backend, Controller, Observation
from ...sim.scenes.tabletop import Tabletop
from ..base import TorqueEnv
from .pushing import Pusher

STEPS_PER_DECISION = 12
MAX_FORCE_N = 7.0
# A push is judged if it starts firmly after a pause. Others could pass unnoticed, and no reaction looks like consent.
# So does tension that is still fading from the push before, which is why the pause is long.
FIRM_FROM, QUIET_BELOW, QUIET_S, FIRST_JUDGED_S = 0.8, 0.1, 1.4, 0.75
EXPECTED_ERROR_RATE = 0.3


@dataclass(frozen=True)
class Stretch:
    """What happened during one decision."""

    observations: list[Observation]
    info: dict[str, Any]
    judged_push_began: bool = False
    epoch: Epoch | None = None


class Session:
    def __init__(
        self, table: Tabletop, controller: Controller, render_mode: str | None, backend: Backend | None = None
    ) -> None:
        """`backend` is a wrapper around the table, where there is one."""
        self.table, self._controller = table, controller
        self.rig = TorqueEnv(backend or table, lambda: table, None, None, render_mode)
        self._pusher = Pusher(controller, table.device)

    def start(self, seed: int, options: dict[str, Any]) -> Stretch:
        self._obs, info = self.rig.reset(seed=seed, options={"error_rate": EXPECTED_ERROR_RATE} | options)
        self._controller.reset(self.rig.device)
        self._recorder, self._quiet_s = EpochRecorder(self.rig.device), QUIET_S - FIRST_JUDGED_S
        return Stretch([self._obs] * STEPS_PER_DECISION, info)

    def advance(self, action: Array) -> Stretch:
        size = float(np.linalg.norm(action))
        began = size >= FIRM_FROM and self._quiet_s >= QUIET_S and self._recorder.mark_push()
        self._quiet_s = self._quiet_s + STEPS_PER_DECISION * self.rig.device.dt if size < QUIET_BELOW else 0.0
        force = MAX_FORCE_N * action / max(1.0, size) if size else None
        observations, epoch = [], None
        for _ in range(STEPS_PER_DECISION):
            self._obs, _, _, _, info = self.rig.step(self._pusher.torque(self._obs, force))
            observations.append(self._obs)
            epoch = self._recorder.add(self._obs) or epoch
        return Stretch(observations, info, began, epoch)
