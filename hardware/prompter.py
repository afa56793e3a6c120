"""Tells the wearer what to do: in words on the terminal, and as JSON to a display or the emulator."""

import socket
import sys
import time
from contextlib import suppress
from typing import Literal

from ..core.errors import DeviceError
from ..core.instruction import Instruction, Prompt, tell_wearer
from .rigfile.keys import Prompts

CONNECT_S = 5.0


class Prompter:
    def __init__(self, settings: Prompts) -> None:
        self._settings = settings
        self.instruction: Instruction | None = None
        try:
            self._link = socket.create_connection((settings.host, settings.port), CONNECT_S) if settings.port else None
        except OSError as error:
            raise DeviceError(
                f"prompts: nothing answers at {settings.host}, port {settings.port}: {error}. If this rig file is the "
                "emulator's, start `exolimb emulate` again."
            ) from None
        if self._link:
            self._link.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)

    def ready(self, instruction: Instruction | None) -> None:
        """Returns when the wearer has had time to take up the load and the starting posture."""
        self.instruction = instruction
        if instruction is None:
            return
        tell_wearer(instruction.text)
        if self._settings.confirm and sys.stdin and sys.stdin.isatty():
            print("Press Enter when ready.", file=sys.stderr, flush=True)
            sys.stdin.readline()
        self.send("ready")
        time.sleep(self._settings.ready_s)

    def send(self, phase: Literal["ready", "go", "rest"]) -> None:
        if self.instruction is None:
            return
        if self._link:
            prompt = Prompt(phase=phase, within_s=self._settings.ready_s, instruction=self.instruction)
            # A display that has gone is no reason to stop the robot.
            with suppress(OSError):
                self._link.sendall(prompt.model_dump_json().encode() + b"\n")
        if phase != "ready":
            tell_wearer(f"{phase.capitalize()}.")

    def close(self) -> None:
        if self._link:
            self._link.close()
