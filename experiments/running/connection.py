"""Connects to a Dask scheduler, and makes sure that its workers run the same exolimb."""

import sys
from collections.abc import Callable
from contextlib import suppress
from typing import Any

from ... import __version__
from ...core.errors import InputError
from .release import code_digest

CONNECT_S = 10.0


def _identifier() -> Callable[[], str]:
    # A nested function travels by value, so it runs whatever exolimb the worker has, or none.
    def identify() -> str:
        from importlib import import_module

        try:
            version = import_module("exolimb").__version__
        except ImportError:
            return "no exolimb"
        try:
            return f"exolimb {version} (code {import_module('exolimb.experiments.running.release').code_digest()})"
        except ImportError as error:
            return f"exolimb {version} ({error})"

    return identify


def _own_identity() -> str:
    return f"exolimb {__version__} (code {code_digest()})"


def _mismatch(worker: str, identity: str) -> InputError:
    return InputError(
        f"The Dask worker {worker} has {identity}, but this is {_own_identity()}. "
        "Install the same exolimb on every worker, and restart them."
    )


def guarded_task() -> Callable[[bytes, dict[str, bytes]], tuple[Any, ...]]:
    """What a worker is sent. It checks again, since workers join at any time, and the scheduler needs no exolimb."""
    identify, expected = _identifier(), _own_identity()

    def exolimb_case(pickled_errand: bytes, parcel: dict[str, bytes]) -> tuple[Any, ...]:
        from importlib import import_module

        if (identity := identify()) != expected:
            return None, import_module("distributed").get_worker().address, identity
        return (import_module("exolimb.experiments.running.parcels").unpack_and_run(pickled_errand, parcel),)

    return exolimb_case


def outcome_of(reply: tuple[Any, ...]) -> Any:
    outcome, *refusal = reply
    if refusal:
        raise _mismatch(*refusal)
    return outcome


def connect(address: str) -> Any:
    try:
        from distributed import Client
    except ImportError:
        raise InputError("--scheduler needs Dask. Install it with: pip install 'exolimb[cluster]'") from None
    if not address.strip():
        raise InputError("--scheduler takes an address such as tcp://HOST:8786, got nothing.")
    # In two steps, to close a client that failed to start. Left open, it stalls the program's exit.
    client = Client.__new__(Client)
    try:
        client.__init__(address, timeout=CONNECT_S, set_as_default=False)
    except (OSError, ValueError, TypeError, RuntimeError) as error:
        with suppress(Exception):
            client.close()
        if isinstance(error, OSError):
            raise InputError(f"No Dask scheduler answered at {address} within {CONNECT_S:g} s.") from None
        raise InputError(f"Cannot use --scheduler {address}: {error}. An address is like tcp://HOST:8786.") from None
    return client


def check_workers(client: Any) -> None:
    # A worker that fails to answer is leaving, or will be checked with its first case.
    for worker, identity in client.run(_identifier(), on_error="ignore").items():
        if identity != _own_identity():
            raise _mismatch(worker, identity)
    if any(threads > 1 for threads in client.nthreads().values()):
        advice = "Start them with `dask worker --nworkers N --nthreads 1` to use every core."
        print(f"Note: A Dask worker runs one case at a time, however many threads it has. {advice}", file=sys.stderr)
