import json
import os
import subprocess
import sys
import time
from pathlib import Path
from types import SimpleNamespace

import psutil
import pytest
from exolimb.cli.main import main

IMPORTABLE = Path(__file__).with_name("importable")
# Dask's monitors would otherwise cost more processor time than the tests.
RESTFUL_DASK = {
    "DASK_DISTRIBUTED__ADMIN__TICK__INTERVAL": "1s",
    "DASK_DISTRIBUTED__ADMIN__SYSTEM_MONITOR__INTERVAL": "10s",
    "DASK_DISTRIBUTED__WORKER__PROFILE__ENABLED": "False",
    "DASK_DISTRIBUTED__WORKER__MEMORY__MONITOR_INTERVAL": "10s",
}
LINE = """
import json, os
from pathlib import Path
from helpers import offset

class Line:
    def __init__(self, gain=1, calibration=None, note=""):
        self.gain = gain * (json.loads(Path(calibration).read_text()) if calibration else 1)

    def reset(self, device):
        pass

    def step(self, obs):
        print("stepping")
        return self.gain * obs["seed"] + offset(obs)
"""
HELPERS = """
import json
from pathlib import Path

def offset(obs):
    from parts.zero import ZERO
    return ZERO + json.loads(Path(__file__).with_name("offset.json").read_text())
"""


@pytest.fixture
def project(tmp_path, monkeypatch):
    """The working folder. `lab/line.py:Line` answers gain x seed + 0.5, by way of a module, a package and a file."""
    (tmp_path / "lab" / "parts").mkdir(parents=True)
    for name, text in {
        "line.py": LINE,
        "helpers.py": HELPERS,
        "parts/zero.py": "ZERO = 0",
        "offset.json": "0.5",
    }.items():
        (tmp_path / "lab" / name).write_text(text)
    monkeypatch.chdir(tmp_path)
    monkeypatch.syspath_prepend(IMPORTABLE)
    __import__("toy_study").register(monkeypatch.setitem)
    yield tmp_path
    # As `run` and `regress` make their controller once, they leave its modules loaded.
    for name in [name for name in sys.modules if name.split(".")[0] in ("helpers", "parts")]:
        del sys.modules[name]


@pytest.fixture
def exolimb(project, monkeypatch, capsys):
    """The command, in this process, which saves the seconds that its imports take."""

    def run(*arguments):
        monkeypatch.setattr(sys, "argv", ["exolimb", *map(str, arguments)])
        with pytest.raises(SystemExit) as stopped:
            main()
        out, err = capsys.readouterr()
        return SimpleNamespace(status=stopped.value.code, out=out, err=err, json=lambda: json.loads(out))

    return run


@pytest.fixture(scope="module")
def start():
    """Starts Python in a folder, able to import the test's jobs. Whatever still runs afterward is killed."""
    started = []

    def start(folder, *arguments, path=(), **settings):
        folders = [*map(str, path), str(IMPORTABLE), *filter(None, [os.environ.get("PYTHONPATH")])]
        env = os.environ | RESTFUL_DASK | {"PYTHONPATH": os.pathsep.join(folders)}
        started.append(subprocess.Popen([sys.executable, *map(str, arguments)], cwd=folder, env=env, **settings))
        return started[-1]

    yield start
    for process in started:
        process.kill()
        process.wait()


@pytest.fixture(scope="session")
def until():
    def until(condition):
        deadline = time.monotonic() + 120
        while not (found := condition()):
            assert time.monotonic() < deadline
            time.sleep(0.05)
        return found

    return until


@pytest.fixture(scope="session")
def gone():
    def gone(pid):
        try:
            return psutil.Process(pid).status() == psutil.STATUS_ZOMBIE
        except psutil.NoSuchProcess:
            return True

    return gone
