import json
import multiprocessing
import shutil
from pathlib import Path

import pandas as pd
import pytest
from exolimb.core import InputError
from exolimb.experiments import run_sweep
from exolimb.experiments.cohort import enrol
from exolimb.experiments.sweep.execution import execute
from exolimb.experiments.sweep.plan import plan_sweep
from exolimb.experiments.sweep.store import read_case
from exolimb.experiments.sweep.summary import to_dict
from exolimb.experiments.sweep.table import write_table
from exolimb.models import Subject, save_subject

LINE = "lab/line.py:Line"
SAMPLES = Path(__file__).parents[1] / "formats"
STOPPING = """
import os
from line import Line

class Stopping(Line):
    def step(self, obs):
        if obs["seed"] == 102 and "STOP_WITH" in os.environ:
            os.kill(os.getpid(), int(os.environ["STOP_WITH"]))
        return super().step(obs)
"""


def sweep(controller=LINE, who=("100",), seed=None, conditions=(), fresh=False, vary=None, **options):
    plan = plan_sweep("toy", enrol(1, seed, who), [controller], options, vary or {}, conditions)
    return execute(plan, Path("out"), 1, fresh)


def only(done):
    (outcome,) = done.outcomes
    return outcome.reused, outcome.metrics.get("answer", outcome.error)


@pytest.mark.parametrize("signal", [2, 9])
def test_an_interrupted_sweep_resumes(exolimb, project, monkeypatch, signal):
    (project / "lab" / "stopping.py").write_text(STOPPING)
    command = (
        "sweep",
        "toy",
        "--controller",
        "lab/stopping.py:Stopping",
        "--subjects",
        4,
        "--jobs",
        1,
        "--metric",
        "answer",
    )
    monkeypatch.setenv("STOP_WITH", str(signal))
    if signal == 9:
        # A fork has its imports already.
        killed = multiprocessing.get_context("fork").Process(target=exolimb, args=command, daemon=True)
        killed.start()
        killed.join(120)
        assert killed.exitcode == -9
    else:
        stopped = exolimb(*command)
        assert stopped.status == 130 and "the same command resumes" in stopped.err
    monkeypatch.delenv("STOP_WITH")
    done = exolimb(*command, "--json")
    assert (done.json()["reused"], done.err.count("stepping")) == (2, 2)
    assert pd.read_parquet(done.json()["table"]).value[::2].tolist() == [100.5, 101.5, 102.5, 103.5]


@pytest.mark.parametrize("controller", [LINE, "line:Line"])
@pytest.mark.parametrize(
    ("file", "old", "new", "answer"),
    [
        ("lab/line.py", "+ offset", "- 1 * offset", 199.5),
        ("lab/helpers.py", "ZERO +", "ZERO + 1 +", 201.5),
        ("lab/parts/zero.py", "0", "10", 210.5),
        ("lab/offset.json", "5", "25", 200.25),
        ("calibration.json", "2", "3", 300.5),
    ],
)
def test_an_edit_to_any_file_of_the_controller_is_noticed(project, monkeypatch, controller, file, old, new, answer):
    if controller != LINE:
        monkeypatch.syspath_prepend(project / "lab")
    Path("calibration.json").write_text("2")
    assert only(sweep(controller, calibration="calibration.json")) == (False, 200.5)
    Path("lab/unrelated.py").touch()
    assert only(sweep(controller, calibration="calibration.json")) == (True, 200.5)
    Path(file).write_text(Path(file).read_text().replace(old, new))
    assert only(sweep(controller, calibration="calibration.json")) == (False, answer)


def test_a_case_is_reused_only_for_the_same_options_subject_and_model(project, monkeypatch):
    def reused(**changes):
        return only(sweep(who=["who.toml"], **changes))[0]

    save_subject(Subject(), "who.toml")
    assert [reused(), reused(), reused(gain=2), reused(seed=5), reused(conditions=["field"]), reused(fresh=True)] == [
        False,
        True,
        False,
        False,
        False,
        False,
    ]
    save_subject(Subject(strength=0.5), "who.toml")
    assert [reused(), reused()] == [False, True]
    monkeypatch.setattr("exolimb.experiments.sweep.store.MODEL_VERSION", -1)
    assert not reused()
    monkeypatch.setattr("exolimb.experiments.sweep.store.code_digest", lambda: "other")
    assert not reused()


def test_a_wider_sweep_in_a_moved_folder_runs_only_what_is_new_or_damaged(project, tmp_path_factory, monkeypatch):
    sweep(vary={"gain": [1, 2]})
    damaged = next(
        file for file in Path("out/sweep-cases").iterdir() if json.loads(file.read_text())["options"]["gain"] == 2
    )
    damaged.write_text(damaged.read_text()[:40])
    monkeypatch.chdir(shutil.copytree(project, tmp_path_factory.mktemp("moved") / "project"))
    assert [outcome.reused for outcome in sweep(vary={"gain": [1, 2, 3]}).outcomes] == [True, False, False]


def test_a_case_that_ran_beside_an_edit_is_not_kept(project, capsys):
    meddling = "import os\nfrom line import Line\nclass A(Line):\n    def step(self, obs):\n"
    Path("lab/a.py").write_text(f"{meddling}        return os.truncate(os.environ['EDITED'], 0) or 1")
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("EDITED", "lab/offset.json")
        assert only(sweep("lab/a.py:A")) == (False, 1) and "not kept for reuse" in capsys.readouterr().err
        patch.setenv("EDITED", "lab/parts/zero.py")
        with pytest.raises(InputError, match=r"zero\.py changed while the sweep ran"):
            run_sweep("toy", ["lab/a.py:A"], jobs=1, out="out")
    assert not Path("out").exists()


def test_version_1_of_each_format_still_reads_and_is_still_written(project):
    """The samples are frozen: never regenerate one."""
    Path("lab/picky.py").write_text(
        Path("lab/line.py").read_text().replace('print("stepping")', 'assert obs["seed"] < 102')
    )
    done = sweep("lab/picky.py:Line", ["100", "101", "102"], vary={"gain": [1, 2.5]}, note="a")
    then, now = pd.read_parquet(SAMPLES / "sweep-1.parquet"), pd.read_parquet(write_table(done, project))
    assert (then.attrs["format"], then.attrs["version"], set(then.attrs)) == ("exolimb-sweep", 1, set(now.attrs))
    pd.testing.assert_frame_equal(*(table[table.metric.fillna("") != "emg_gain"] for table in (then, now)))
    then, now = json.loads((SAMPLES / "sweep-summary-1.json").read_text()), to_dict(done)
    assert set(then) <= set(now) and then["failures"] == now["failures"]
    assert set(then["summary"][1]) <= set(now["summary"][1]) and set(then["summary"][1]["change"]) <= set(
        now["summary"][1]["change"]
    )
    assert read_case(SAMPLES / "sweep-case-1.json") == {"answer": 250.5, "limit": float("inf")}
