import os
import subprocess
import sys
from contextlib import ExitStack
from pathlib import Path

import pytest

# Tests run in parallel, so threads inside BLAS only get in each other's way.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
ROOT = Path(__file__).resolve().parents[1]


@pytest.fixture(scope="session")
def root():
    return ROOT


@pytest.fixture(scope="session")
def real_data():
    folder = ROOT.parent / "shared" / "data"
    if not folder.is_dir():
        pytest.skip("the public recordings are not beside the checkout, in ../shared/data")
    return folder


@pytest.fixture
def cli(tmp_path):
    """Runs the real command in a scratch folder."""

    def run(*arguments):
        command = [sys.executable, "-m", "exolimb", *map(str, arguments)]
        return subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, check=False)

    return run


@pytest.fixture
def patient_emulator():
    """Starts an emulator whose rig never trips because the machine is busy, and waits no longer than it must."""
    pytest.importorskip("can")
    from exolimb.emulator import Emulator

    safety = {"stale_s": 60, "stall_s": 60, "behind_s": 60, "ramp_s": 0.05, "release_s": 0.05, "guard": "thread"}
    with ExitStack() as stack:

        def start(folder, **settings):
            rig_file = stack.enter_context(Emulator(folder, safety=safety, **settings)).rig_file
            rig_file.write_text("settle_s = 0.05\n" + rig_file.read_text().replace("ready_s = 2.0", "ready_s = 0"))
            return rig_file

        yield start
