"""EMG from the Delsys Trigno Control Utility, over TCP."""

import socket
from contextlib import ExitStack, suppress
from typing import Annotated

import numpy as np
from pydantic import Field

from ...core.arrays import Array
from ...core.errors import DeviceError
from .loading import checked

SLOTS, SAMPLE_BYTES, END = 16, 64, b"\r\n\r\n"
REPLY_S = 10.0
Port = Annotated[int, Field(ge=1, le=65535)]


def decode(pending: bytearray) -> Array:
    """Takes the whole samples off the front. The rest stays, or the channels would shift."""
    whole = len(pending) - len(pending) % SAMPLE_BYTES
    samples = np.frombuffer(bytes(pending[:whole]), "<f4").reshape(-1, SLOTS).astype(float)
    del pending[:whole]
    return samples


class Trigno:
    """Channels are named by sensor number. Only paired sensors are offered."""

    @checked
    def __init__(self, *, host: str = "127.0.0.1", command_port: Port = 50040, data_port: Port = 50043) -> None:
        self._replies, self._pending = bytearray(), bytearray()
        with ExitStack() as stack:
            try:
                self._commands, self._data = (
                    stack.enter_context(socket.create_connection((host, port), REPLY_S))
                    for port in (command_port, data_port)
                )
                self._reply()
                self._start()
            except (OSError, ValueError, ZeroDivisionError) as error:
                raise DeviceError(
                    f"No Trigno Control Utility answers at {host}, ports {command_port} and {data_port}: {error}. "
                    "Is it, or `exolimb emulate`, running?"
                ) from None
            self._sockets = stack.pop_all()
        self._data.setblocking(False)

    def _start(self) -> None:
        self._order("ENDIAN LITTLE")
        self.rate = float(self._ask("MAX SAMPLES EMG?")) / float(self._ask("FRAME INTERVAL?"))
        self.channels = [str(n) for n in range(1, SLOTS + 1) if self._ask(f"SENSOR {n} PAIRED?") == "YES"]
        self.units = ["V"] * len(self.channels)
        self._columns = [int(self._ask(f"SENSOR {n} STARTINDEX?")) - 1 for n in self.channels]
        self._order("START")

    def _reply(self) -> str:
        while END not in self._replies:
            if not (more := self._commands.recv(4096)):
                raise ConnectionError("it closed the connection")
            self._replies += more
        reply, _, self._replies = self._replies.partition(END)
        text = reply.decode("ascii", "replace").strip()
        return self._reply() if text == "STOPPED" else text

    def _ask(self, command: str) -> str:
        self._commands.sendall(command.encode() + END)
        return self._reply()

    def _order(self, command: str) -> None:
        if (reply := self._ask(command)) != "OK":
            raise DeviceError(
                f"The Trigno Control Utility answered {command} with {reply}. Is another program using it?"
            )

    def read(self) -> Array:
        with suppress(BlockingIOError):
            while more := self._data.recv(1 << 16):
                self._pending += more
            raise DeviceError("the Trigno Control Utility closed the connection")
        return decode(self._pending)[:, self._columns]

    def close(self) -> None:
        with self._sockets, suppress(OSError):
            self._commands.sendall(b"STOP" + END + b"QUIT" + END)
