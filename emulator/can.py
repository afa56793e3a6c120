"""A CAN bus served in the socketcand protocol, which python-can speaks, and a force sensor on one."""

import selectors
import time
from collections.abc import Callable
from weakref import WeakKeyDictionary

import numpy as np

from ..core.arrays import Array
from .ports import HOST, Client, Port

# A frame that arrives together with the greeting makes python-can give up.
QUIET_S = 0.1
FIRST_CUFF_ID, NEWTONS_PER_COUNT, NEWTON_METRES_PER_COUNT = 0x101, 0.02, 0.001


class CanServer:
    """As on a real bus, every client hears every other, so a second one can watch the wire."""

    def __init__(self, selector: selectors.BaseSelector, on_frame: Callable[[int, bytes], None]) -> None:
        self.port, self._on_frame = Port(selector, b">", self._on_message, b"< hi >"), on_frame
        address = {"host": HOST, "port": self.port.number}
        self.bus = {"interface": "socketcand", "channel": "can0", **address, "tcp_tune": True}
        self._listening_from: WeakKeyDictionary[Client, float] = WeakKeyDictionary()

    def _on_message(self, client: Client, text: str) -> None:
        _, word, *fields = text.split()
        if word == "send":
            identifier, data = int(fields[0], 16), bytes(int(byte, 16) for byte in fields[2:])
            self._listening_from[client] = 0.0
            self.transmit(identifier, data, client)
            self._on_frame(identifier, data)
            return
        client.send(b"< ok >" if word in ("open", "rawmode") else b"< error unknown command >")
        if word == "rawmode":
            self._listening_from[client] = time.monotonic() + QUIET_S

    def transmit(self, identifier: int, data: bytes, sender: Client | None = None) -> None:
        now = time.monotonic()
        for client in self.port.clients:
            if client is not sender and self._listening_from.get(client, np.inf) <= now:
                client.send(f"< frame {identifier:03X} {now:.6f} {data.hex().upper()} >".encode())


class CanCuffs:
    """Each cuff sends a frame of forces and one of moments, as three big-endian 16-bit counts."""

    def __init__(self, selector: selectors.BaseSelector, cuffs: int, rate: float) -> None:
        self._server = CanServer(selector, lambda identifier, data: None)
        self._ids = list(range(FIRST_CUFF_ID, FIRST_CUFF_ID + 2 * cuffs))
        self._scale = np.tile(np.repeat([NEWTONS_PER_COUNT, NEWTON_METRES_PER_COUNT], 3), cuffs)
        self.ports, self.sent, self.disconnect = [self._server.port], 0, self._server.port.drop_clients
        names = [f"{identifier:#x}.{place}" for identifier in self._ids for place in range(3)]
        self.sources = [{"source": name, "scale": float(size)} for name, size in zip(names, self._scale, strict=True)]
        self.settings = {"driver": "can", "options": {"bus": self._server.bus, "ids": self._ids, "rate": rate}}

    def push(self, samples: Array, times: Array) -> None:
        for counts in np.clip(np.rint(samples / self._scale), -32768, 32767).astype(">i2"):
            self.sent += 1
            for identifier, three in zip(self._ids, counts.reshape(-1, 3), strict=True):
                self._server.transmit(identifier, three.tobytes())
