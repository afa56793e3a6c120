"""A Gymnasium environment over any back end."""

import math
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from typing import TYPE_CHECKING, Any, cast

import gymnasium as gym
import numpy as np
from gymnasium import spaces
from numpy.typing import ArrayLike

from ..core.device import Device
from ..core.errors import InputError, check_choice, check_range
from ..core.protocols import Backend, Observation, Reading
from ..core.safety import Limits, SafetyLimiter, tighten
from .backends import BackendChoice, is_rig_file, open_backend
from .operation import Operated

if TYPE_CHECKING:
    from ..hardware.backend import Hardware

# Generous bounds, so that no sensor can leave its space.
_BOUNDS = {
    "emg": 1.0,
    "eeg": 1.0,
    "q": 2 * np.pi,
    "qd": 100.0,
    "cuff": 1e4,
    "wearer_q": 2 * np.pi,
    "wearer_qd": 100.0,
}
_OTHER_BOUND = 1e6


def observation_space(device: Device, backend: object = None) -> spaces.Space[Any]:
    """A back end with further sensors gives their shapes in `extra_signals`."""
    shapes: dict[str, tuple[int, ...]] = {
        "emg": (round(device.dt * device.emg_rate), len(device.emg_channels)),
        "eeg": (round(device.dt * device.eeg_rate), len(device.eeg_channels)),
        "q": (len(device.joints),),
        "qd": (len(device.joints),),
        "cuff": (len(device.cuffs), 6),
    }
    if device.wearer_joints:
        shapes |= dict.fromkeys(("wearer_q", "wearer_qd"), (len(device.wearer_joints),))
    shapes = dict(getattr(backend, "extra_signals", {})) | shapes
    bounds = {key: _BOUNDS.get(key, _OTHER_BOUND) for key in shapes}
    return spaces.Dict({key: spaces.Box(-bounds[key], bounds[key], shapes[key], np.float64) for key in shapes})


class TorqueEnv(Operated, gym.Env[Observation, ArrayLike]):
    """Checks and limits each action, keeps time, and leaves the physics to the back end."""

    metadata = {"render_modes": ["rgb_array", "human"], "render_fps": 125}  # noqa: RUF012

    def __init__(
        self,
        backend: BackendChoice,
        simulator: Callable[[], Backend],
        duration_s: float | None,
        limits: Limits | None,
        render_mode: str | None,
    ) -> None:
        if render_mode is not None:
            check_choice("render_mode", render_mode, self.metadata["render_modes"])
        duration = math.inf if duration_s is None else check_range("duration_s", duration_s, 0.004)
        self.backend = opened = open_backend(backend, simulator)
        if is_rig_file(backend):
            self.hardware = cast("Hardware", opened)
        self.render_mode = render_mode
        self.device = opened.device
        if limits is not None:
            with self._closing_on_error():
                self.device = replace(opened.device, limits=tighten(opened.device.limits, limits))
        self.metadata = self.metadata | {"render_fps": round(1 / self.device.dt)}
        self.observation_space = observation_space(self.device, opened)
        self.action_space = spaces.Box(-self.device.limits.torque, self.device.limits.torque, dtype=np.float64)
        self._limiter = SafetyLimiter(self.device.limits, self.device.joints, self.device.dt)
        self._last_step = duration / self.device.dt - 1e-6
        self._steps = 0
        # What the environment itself adds to the next action.
        self._push_nm = 0.0

    @contextmanager
    def _closing_on_error(self) -> Iterator[None]:
        try:
            yield
        except BaseException:
            self.close()
            raise

    def reset(
        self, *, seed: int | None = None, options: dict[str, Any] | None = None
    ) -> tuple[Observation, dict[str, Any]]:
        self._check_open()
        super().reset(seed=seed)
        options = dict(options or {})
        reading = self._start_episode(options)
        if self._writer:
            self._writer.begin(reading, seed, options)
        self._steps = 0
        holding = self.device.kinematics.gravity_torque(reading.obs["q"])
        self._limiter.reset(holding)
        return reading.obs, self._info(reading, holding, False)

    def step(self, action: ArrayLike) -> tuple[Observation, float, bool, bool, dict[str, Any]]:
        if self._joint_state is None:
            raise InputError("Call reset() on an open environment before step().")
        try:
            torque, limited = self._limiter.apply(action, *self._joint_state, self._push_nm)
            reading = self.backend.step(torque)
            if self._writer:
                self._writer.add(action, torque, reading)
        except BaseException as error:
            if self.hardware:
                self.hardware.stop(error)
            raise
        self._steps += 1
        reward = 0.0 if reading.truth is None else self._reward(reading)
        info = self._info(reading, torque, limited)
        truncated = self._steps >= self._last_step
        if truncated and self.hardware:
            self.hardware.pause()
        return reading.obs, reward, reading.ended is not None, truncated, info

    def render(self) -> Any:
        draw = getattr(self.backend, "render", None)
        return draw() if draw and self.render_mode else None

    def close(self) -> None:
        self._closed, self._joint_state = True, None
        try:
            self.backend.close()
        finally:
            if self._writer:
                self._writer.close(self.hardware.cause if self.hardware else None)

    def _start_episode(self, options: dict[str, Any]) -> Reading:
        """What this adds to `options` is recorded with them."""
        return self.backend.reset(self.np_random, options)

    def _reward(self, reading: Reading) -> float:
        return 0.0

    def _info(self, reading: Reading, torque: Any, limited: bool) -> dict[str, Any]:
        # Copies, so that a controller that edits its observation cannot blind the safety limits.
        self._joint_state = reading.obs["q"].copy(), reading.obs["qd"].copy()
        info = {"time_s": self._steps * self.device.dt, "torque": torque, "limited": limited}
        if reading.truth is not None:
            info["truth"] = reading.truth
        if reading.ended is not None:
            info["ended"] = reading.ended
        if self.render_mode == "human":
            self.render()
        return info
