"""The guard as a process of its own. Its argument is the descriptor of its end of the pipe."""

import gc
import signal
import sys
from contextlib import suppress
from multiprocessing.connection import Connection

from .service import serve

if __name__ == "__main__":
    signals: list[str] = []
    for kind in (signal.SIGINT, signal.SIGTERM, signal.SIGHUP):
        signal.signal(kind, lambda number, _: signals.append(f"guard: it received {signal.Signals(number).name}."))
    # A full collection over everything imported would take several steps.
    gc.freeze()
    with suppress(EOFError, BrokenPipeError):
        serve(Connection(int(sys.argv[1])), signals)
