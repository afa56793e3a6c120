"""A rig of real devices as a back end, paced in real time."""

import gc
import sys
import time
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import numpy as np

from ..core.arrays import Array
from ..core.device import Device
from ..core.errors import DeviceError, check_choice
from ..core.files import FilePath
from ..core.instruction import Instruction
from ..core.protocols import Observation, Reading
from .connection import RigConnection
from .exits import ExitWatch, cause_of
from .rigfile.reading import read_rig
from .streams.electrodes import WINDOW_S
from .timing import Timing

NAP_S = 0.002


class Hardware:
    def __init__(self, path: FilePath) -> None:
        self.rig, self._device = read_rig(path)
        self.instruction: Instruction | None = None
        """What the wearer is asked to do in an episode, unless `reset` is given another."""
        self._link = RigConnection(self.rig, self._device, Path(path).resolve().parent)
        self._timing = Timing(self._device.dt)
        self._exits: ExitWatch | None = None
        self._obs: Observation = {}
        self._due = self._observed_at = 0.0
        self._closed = False

    @property
    def device(self) -> Device:
        return self._device

    @property
    def cause(self) -> str | None:
        return self._link.cause

    def home(self) -> None:
        self._link.guard.ask("home")

    def check_clear(self) -> None:
        """Forgets the last fault, and raises if there is one still. The guard stays latched until `arm`."""
        link = self._link
        self.pause()
        link.forget()
        # Long enough for each electrode to be judged afresh.
        time.sleep(2 * WINDOW_S)
        self._refuse_to_arm()

    def _refuse_to_arm(self) -> None:
        if self._link.fault:
            raise DeviceError(f"The rig cannot be armed: {self._link.fault}")

    def arm(self) -> None:
        """Follows `check_clear`, and returns when the robot carries its own weight."""
        link = self._link
        self._refuse_to_arm()
        self._exits = self._exits or ExitWatch(link.stop)
        link.guard.ask("arm")
        if link.fault:
            link.guard.tell("trip", link.fault)
        while link.read().support < 1 and not link.cause:
            time.sleep(self._device.dt)
        self._refuse_if_stopped()

    def stop(self, cause: str | BaseException) -> None:
        self._link.stop(cause if isinstance(cause, str) else cause_of(cause))

    def pause(self) -> None:
        """Ends the episode: the controller's torque fades out, and a silent controller is no longer a stall."""
        link = self._link
        if link.stepping:
            link.guard.tell("pause")
            with link.lock:
                link.stepping = False
                link.sensors.seek(None)
            gc.unfreeze()
            link.prompter.send("rest")

    def _refuse_if_stopped(self) -> None:
        if cause := self._link.cause:
            advice = " Remove the cause, then arm() it again." if self._link.status.state != "off" else ""
            raise DeviceError(f"The rig has stopped. {cause}{advice}")

    def observe(self) -> Observation:
        """The present, outside an episode. Nothing is commanded, and a latched guard does not prevent it."""
        link = self._link
        now = time.monotonic()
        self._begin(now - self._device.dt)
        try:
            self._await_block(now)
        finally:
            with link.lock:
                link.stepping = False
                link.sensors.seek(None)
        if link.fault:
            self._refuse_if_stopped()
        return self._copy()

    def reset(self, rng: np.random.Generator, options: Mapping[str, Any]) -> Reading:
        """Moves nothing: the episode starts wherever the arm is."""
        for key in options:
            check_choice("reset option on hardware", key, ("instruction",))
        self.pause()
        # With the motors off there is nothing to latch.
        if self._link.read().state == "off":
            self._link.forget()
        self._refuse_if_stopped()
        while self._link.read().share > 0 and not self._link.fault:
            time.sleep(self._device.dt)
        self._link.prompter.ready(options.get("instruction", self.instruction))
        return Reading(self.observe())

    def _begin(self, now: float) -> None:
        with self._link.lock:
            self._link.stepping, self._due = True, now
            self._link.poll()
            self._link.sensors.seek(now)

    def step(self, torque: Array) -> Reading:
        link = self._link
        if not link.cause:
            if link.stepping:
                self._timing.commanded(time.monotonic(), self._observed_at, link.sensors.taken_at())
            else:
                # A full collection over everything loaded so far would take several steps.
                gc.freeze()
                link.prompter.send("go")
                self._begin(time.monotonic())
            link.guard.tell("drive", torque)
            self._due += self._device.dt
            time.sleep(max(0.0, self._due - time.monotonic()))
            self._await_block(self._due)
            self._observed_at = time.monotonic()
            self._timing.observed(self._observed_at - self._due)
            if (late_s := self._observed_at - self._due) > self.rig.safety.behind_s:
                link.stop(f"controller: the loop has fallen {1e3 * late_s:.0f} ms behind real time.")
        if link.cause:
            self.pause()
            link.read()
        return Reading(self._copy(), ended=link.cause)

    def _await_block(self, due: float) -> None:
        """After a fault the last good observation stands, so that no NaN reaches the controller."""
        link, dt = self._link, self._device.dt
        link.poll()
        while not (link.fault or link.sensors.ready(due)):
            time.sleep(NAP_S)
            # Waiting for a stream is not a stall.
            link.read(max_age_s=dt)
            link.poll()
        if not link.fault:
            # A late loop could never catch up if each of its steps waited for the drives.
            obs, status = link.sensors.take(due), link.read(max_age_s=dt / 2 if time.monotonic() > due + dt else 0.0)
            self._obs = obs | {"q": status.q, "qd": status.qd}

    def _copy(self) -> Observation:
        return {key: values.copy() for key, values in self._obs.items()}

    def report(self) -> dict[str, Any]:
        link = self._link
        status = link.status if self._closed else link.read()
        stop = {"state": status.state, "cause": link.cause, "detected_at": status.detected_at}
        return {**stop, **self._timing.report(), "streams": link.sensors.report()}

    def close(self) -> None:
        if self._closed:
            return
        self._closed = True
        # Gymnasium's `with` block and `finally` both close without saying why.
        if (error := sys.exception()) is not None:
            self.stop(error)
        try:
            self.pause()
            self._link.close()
        finally:
            if self._exits:
                self._exits.close()
