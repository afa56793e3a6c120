"""Tells armed rigs at once of Ctrl-C, SIGTERM and uncaught exceptions, and then lets those take their course."""

import signal
import sys
import threading
from collections.abc import Callable
from types import FrameType, TracebackType
from typing import Any

from ..core.errors import Terminated, describe

_CAUSES: dict[int, str] = {signal.SIGINT: "operator: Ctrl-C.", signal.SIGTERM: "operator: SIGTERM."}


def cause_of(error: BaseException) -> str:
    return _CAUSES[signal.SIGINT] if isinstance(error, KeyboardInterrupt) else f"exception: {describe(error)}"


class ExitWatch:
    """Python handles signals only in the main thread. Elsewhere the guard sees a stall, or the process's death."""

    def __init__(self, stop: Callable[[str], None]) -> None:
        self._stop = stop
        self._usual_hook, sys.excepthook = sys.excepthook, self._on_exception
        self._usual: dict[int, Any] = {}
        if threading.current_thread() is threading.main_thread():
            self._usual = {number: signal.signal(number, self._on_signal) for number in _CAUSES}

    def _on_signal(self, number: int, frame: FrameType | None) -> None:
        self._stop(_CAUSES[number])
        if callable(self._usual[number]):
            self._usual[number](number, frame)
        elif self._usual[number] != signal.SIG_IGN:
            raise Terminated(128 + number)

    def _on_exception(self, kind: type[BaseException], error: BaseException, trace: TracebackType | None) -> None:
        self._stop(cause_of(error))
        self._usual_hook(kind, error, trace)

    def close(self) -> None:
        if sys.excepthook == self._on_exception:
            sys.excepthook = self._usual_hook
        if threading.current_thread() is threading.main_thread():
            for number, usual in self._usual.items():
                if signal.getsignal(number) == self._on_signal:
                    signal.signal(number, signal.SIG_DFL if usual is None else usual)
