"""The open connections of a rig, watched for faults whether or not an episode is running."""

import atexit
import threading
import time
from contextlib import ExitStack, closing
from pathlib import Path

from ..core.device import Device
from ..core.errors import DeviceError
from .drivers.loading import connect_source
from .guard.link import GuardLink
from .guard.supervisor import Status
from .prompter import Prompter
from .rigfile.keys import RigFile
from .streams.sensors import Sensors

# Trigno takes about 2 s to send its first sample.
FIRST_SAMPLE_S, IDLE_POLL_S = 15.0, 0.005


class RigConnection:
    def __init__(self, rig: RigFile, device: Device, folder: Path) -> None:
        self.fault: str | None = None
        self.stepping = False
        """While set, the loop polls the sensors itself."""
        self._read_at = 0.0
        self.lock, self._closing = threading.Lock(), threading.Event()
        with ExitStack() as stack:
            self.prompter = stack.enter_context(closing(Prompter(rig.prompts)))
            self.guard = stack.enter_context(closing(GuardLink(rig, device, folder)))
            self.status = self.guard.started()
            sources = {
                key: stack.enter_context(closing(connect_source(key, sensor.driver, sensor.options, folder)))
                for key, sensor in rig.sensors.items()
            }
            self.sensors = Sensors(rig, device, sources)
            watcher = threading.Thread(target=self._watch, name="exolimb-sensors", daemon=True)
            watcher.start()
            stack.callback(watcher.join)
            stack.callback(self._closing.set)
            self._await_devices()
            time.sleep(rig.settle_s)
            self._stack = stack.pop_all()
        atexit.register(self.close)

    def _await_devices(self) -> None:
        end = time.monotonic() + FIRST_SAMPLE_S
        while not self.read().answered or self.sensors.silent:
            if self.status.problem and not self.status.answered:
                raise DeviceError(f"{self.status.problem} Check the power, the bus and the motor's id.")
            if time.monotonic() > end:
                silent = ", ".join(self.sensors.silent) or "drives"
                raise DeviceError(self.fault or f"{silent}: connected, but nothing came in {FIRST_SAMPLE_S:g} s.")
            time.sleep(IDLE_POLL_S)

    def _watch(self) -> None:
        while not self._closing.wait(IDLE_POLL_S):
            with self.lock:
                if not self.stepping:
                    self.poll()

    def poll(self) -> None:
        """The caller holds `lock`, or has set `stepping` while holding it."""
        if fault := self.sensors.poll(time.monotonic()):
            self.stop(fault)

    def stop(self, cause: str) -> None:
        """Safe in any thread and in a signal handler. The first cause stands."""
        if self.fault is None:
            self.fault = cause
            self.guard.tell("trip", cause, time.monotonic())

    @property
    def cause(self) -> str | None:
        """Why the rig has stopped: what the guard has latched, or else a fault seen here."""
        return self.status.cause or self.fault

    def forget(self) -> None:
        self.fault = None

    def read(self, max_age_s: float = 0.0) -> Status:
        if time.monotonic() - self._read_at < max_age_s:
            return self.status
        try:
            self.status = self.guard.ask("read")
            self._read_at = time.monotonic()
            self.fault = self.fault or self.status.problem
        except DeviceError as error:
            self.status = self.status._replace(state="safe", cause=str(error), problem=str(error), answered=False)
            self.fault = str(error)
        return self.status

    def close(self) -> None:
        atexit.unregister(self.close)
        # Closed streams must not read as a fault while the arm is lowered.
        self._closing.set()
        self._stack.close()
