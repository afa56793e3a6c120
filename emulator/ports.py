"""Loopback TCP ports that never block the simulation."""

import selectors
import socket
from collections.abc import Callable
from contextlib import suppress

HOST = "127.0.0.1"
LONGEST_BACKLOG = 1 << 24


class Client:
    def __init__(self, port: "Port", link: socket.socket) -> None:
        self._port, self._link = port, link
        self._received, self._unsent = bytearray(), bytearray()
        link.setblocking(False)
        link.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        port.selector.register(link, selectors.EVENT_READ, self._receive)

    def _receive(self) -> None:
        try:
            more = self._link.recv(1 << 16)
        except OSError:
            more = b""
        *messages, self._received = (self._received + more).split(self._port.end)
        try:
            for message in messages:
                self._port.on_message(self, message.decode())
        except (ValueError, LookupError):
            more = b""
        if not more or len(self._received) > LONGEST_BACKLOG:
            self.close()

    def send(self, data: bytes) -> None:
        """Queued until `flush`, so that a burst of frames costs one call."""
        self._unsent += data

    def flush(self) -> None:
        try:
            with suppress(BlockingIOError):
                if self._unsent:
                    del self._unsent[: self._link.send(self._unsent)]
        except OSError:
            self.close()
        if len(self._unsent) > LONGEST_BACKLOG:
            self.close()

    def close(self) -> None:
        if self in self._port.clients:
            self._port.clients.remove(self)
            self._port.selector.unregister(self._link)
            self._link.close()


class Port:
    """Listens on a free port. Messages close with `end`; a client that sends a malformed one is dropped."""

    def __init__(
        self,
        selector: selectors.BaseSelector,
        end: bytes,
        on_message: Callable[[Client, str], None],
        greeting: bytes = b"",
    ) -> None:
        self.selector, self.end, self.on_message, self._greeting = selector, end, on_message, greeting
        self.clients: list[Client] = []
        self._listener = socket.create_server((HOST, 0))
        self.number: int = self._listener.getsockname()[1]
        selector.register(self._listener, selectors.EVENT_READ, self._accept)

    def _accept(self) -> None:
        with suppress(OSError):
            self.clients.append(Client(self, self._listener.accept()[0]))
            self.clients[-1].send(self._greeting)

    def flush(self) -> None:
        for client in tuple(self.clients):
            client.flush()

    def drop_clients(self) -> None:
        for client in tuple(self.clients):
            client.close()
