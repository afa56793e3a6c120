"""Measures several things in turn, round after round, so that a busy moment hits them all alike."""

import statistics
import subprocess
import sys
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import Any

HERE = Path(__file__).resolve().parent
INSTALLED = HERE.parents[1] / "build" / "peers"
PEERS = {"myosuite": ["myosuite==3.0.*"], "libemg": ["libemg==2.0.*", "numpy<2"]}
Round = Callable[[], float]


def in_turn(rounds: Mapping[str, Round], count: int, pick: Callable[..., Any] = statistics.median) -> dict[str, Any]:
    """The first round warms up, and is left out. On a shared host only the best round shows the code's own speed."""
    table = [{name: measure() for name, measure in rounds.items()} for _ in range(count + 1)]
    return {name: pick(row[name] for row in table[1:]) for name in rounds}


def _python_of(name: str) -> Path:
    folder = INSTALLED / name
    python, ready = folder / "bin" / "python", folder / ".ready"
    if not ready.exists():
        print(f"Installing {name} into {folder}", file=sys.stderr)
        subprocess.run([sys.executable, "-m", "venv", folder], check=True)
        subprocess.run([python, "-m", "pip", "install", "--quiet", *PEERS[name]], check=True)
        ready.touch()
    return python


@contextmanager
def peer(name: str, *arguments: object) -> Iterator[Round]:
    """A peer from PyPI, in an environment and a process of its own."""
    command = [_python_of(name), HERE / "peers" / f"{name}_rounds.py", *map(str, arguments)]
    # MuJoCo writes a log where it runs.
    with subprocess.Popen(command, cwd=INSTALLED, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True) as process:

        def one_round() -> float:
            print(file=process.stdin, flush=True)
            if not (answer := process.stdout.readline()):
                raise SystemExit(f"{name} stopped; its error is above.")
            return float(answer)

        yield one_round


def show(what: str, measured: str, target: str = "", met: bool | None = None) -> None:
    verdict = {True: "met", False: "MISSED", None: ""}[met if met is None else bool(met)]
    print(f"{what:<58} {measured:>22}  {target:<14} {verdict}".rstrip(), flush=True)
