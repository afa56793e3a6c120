"""A real scheduler and two worker processes on 127.0.0.1. The tests share them, and the last ones use them up."""

import json
import os
import re
import socket
import subprocess
import sys
from pathlib import Path
from types import SimpleNamespace

import pandas as pd
import pytest
from distributed import Client
from exolimb import __version__
from exolimb.core import ExolimbError
from exolimb.experiments import run_sweep
from exolimb.experiments.running import cluster as running_on_cluster
from exolimb.experiments.running import connection
from exolimb.experiments.running.errand import Died
from exolimb.experiments.running.runner import run_all
from exolimb.models import Subject, save_subject

QUIET = ("--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0")
# The workers share this machine's disk, so the controllers make sure that they are not reading the project's files.
CONTROLLERS = """
import os, signal
import helpers
from line import Line

class Remote(Line):
    def __init__(self, gain=1, calibration=None):
        super().__init__(gain, calibration)
        self.used = [os.getcwd(), __file__, helpers.__file__, calibration or "."]

    def step(self, obs):
        assert not any(os.path.abspath(path).startswith({project!r}) for path in self.used) or os.getpid() == {pid}
        return super().step(obs) + obs["mass_kg"]

class Telling(Remote):
    def step(self, obs):
        raise ValueError(f"offset {{helpers.offset(obs)}} in process {{os.getpid()}}")

class Fatal(Line):
    def step(self, obs):
        if os.getpid() == {victim}:
            os.kill(os.getpid(), signal.SIGKILL)
        return super().step(obs)
"""


@pytest.fixture(scope="module")
def cluster(tmp_path_factory, start, until):
    folder = tmp_path_factory.mktemp("cluster")
    file, log = folder / "scheduler.json", {"stderr": subprocess.DEVNULL}
    scheduler = start(
        folder, "-m", "distributed.cli.dask_scheduler", *QUIET, "--port", 0, "--scheduler-file", file, **log
    )
    until(lambda: file.exists() and file.read_text().endswith("}"))
    address = json.loads(file.read_text())["address"]

    def add_worker(*path):
        settings = ("--nthreads", 1, "--no-nanny", "--local-directory", folder)
        return start(folder, "-m", "distributed.cli.dask_worker", address, *QUIET, *settings, path=path, **log)

    workers = [add_worker(), add_worker()]
    with Client(address, set_as_default=False) as client:
        client.wait_for_workers(2, timeout=120)
    return SimpleNamespace(address=address, scheduler=scheduler, workers=workers, add_worker=add_worker)


@pytest.fixture
def remote(project, cluster):
    source = CONTROLLERS.format(project=str(project), pid=os.getpid(), victim=cluster.workers[0].pid)
    (project / "lab" / "remote.py").write_text(source)
    return cluster.address


def test_a_sweep_takes_its_files_along_and_gives_the_local_table(exolimb, project, remote):
    save_subject(Subject(mass_kg=60), "who.toml")
    Path("two.json").write_text("2")
    Path("three.json").write_text("3")
    controllers = ("--controller", "lab/remote.py:Remote", "--controller", f"{project}/lab/remote.py:Remote")
    cases = (
        *controllers,
        "--vary",
        f"calibration=two.json,{project}/three.json",
        "--subject",
        "who.toml",
        "--subject",
        4,
    )
    tables = [
        pd.read_parquet(exolimb("sweep", "toy", *cases, *where, "--metric", "answer", "--json").json()["table"])
        for where in (("--scheduler", remote), ("--jobs", 1, "--fresh"))
    ]
    assert tables[0].equals(tables[1]) and tables[0].error.isna().all()
    assert tables[0].value[0] == 2 * 100 + 0.5 + 60


def test_both_workers_serve_and_neither_keeps_an_old_module(project, cluster, remote, monkeypatch):
    monkeypatch.syspath_prepend(project / "lab")
    Path("lab/helpers.py").write_text("def offset(obs): return 'edited'")
    errors = run_sweep("toy", ["remote:Telling"], subjects=8, scheduler=remote).error
    assert set(errors.str.extract(r"offset edited in process (\d+)")[0]) == {str(w.pid) for w in cluster.workers}


def test_run_and_regress_use_the_cluster_too(exolimb, cluster, remote):
    telling = ("--controller", "lab/remote.py:Telling", "--scheduler", remote)
    where = "|".join(f"offset 0.5 in process {worker.pid}" for worker in cluster.workers)
    baseline = ("--baseline", "baseline.json", "--update", "--subjects", 1)
    assert re.search(where, exolimb("regress", *telling, *baseline).out)
    with pytest.raises(ValueError, match=where):
        exolimb("run", "toy", *telling, "--subjects", 1)


def test_a_killed_worker_loses_no_case(cluster, remote):
    table = run_sweep("toy", ["lab/remote.py:Fatal"], subjects=8, scheduler=remote)
    assert cluster.workers[0].wait(10) == -9
    assert table.value[::2].tolist() == [seed + 0.5 for seed in range(100, 108)]


def test_a_worker_with_another_exolimb_is_refused_whenever_it_joins(exolimb, project, cluster, remote):
    (project / "old" / "exolimb").mkdir(parents=True)
    (project / "old" / "exolimb" / "__init__.py").write_text("__version__ = '0.0.1'")
    cluster.workers[1].kill()

    def join_late(doing, finished, total):
        if doing == "Waiting for a Dask worker":
            cluster.workers.append(cluster.add_worker(project / "old"))

    with pytest.raises(ExolimbError, match=rf"has exolimb 0\.0\.1 .* but this is exolimb {__version__}"):
        run_all(abs, [1], "", join_late, scheduler=remote)
    done = exolimb("sweep", "toy", "--scheduler", remote)
    assert done.status == 2 and "has exolimb 0.0.1" in done.err


def test_a_cluster_that_empties_or_vanishes_is_reported(cluster, monkeypatch):
    for worker in cluster.workers:
        worker.kill()
    monkeypatch.setattr(running_on_cluster, "ROLL_CALL_S", 0.1)
    with monkeypatch.context() as patch, pytest.raises(ExolimbError, match="has had no workers"):
        patch.setattr(running_on_cluster, "WITHOUT_WORKERS_S", 0.2)
        run_all(abs, [1], "", lambda *_: None, scheduler=cluster.address)
    with pytest.raises(ExolimbError, match="Lost the Dask scheduler"):
        run_all(abs, [1], "", lambda doing, *_: doing and cluster.scheduler.kill(), scheduler=cluster.address)


@pytest.fixture
def closed():
    with socket.socket() as reserved:
        reserved.bind(("127.0.0.1", 0))
        yield f"tcp://127.0.0.1:{reserved.getsockname()[1]}"


def test_an_unreachable_scheduler_is_named(exolimb, closed, monkeypatch):
    monkeypatch.setattr(connection, "CONNECT_S", 0.3)
    done = exolimb("sweep", "toy", "--scheduler", closed)
    assert done.status == 2 and f"No Dask scheduler answered at {closed}" in done.err


@pytest.mark.parametrize("scheme", ["tpc", "tls"])
def test_an_unusable_address_is_named(exolimb, closed, scheme):
    done = exolimb("sweep", "toy", "--scheduler", closed.replace("tcp", scheme))
    assert done.status == 2 and f"Cannot use --scheduler {scheme}://" in done.err


def test_a_bystander_of_a_fatal_case_gets_a_trial_alone(monkeypatch):
    def blame_all_that_run_together(client, errands, limit, say):
        return ((index, Died() if limit > 1 or job == "fatal" else job) for index, job in errands.items())

    monkeypatch.setattr(running_on_cluster, "connect", lambda address: SimpleNamespace(close=lambda: None))
    monkeypatch.setattr(running_on_cluster, "check_workers", lambda client: None)
    monkeypatch.setattr(running_on_cluster, "_run", blame_all_that_run_together)
    assert dict(running_on_cluster.run_on_cluster(["fatal", "fine"], "", None, print)) == {0: Died(), 1: "fine"}


def test_a_missing_extra_is_named(exolimb, closed, monkeypatch):
    monkeypatch.setitem(sys.modules, "distributed", None)
    done = exolimb("run", "toy", "--scheduler", closed)
    assert done.status == 2 and "pip install 'exolimb[cluster]'" in done.err


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (("sweep", "hardware-parity"), "runs in real time"),
        (("run", "hardware-parity"), "runs in real time"),
        (("run", "power-assist", "--backend", "rig.toml", "--arm"), "A rig is driven from this machine"),
    ],
)
def test_real_time_work_never_goes_to_a_scheduler(exolimb, closed, arguments, message):
    done = exolimb(*arguments, "--scheduler", closed)
    assert done.status == 2 and message in done.err
