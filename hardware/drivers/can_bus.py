"""A CAN bus through python-can, for the drivers that sit on one."""

import logging
import socket
from collections.abc import Iterator, Mapping
from typing import Any

from ...core.errors import DeviceError, InputError
from .loading import need

SEND_S, CONNECT_S, GREETINGS = 0.01, 5.0, 3
# python-can warns whenever TCP splits a frame. With this, that shows only where logging is set up.
logging.getLogger("can").addHandler(logging.NullHandler())


class CanBus:
    """`settings` are the keywords of `can.Bus`."""

    def __init__(self, settings: Mapping[str, Any]) -> None:
        self._can = can = need("can", "can")
        if "interface" not in settings:
            raise InputError('options.bus needs an interface, as in {interface = "socketcan", channel = "can0"}.')
        try:
            self._bus = self._open_remote(settings) if settings["interface"] == "socketcand" else self._open(settings)
        except (can.CanError, OSError, TypeError, ValueError) as error:
            raise DeviceError(f"Cannot open the CAN bus {dict(settings)}: {error}.") from None

    def _open(self, settings: Mapping[str, Any]) -> Any:
        return self._can.Bus(ignore_config=True, **settings)

    def _open_remote(self, settings: Mapping[str, Any]) -> Any:
        # python-can would spin for ten seconds on a closed port, and fails if a frame arrives with the greeting.
        socket.create_connection((settings.get("host"), settings.get("port", 0)), CONNECT_S).close()
        for _ in range(GREETINGS - 1):
            try:
                return self._open(settings)
            except self._can.CanError:
                continue
        return self._open(settings)

    def send(self, identifier: int, data: bytes) -> None:
        self._bus.send(self._can.Message(arbitration_id=identifier, data=data, is_extended_id=False), SEND_S)

    def frames(self, timeout_s: float = 0.0) -> Iterator[tuple[int, bytes]]:
        """The data frames that have arrived, waiting at most this long for the first."""
        while (message := self._bus.recv(timeout_s)) is not None:
            timeout_s = 0.0
            if not (message.is_error_frame or message.is_remote_frame or message.is_extended_id):
                yield message.arbitration_id, bytes(message.data)

    def close(self) -> None:
        self._bus.shutdown()
