"""The controller's end of the pipe to the guard."""

import itertools
import threading
from collections.abc import Callable
from contextlib import suppress
from multiprocessing import Pipe
from pathlib import Path
from typing import Any

from ...core.device import Device
from ...core.errors import DeviceError, ExolimbError
from ...core.processes import start_module
from ..rigfile.keys import RigFile
from .service import serve
from .supervisor import Status

START_S, ANSWER_S = 300.0, 30.0


class GuardLink:
    def __init__(self, rig: RigFile, device: Device, folder: Path) -> None:
        self._numbers = itertools.count(1)
        # Re-entrant, because a signal handler may send while its own thread is sending.
        self._sending = threading.RLock()
        self._wait: Callable[[], object]
        if rig.safety.guard == "thread":
            self._pipe, far = Pipe()
            thread = threading.Thread(target=serve, args=(far, []), name="exolimb-guard", daemon=True)
            thread.start()
            self._wait = thread.join
        else:
            process, self._pipe = start_module(str(__package__))
            self._wait = process.wait
        self._pipe.send((rig, device, folder))

    def started(self) -> Status:
        """Waits until the guard has connected to the drives."""
        return self._reply(0, START_S)

    def tell(self, method: str, *arguments: Any, number: int = 0) -> None:
        """Calls a method of the `Supervisor` without waiting. A dead guard shows at the next `ask`."""
        with self._sending, suppress(OSError):
            self._pipe.send((number, method, arguments))

    def ask(self, method: str) -> Status:
        number = next(self._numbers)
        self.tell(method, number=number)
        return self._reply(number, ANSWER_S)

    def _reply(self, number: int, timeout_s: float) -> Status:
        with suppress(EOFError, OSError):
            # An earlier reply is still in the pipe if Ctrl-C interrupted the wait for it.
            while self._pipe.poll(timeout_s):
                answered, reply = self._pipe.recv()
                if answered == number:
                    if isinstance(reply, ExolimbError):
                        raise reply
                    status: Status = reply
                    return status
        raise DeviceError("guard: it has stopped, so nothing commands the drives. Use the emergency stop.")

    def close(self) -> None:
        """Returns once the arm has been lowered."""
        self.tell("close")
        self._wait()
        self._pipe.close()
