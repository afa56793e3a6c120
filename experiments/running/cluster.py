"""Runs errands on a Dask cluster."""

import time
from collections import deque
from collections.abc import Callable, Collection, Generator, Mapping, Sequence
from concurrent.futures import CancelledError
from pathlib import Path
from typing import Any

from ...core.errors import ExolimbError
from .connection import check_workers, connect, guarded_task, outcome_of
from .errand import Died, Errand
from .parcels import pack, portable

# Long enough for a batch queue to start workers, or to replace them.
WITHOUT_WORKERS_S = 600.0
POLL_S, ROLL_CALL_S, FETCH_S = 0.05, 1.0, 30.0


def _next_done(client: Any, futures: Collection[Any], say: Callable[[str], None]) -> Any:
    asked_at = staffed_at = time.monotonic()
    said = False
    while (done := next((future for future in futures if future.done()), None)) is None:
        time.sleep(POLL_S)
        if client.status != "running":
            raise ConnectionError
        if time.monotonic() - asked_at < ROLL_CALL_S:
            continue
        asked_at = time.monotonic()
        if client.nthreads():
            staffed_at = asked_at
        elif asked_at - staffed_at > WITHOUT_WORKERS_S:
            raise ExolimbError(f"The Dask scheduler has had no workers for {WITHOUT_WORKERS_S:g} s.")
        elif not said:
            said = True
            say("Waiting for a Dask worker")
    return done


def _run(
    client: Any, errands: Mapping[int, Errand], limit: int, say: Callable[[str], None]
) -> Generator[tuple[int, Any], None, None]:
    from cloudpickle import dumps
    from distributed import KilledWorker

    task, waiting = guarded_task(), deque(errands.items())
    parcels: dict[frozenset[Path], Any] = {}
    running: dict[Any, int] = {}
    while waiting or running:
        while waiting and len(running) < limit:
            index, errand = waiting.popleft()
            if (files := frozenset(errand.files.code | errand.files.data)) not in parcels:
                # As a task, not scattered, so that the scheduler can send it again when its holder dies.
                parcels[files] = client.submit(dict, pack(files), pure=False)
            running[client.submit(task, dumps(portable(errand)), parcels[files], pure=False)] = index
        future = _next_done(client, running, say)
        try:
            outcome = outcome_of(future.result(FETCH_S))
        except KilledWorker:
            outcome = Died()
        except TimeoutError:
            if future.status == "error":
                raise
            # Its worker died before handing over the outcome, so the scheduler runs it again.
            continue
        index = running.pop(future)
        future.release()
        yield index, outcome


def run_on_cluster(
    errands: Sequence[Errand], address: str, limit: int | None, say: Callable[[str], None]
) -> Generator[tuple[int, Any], None, None]:
    """Gives each errand's index and outcome as it finishes. At most `limit` are under way at a time."""
    client = connect(address)
    try:
        check_workers(client)
        suspects = {}
        for index, outcome in _run(client, dict(enumerate(errands)), limit or len(errands), say):
            if isinstance(outcome, Died):
                suspects[index] = errands[index]
            else:
                yield index, outcome
        # Dask blames a death on every task that the worker held, so each of them gets a trial alone.
        yield from _run(client, suspects, 1, say)
    except (CancelledError, OSError) as error:
        if isinstance(error, CancelledError | ConnectionError) or client.status != "running":
            raise ExolimbError(f"Lost the Dask scheduler at {address}, or it cancelled the work.") from None
        raise
    finally:
        client.close()
