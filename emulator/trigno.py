"""Plays the Trigno Control Utility."""

import re
import selectors

import numpy as np

from ..core.arrays import Array
from .ports import HOST, Client, Port

FRAME_SAMPLES, SLOTS = 27, 16
_BANNER = b"exolimb emulator of the Trigno digital protocol\r\n\r\n"
_FORMATS = {"ENDIAN LITTLE": "<f4", "ENDIAN BIG": ">f4"}


class TrignoServer:
    def __init__(self, selector: selectors.BaseSelector, channels: int, rate: float) -> None:
        self._commands = Port(selector, b"\r\n", self._on_command, _BANNER)
        self._data = Port(selector, b"\r\n", lambda client, text: None)
        self.ports, self.sent = [self._commands, self._data], 0
        self.sources = [str(number) for number in range(1, channels + 1)]
        options = {"host": HOST, "command_port": self._commands.number, "data_port": self._data.number}
        self.settings = {"driver": "trigno", "options": options}
        self._rate, self._format = rate, "<f4"
        self._master: Client | None = None
        self._frame = np.empty((0, SLOTS))

    def _on_command(self, client: Client, command: str) -> None:
        if command:
            client.send(self._answer(client, command).encode() + b"\r\n\r\n")

    def _answer(self, client: Client, command: str) -> str:
        if asked := re.fullmatch(r"SENSOR (\d+) (PAIRED|STARTINDEX)\?", command):
            paired = asked[1] in self.sources
            return ("YES" if paired else "NO") if asked[2] == "PAIRED" else asked[1] if paired else "CANNOT COMPLETE"
        if command in ("START", *_FORMATS) and self._master in self._commands.clients:
            return "CANNOT COMPLETE"
        if command == "START":
            self._master, self._frame, self.sent = client, self._frame[:0], 0
        elif command in ("STOP", "QUIT"):
            self._master = None if self._master is client else self._master
        elif command in _FORMATS:
            self._format = _FORMATS[command]
        else:
            answers = {"FRAME INTERVAL?": f"{FRAME_SAMPLES / self._rate:g}", "MAX SAMPLES EMG?": str(FRAME_SAMPLES)}
            return answers.get(command, "INVALID COMMAND")
        return "BYE" if command == "QUIT" else "OK"

    def push(self, samples: Array, times: Array) -> None:
        if self._master not in self._commands.clients:
            return
        padded = np.zeros((len(samples), SLOTS))
        padded[:, : samples.shape[1]] = samples
        self._frame = np.concatenate((self._frame, padded))
        if len(self._frame) >= FRAME_SAMPLES:
            frame, self._frame = self._frame[:FRAME_SAMPLES], self._frame[FRAME_SAMPLES:]
            self.sent += FRAME_SAMPLES
            for client in self._data.clients:
                client.send(frame.astype(self._format).tobytes())

    def disconnect(self) -> None:
        for port in self.ports:
            port.drop_clients()
