import os
import signal
import subprocess

import pytest
from exolimb.core import ExolimbError
from exolimb.experiments.running.errand import Died
from exolimb.experiments.running.runner import no_progress, run_all, run_each
from threadpoolctl import threadpool_limits

HANGING = """
import chores, sys
from exolimb.experiments.running.runner import no_progress, run_all
assert not {"matplotlib", "numba", "scipy", "pandas", "distributed"} & set(sys.modules)
try:
    run_all(chores.hang, [1, 2, 3], "", no_progress, 2)
except KeyboardInterrupt:
    sys.exit(130)
"""


def test_results_keep_their_order_and_every_bit_however_they_are_split(project):
    from chores import long_sum

    reported = []
    with threadpool_limits(2):
        alone = run_all(long_sum, range(5), "Doing", no_progress, 1)
    assert run_all(long_sum, range(5), "Doing", lambda *step: reported.append(step), 2) == alone
    assert len(set(alone)) == 5 and reported == [("Doing", finished, 5) for finished in range(6)]


def test_a_killed_worker_is_replaced_and_only_a_job_that_always_kills_is_lost(project):
    from chores import risky

    outcomes = dict(run_each(risky, ["once", "a", "always"], "", no_progress, 2))
    assert outcomes == {0: "once", 1: "a", 2: Died()} and (project / "once").exists()


def test_run_all_has_no_room_for_a_lost_job(monkeypatch):
    monkeypatch.setattr("exolimb.experiments.running.runner.run_locally", lambda *_: (one for one in [(0, Died())]))
    with pytest.raises(ExolimbError, match="kept dying"):
        run_all(abs, [1, 2], "", no_progress, 2)


@pytest.mark.parametrize("how", ["Ctrl-C", "kill -9"])
def test_no_worker_outlives_its_parent(tmp_path, start, until, gone, how):
    parent = start(tmp_path, "-c", HANGING, start_new_session=True, stderr=subprocess.PIPE, text=True)
    until(lambda: len(list(tmp_path.glob("*.pid"))) == 2 or parent.poll() is not None)
    if how == "Ctrl-C":
        os.killpg(parent.pid, signal.SIGINT)
    else:
        parent.kill()
    complaints = parent.communicate(timeout=40)[1]
    assert parent.returncode == (130 if how == "Ctrl-C" else -9) and "Traceback" not in complaints
    until(lambda: all(gone(int(file.stem)) for file in tmp_path.glob("*.pid")))
