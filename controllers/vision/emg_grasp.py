"""The robot takes the hand to a planned grasp, and the wearer corrects it by EMG. After Ubeda et al. (2018)."""

from collections.abc import Sequence

import numpy as np

from ...core.arrays import Array
from ...core.device import Device
from ...core.errors import NOT_RESET, InputError, check_choice
from ...core.protocols import Observation
from .commands import CommandDecoder, Thresholds
from .grasp_plan import Grasp
from .guide import Guide

PRE_GRASP_M, FIRST_STEP_M = 0.1, 0.05
# Assumed, as is that flexion, which swings the right hand to the left, steps that way.
SMALLEST_STEP_M, APPROACH_S, STEP_S, ADVANCE_S = 0.006, 1.2, 0.5, 1.0
LEFT, SIDES = np.array([0.0, 1.0, 0.0]), {"flex": 1, "extend": -1}


class EmgGrasp:
    """One grasp. `state` is "correcting", "grasping", then "done" or "out of reach".

    Without `thresholds`, vision works alone. `channels` are the flexor and the extensor. `commands` lists the time and
    name of those obeyed: one that comes during a move, or would lead out of reach, is dropped.
    """

    def __init__(
        self,
        grasp: Grasp,
        thresholds: Thresholds | None,
        *,
        steady: bool = True,
        channels: Sequence[str] = ("flexor_carpi_radialis", "extensor_carpi_radialis"),
    ) -> None:
        if len(channels) != 2:
            raise InputError(f"channels must name a flexor and an extensor, got {channels!r}.")
        self._grasp, self._thresholds, self._steady, self._channels = grasp, thresholds, steady, channels
        # With no sideways part in the advance, the gap that the wearer sees beforehand is the one that remains.
        ahead = grasp.approach - LEFT * (grasp.approach @ LEFT)
        self._advance = PRE_GRASP_M * ahead / max(float(np.linalg.norm(ahead)), 1e-9)

    def reset(self, device: Device) -> None:
        self._dt, self._guide, self._decoder = device.dt, Guide(), None
        self._guide.reset(device)
        if self._thresholds:
            names = device.emg_channels
            self._columns = [names.index(check_choice("EMG channel", name, names)) for name in self._channels]
            self._decoder = CommandDecoder(self._thresholds, device.emg_rate, device.mains_hz, steady=self._steady)
        self._target, self._step_m, self._side, self._steps = self._grasp.centre, FIRST_STEP_M, 0, 0
        self.state = "correcting"
        self.commands: list[tuple[float, str]] = []

    @property
    def moving(self) -> bool:
        return self._guide.moving

    def step(self, obs: Observation) -> Array:
        if not hasattr(self, "commands"):
            raise InputError(NOT_RESET)
        if self._steps == 0 and not self._line_up(obs["q"], self._target, APPROACH_S):
            self.state = "out of reach"
        self._steps += 1
        for command in self._decoder.push(obs["emg"][:, self._columns]) if self._decoder else ["grasp"]:
            if self.state == "correcting" and not self.moving and command != "rest":
                self._obey(command, obs["q"])
        if self.state == "grasping" and not self.moving:
            self.state = "done"
        return self._guide.step(obs)

    def _obey(self, command: str, q: Array) -> None:
        if command == "grasp":
            self.state = "grasping"
            self._guide.move(q, self._closed, ADVANCE_S)
        else:
            side = SIDES[command]
            step_m = max(self._step_m / 2, SMALLEST_STEP_M) if side == -self._side else self._step_m
            if not self._line_up(q, self._target + side * step_m * LEFT, STEP_S):
                return
            self._step_m, self._side = step_m, side
        self.commands.append((self._steps * self._dt, command))

    def _line_up(self, q: Array, target: Array, duration_s: float) -> bool:
        """Moves to the place before the target, if both can be reached."""
        before, closed = (self._guide.posture(point, self._grasp.axis) for point in (target - self._advance, target))
        if before is None or closed is None:
            return False
        self._target, self._closed = target, closed
        self._guide.move(q, before, duration_s)
        return True
