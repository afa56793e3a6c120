"""Runs errands in worker processes on this machine."""

import os
import signal
import threading
import time
from collections import Counter, deque
from collections.abc import Generator, Sequence
from concurrent.futures import FIRST_COMPLETED, BrokenExecutor, Future, wait
from contextlib import suppress
from typing import Any

from joblib.externals.loky import ProcessPoolExecutor

from .errand import ONE_THREAD, Died, Errand

ATTEMPTS = 2


def _become_worker(parent: int) -> None:
    def leave_when_orphaned() -> None:
        while os.getppid() == parent:
            time.sleep(0.5)
        os._exit(1)

    # Ctrl-C is for the parent to handle, and stdout is for its results.
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    os.dup2(2, 1)
    threading.Thread(target=leave_when_orphaned, daemon=True).start()


class _Worker:
    """A pool of one. A death breaks a whole pool, so this way it costs one errand, and shows which."""

    def __init__(self) -> None:
        self._pool: Any = None

    def submit(self, errand: Errand) -> Future[Any]:
        if self._pool:
            with suppress(BrokenExecutor):
                return self._pool.submit(errand.run)  # type: ignore[no-any-return]
        self._pool = ProcessPoolExecutor(1, initializer=_become_worker, initargs=(os.getpid(),), env=ONE_THREAD)
        return self._pool.submit(errand.run)  # type: ignore[no-any-return]

    def stop(self, at_once: bool) -> None:
        if self._pool:
            self._pool.shutdown(wait=at_once, kill_workers=at_once)
        self._pool = None


def run_locally(errands: Sequence[Errand], count: int) -> Generator[tuple[int, Any], None, None]:
    """Gives each errand's index and outcome as it finishes."""
    idle = [_Worker() for _ in range(min(count, len(errands)))]
    busy: dict[Future[Any], tuple[_Worker, int]] = {}
    waiting, deaths = deque(range(len(errands))), Counter[int]()
    try:
        while waiting or busy:
            while waiting and idle:
                worker, index = idle.pop(), waiting.popleft()
                busy[worker.submit(errands[index])] = worker, index
            for future in wait(busy, return_when=FIRST_COMPLETED).done:
                worker, index = busy.pop(future)
                idle.append(worker)
                if not isinstance(future.exception(), BrokenExecutor):
                    yield index, future.result()
                    continue
                worker.stop(at_once=True)
                deaths[index] += 1
                if deaths[index] < ATTEMPTS:
                    waiting.appendleft(index)
                else:
                    yield index, Died()
    finally:
        for worker, _ in busy.values():
            worker.stop(at_once=True)
        for worker in idle:
            worker.stop(at_once=False)
