"""Steps the simulator in real time, between serving its ports."""

import selectors
import time
from multiprocessing.connection import Connection
from typing import Any

import numpy as np

from ..core.arrays import Array
from ..core.instruction import Prompt
from ..core.names import JOINTS
from ..hardware.rigfile.device import cuff_channels
from ..hardware.rigfile.keys import FORMAT, VERSION
from ..sim.live import LiveSimulator
from ..sim.rig import Rig
from .can import CanCuffs
from .drives import EmulatedDrives
from .faults import RANGE_V, corrupt
from .lsl import LslOutlet
from .ports import Client, Port
from .trigno import TrignoServer
from .wearer import obey

# Its clock runs a little fast, as no two crystals agree.
DRIFT = 100e-6
READY_S, DELAY_S = 2.0, 0.022


class Server:
    def __init__(self, rig: Rig, seed: int, same_noise: bool, lsl: tuple[str, ...], schedule: dict[str, float]) -> None:
        self._rig, self._schedule = rig, schedule
        self._simulator = LiveSimulator(rig, seed, same_noise)
        device, self._obs = self._simulator.device, self._simulator.first
        # Only select() waits for less than a whole millisecond.
        self._selector = selector = selectors.SelectSelector()
        self._drives = EmulatedDrives(selector, device, self._obs["q"])
        self._prompts = Port(selector, b"\n", self._on_prompt)
        self._channels = {
            "emg": device.emg_channels,
            "eeg": device.eeg_channels,
            "cuff": tuple(cuff_channels(device.cuffs)),
            "motion": device.wearer_joints,
        }
        self._rates = {"emg": device.emg_rate, "eeg": device.eeg_rate, "cuff": 2 / rig.dt, "motion": 2 / rig.dt}
        self._outlets: dict[str, LslOutlet | TrignoServer | CanCuffs] = {
            key: LslOutlet(key, self._channels[key], self._rates[key]) for key in lsl
        }
        if "emg" not in lsl:
            self._outlets["emg"] = TrignoServer(selector, len(device.emg_channels), device.emg_rate)
        if "cuff" not in lsl and device.worn:
            self._outlets["cuff"] = CanCuffs(selector, len(device.cuffs), self._rates["cuff"])
        self._ports = [self._drives.server.port, self._prompts, *(p for o in self._outlets.values() for p in o.ports)]
        self._fault, self._fault_at, self._went_at = "none", 0.0, np.inf
        self._due = time.monotonic()
        # Loads the remaining kernels before anyone is waiting.
        for _ in range(2):
            self._step()

    def describe(self) -> dict[str, Any]:
        """The rig file's content."""
        subject, device = self._rig.subject, self._simulator.device
        start = dict(zip(JOINTS, np.degrees(self._rig.task.posture(0)).round(6).tolist(), strict=True))
        locked = {name: angle for name, angle in start.items() if angle and device.worn and name not in device.joints}
        document: dict[str, Any] = {
            "format": FORMAT,
            "version": VERSION,
            "dt": device.dt,
            "mains_hz": round(device.mains_hz),
            "robot": {"worn": device.worn, "locked_deg": locked},
            "wearer": {
                "sex": subject.sex,
                "stature_m": round(subject.stature_m, 3),
                "mass_kg": round(subject.mass_kg, 1),
            },
            "drives": {"driver": "mit", "options": {"bus": self._drives.server.bus}, "keeps_zero": True},
            "joints": self._drives.joint_settings,
        }
        for key, names in self._channels.items():
            if outlet := self._outlets.get(key):
                document[key] = dict(outlet.settings)
                if key in RANGE_V:
                    document[key] |= {"rate": self._rates[key], "range_mv": 1e3 * RANGE_V[key], "delay_s": DELAY_S}
                document[key]["channels"] = dict(zip(names, outlet.sources, strict=True))
        return document | {"prompts": {"confirm": False, "ready_s": READY_S, "port": self._prompts.number}}

    def _on_prompt(self, client: Client, line: str) -> None:
        prompt = Prompt.model_validate_json(line)
        obey(self._simulator, prompt)
        if prompt.phase == "go":
            self._went_at = min(self._went_at, time.monotonic())

    def inject(self, fault: str) -> float:
        self._fault, self._fault_at = fault, self._due
        key, _, kind = fault.partition("-")
        self._drives.fault = kind if key == "drive" else ""
        if kind == "lost":
            self._outlets[key].disconnect()
        return time.monotonic()

    def sent(self) -> dict[str, int]:
        return {key: outlet.sent for key, outlet in self._outlets.items()}

    def _step(self) -> None:
        self._obs = self._simulator.half_step(self._drives.apply(self._obs["q"], self._obs["qd"]))
        faulty, _, kind = self._fault.partition("-")
        for key, outlet in self._outlets.items():
            samples: Array = self._obs["wearer_q" if key == "motion" else key].reshape(-1, len(self._channels[key]))
            times = self._due - np.arange(len(samples), dtype=float)[::-1] / self._rates[key]
            if key == faulty:
                samples = corrupt(key, kind, samples, times, self._due - self._fault_at, self._rig.subject.mains_hz)
            if len(samples):
                outlet.push(samples, times)
        for fault, after_s in tuple(self._schedule.items()):
            if self._due >= self._went_at + after_s:
                del self._schedule[fault]
                self.inject(fault)

    def serve(self, pipe: Connection) -> None:
        """Until the other end of the pipe closes, which raises EOFError."""

        def answer() -> None:
            method, arguments = pipe.recv()
            pipe.send(getattr(self, method)(*arguments))

        self._selector.register(pipe, selectors.EVENT_READ, answer)
        self._due = time.monotonic()
        while True:
            for ready, _ in self._selector.select(max(0.0, self._due - time.monotonic())):
                ready.data()
            if time.monotonic() >= self._due:
                self._step()
                self._due += self._rig.dt / 2 / (1 + DRIFT)
            for port in self._ports:
                port.flush()
