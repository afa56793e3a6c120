"""Plays a person's recorded signals to a controller, which drives the simulated robot elbow."""

from collections.abc import Mapping
from contextlib import closing
from dataclasses import replace
from typing import Any

import numpy as np

from ...core import Controller, Device, Reading
from ...core.arrays import Array
from ...models import Subject
from ...models.tasks.library import hold
from ...sim.rig import Rig
from ...sim.simulator import Simulator
from .bout import REMOTE, Bout, Env, open_env, run_bout


class Playback:
    """A back end. `signals` replace those of the observation, and `described` the fields of the device."""

    def __init__(
        self, rig: Rig, signals: Mapping[str, Array], described: Mapping[str, Any], render_mode: str | None
    ) -> None:
        self._robot = Simulator(rig, render_mode)
        self._device = replace(self._robot.device, **described)
        self._signals, self._step = signals, 0
        self.render, self.close = self._robot.render, self._robot.close

    @property
    def device(self) -> Device:
        return self._device

    def reset(self, rng: np.random.Generator, options: Mapping[str, Any]) -> Reading:
        self._step = 0
        return self._with_recording(self._robot.reset(rng, options))

    def step(self, torque: Array) -> Reading:
        self._step += 1
        return self._with_recording(self._robot.step(torque))

    def _with_recording(self, reading: Reading) -> Reading:
        for key, values in self._signals.items():
            reading.obs[key] = values[min(self._step, len(values) - 1)].copy()
        return reading


def playback_env(
    signals: Mapping[str, Array], subject: Subject, render_mode: str | None = None, **described: Any
) -> closing[Env]:
    """`subject` only sizes the robot."""
    backend = Playback(Rig(subject=subject, task=hold("hanging"), wearer="absent"), signals, described, render_mode)
    duration_s = len(signals["emg"]) * backend.device.dt
    return open_env(
        REMOTE,
        backend=backend,
        duration_s=duration_s,
        render_mode=render_mode,
    )


def robot_angle(
    bout: Bout, subject: Subject, controller: Controller, steps: slice = slice(None), emg_scale: float = 1.0
) -> Array:
    """Where the robot elbow goes when `controller` is given the person's signals from a remote bout."""
    signals = {key: bout.signals[key][steps] for key in ("wearer_q", "wearer_qd")}
    signals["emg"] = emg_scale * bout.signals["emg"][steps]
    described = {key: getattr(bout.device, key) for key in ("emg_channels", "wearer_joints", "mains_hz")}
    with playback_env(signals, subject, **described) as env:
        return run_bout(env, controller, 0).signals["q"][:, 0]
