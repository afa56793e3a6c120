import base64
import json
import re
from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from exolimb.cli.options import parse_varied
from exolimb.core import InputError
from exolimb.experiments import run_sweep
from exolimb.experiments.cohort import enrol
from exolimb.experiments.running.errand import Died
from exolimb.experiments.studies.runner import run_study
from exolimb.experiments.sweep.summary import estimate
from exolimb.models import another_day, load_subject
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import stats

LINE = "lab/line.py:Line"
OTHERS = """
import random, sys
import numpy as np
from line import Line

rng = np.random.default_rng(0)

class Flat(Line):
    def __init__(self):
        super().__init__(0)

class Noisy(Line):
    def step(self, obs):
        return rng.random() + np.random.random() + random.random()

class Fragile(Line):
    def __init__(self, gain):
        super().__init__(2 // gain)

    def step(self, obs):
        if obs["seed"] == 101:
            raise ValueError("<b>$x^[/red]")
        return sys.exit(3) if obs["seed"] == 102 else float("nan") if obs["seed"] == 103 else super().step(obs)
"""


@pytest.fixture(autouse=True)
def others(project):
    (project / "lab" / "others.py").write_text(OTHERS)


def answers(table):
    return table[table.metric == "answer"].value.tolist()


def test_a_sweep_gives_a_table_a_report_and_intervals(exolimb):
    both = ("--controller", "lab/others.py:Flat", "--controller", LINE, "--condition", "lab", "--condition", "field")
    done = exolimb("sweep", "toy", *both, "--vary", "gain=1,2.5", "--seed", 7, "--jobs", 1, "--json")
    assert done.status == 0 and "Cases: 18/18" in done.err
    found = done.json()
    table = pd.read_parquet(found["table"])
    assert len(table) == 18 * 2 and table.error.isna().all()
    flat, line = (table[(table.metric == "answer") & (table.controller == name)] for name in both[1:4:2])
    assert flat.option_gain.isna().all() and flat.value.tolist() == [0.5] * 6
    assert line.value.tolist() == (line.option_gain * line.seed + 0.5).tolist() and set(line.subject) == {"7", "8", "9"}
    moved = table.query("metric == 'emg_gain' and condition == 'field' and subject == '8'").value
    assert set(moved) == {another_day(load_subject(8)).emg_gain}
    steep = next(row for row in found["summary"] if row["options"] == {"gain": 2.5})
    # 18, 20.5 and 23, and Student's t for two degrees of freedom.
    assert (steep["n"], steep["mean"], steep["sd"]) == (3, 20.5, 2.5)
    assert (steep["high"] - 20.5, steep["change"]["mean"]) == pytest.approx((4.302653 * 2.5 / 3**0.5, 20))
    page = Path(found["report"]).read_text()
    images = re.findall(r"base64,([^\"]+)", page)
    assert [base64.b64decode(image)[1:4] for image in images] == [b"PNG"] * 2


def test_failed_cases_cost_only_themselves_and_text_stays_text(exolimb, project):
    command = ("sweep", "toy", "--controller", "lab/others.py:Fragile", "--vary", "gain=1,0", "--subjects", 5)
    done = exolimb(*command, "--metric", "answer", "--jobs", 1)
    assert done.status == 1 and "7 failed" in done.out
    assert "gain=1, subject 101: ValueError: <b>$x^[/red] (others.py, line 22)" in done.out
    assert re.search(r"gain=1 +2 +204.5 ", done.out)
    table = pd.read_parquet("exolimb-out/sweep-toy.parquet")
    np.testing.assert_array_equal(answers(table), [200.5, np.nan, 208.5])
    causes = [re.search(r"\w+(Error|Exit)", error)[0] for error in table.error.dropna()]
    assert causes == ["ValueError", "SystemExit", *["ZeroDivisionError"] * 5]
    page = (project / "exolimb-out" / "sweep-toy.html").read_text()
    assert "&lt;b&gt;$x^" in page and "<b>" not in page
    again = exolimb(*command, "--metric", "answer", "--jobs", 1, "--json").json()
    assert (again["reused"], len(again["failures"])) == (3, 7)
    assert pd.read_parquet(again["table"]).equals(table)


def test_options_of_any_kind_keep_their_values(exolimb):
    notes = ["_$\\frac$", "=1+1,é", None, 7, "\udcff"]
    vary = f"note={json.dumps(notes)}"
    done = exolimb(
        "sweep",
        "toy",
        "--controller",
        LINE,
        "--vary",
        vary,
        "--subjects",
        1,
        "--metric",
        "answer",
        "--jobs",
        1,
        "--json",
    )
    assert [row["options"]["note"] for row in done.json()["summary"][:5]] == notes
    assert pd.read_parquet(done.json()["table"]).option_note.unique().tolist() == [*notes[:2], "null", "7", "?"]


def test_a_case_does_not_depend_on_those_before_it():
    together = answers(run_sweep("toy", ["lab/others.py:Noisy"], jobs=1))
    assert answers(run_sweep("toy", ["lab/others.py:Noisy"], subjects=[102], jobs=1, fresh=True)) == together[2:]
    assert len(set(together)) == 3


def test_two_controllers_each_get_their_own_module_of_one_name(project):
    (project / "other").mkdir()
    (project / "other" / "line.py").write_text((project / "lab" / "line.py").read_text())
    (project / "other" / "helpers.py").write_text("def offset(obs): return -100")
    assert answers(run_sweep("toy", [LINE, "other/line.py:Line"], subjects=1, jobs=1)) == [100.5, 0]


def test_a_real_experiment_gives_what_run_gives():
    table = run_sweep("emg-realism", subjects=["weak"], jobs=1)
    assert (
        dict(zip(table.metric, table.value, strict=True))
        == run_study("emg-realism", enrol(1, named=["weak"])).measured[0].metrics
    )
    assert table.controller.isna().all()


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (("toy", "--controller", LINE, "--vary", "gian=1,2"), "has the option 'gian'. They have: gain, calibration"),
        (("toy", "--controller", LINE, "--vary", "gain=1,2", "--option", "gain=3"), "both fixed"),
        (("toy", "--vary", "gain=1,,2"), "--vary takes KEY=A,B,C"),
        (("toy", "--vary", "gain=[]"), "--vary takes KEY=A,B,C"),
        (("toy", "--vary", "gain=1e999,1"), "finite numbers"),
        (("toy", "--vary", "condition=lab,field"), "use --condition"),
        (("toy", "--condition", "feild"), "Did you mean 'field'"),
        (("toy", "--controller", "lab/none.py:A"), "Cannot read the controller file"),
        (("toy", "--controller", "lab/others.py:Fragile", "--option", "gain=0"), "ZeroDivisionError"),
        (("toy", "--controller", LINE, "--jobs", 0), "--jobs must be"),
        (("toy", "--controller", LINE, "--jobs", 1, "--metric", "anwser"), "Did you mean 'answer'"),
        (("power-assist", "--vary", "assist=0.2,2"), "assist must be a number from 0 to 0.8"),
        (("emg-realism", "--vary", "assist=0.2,0.3"), "has no controller to choose"),
    ],
)
def test_bad_input_is_named(exolimb, arguments, message):
    done = exolimb("sweep", *arguments)
    assert (done.status, done.out) == (2, "") and message in done.err.splitlines()[-1]


@pytest.mark.parametrize(
    ("keywords", "message"),
    [
        ({"controllers": LINE}, "must be a list"),
        ({"controllers": [lambda: None]}, "in a file that you import"),
        ({"controllers": [LINE], "vary": {"gain": "12"}}, "a list of values"),
        ({"controllers": [LINE], "options": {"gain": object()}}, "finite numbers"),
    ],
)
def test_bad_input_from_python_is_named(keywords, message):
    with pytest.raises(InputError, match=message):
        run_sweep("toy", **keywords)


def test_a_real_time_study_stays_in_this_process(monkeypatch):
    import toy_study

    monkeypatch.setattr(toy_study, "STUDY", replace(toy_study.STUDY, real_time=True))
    monkeypatch.delattr("exolimb.experiments.running.runner.run_locally")
    assert answers(run_sweep("toy", [LINE], vary={"gain": np.array([2, 2])}, jobs=2)) == [200.5, 202.5, 204.5]


@settings(max_examples=20, derandomize=True, deadline=None)
@given(st.lists(st.integers(-1000, 1000), min_size=2, max_size=12, unique=True))
def test_the_interval_is_scipys(values):
    ours = estimate(np.array([*values, np.nan]))
    assert (ours.low, ours.high) == pytest.approx(tuple(stats.ttest_1samp(values, 0).confidence_interval()))


@settings(max_examples=20, derandomize=True, deadline=None)
@given(
    st.lists(st.integers() | st.floats(allow_nan=False, allow_infinity=False) | st.none() | st.booleans(), min_size=1)
)
def test_varied_values_read_as_python_prints_them(values):
    assert parse_varied([f"key={','.join(map(str, values))}"]) == {"key": values}


def test_a_case_that_kills_its_workers_fails_alone(monkeypatch):
    def first_dies(errands, count):
        yield from ((index, errand.run() if index else Died()) for index, errand in enumerate(errands))

    monkeypatch.setattr("exolimb.experiments.running.runner.run_locally", first_dies)
    table = run_sweep("toy", [LINE], jobs=2)
    assert "worker process died" in table.error[0] and answers(table) == [101.5, 102.5]
