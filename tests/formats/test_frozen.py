"""Files as each format version wrote them. They must always open, so never regenerate one: add a new version's."""

import json
from pathlib import Path

import numpy as np
import pytest
from exolimb import controllers
from exolimb.controllers.judges import Epoch, Judge
from exolimb.controllers.perception import PushLearner
from exolimb.core import InputError
from exolimb.experiments.cohort import Recipe, enrol
from exolimb.experiments.protocols.bout import REMOTE, open_env, run_bout
from exolimb.experiments.regression import reports
from exolimb.experiments.regression.baseline import read_baseline
from exolimb.experiments.regression.cases import Outcome
from exolimb.experiments.regression.check import Request, Verdict
from exolimb.experiments.regression.comparison import Comparison
from exolimb.experiments.studies.fatigue.emg_realism import STUDY
from exolimb.experiments.studies.study import Case, Measured, Result
from exolimb.models import load_subject

HERE = Path(__file__).parent


def stored(name):
    return json.loads((HERE / name).read_text())


def test_subject_1():
    subject = load_subject(HERE / "subject-1.toml")
    assert (subject.name, subject.stature_m, subject.traits("biceps_long").emg_gain) == ("sample", 1.62, 1.4)


@pytest.mark.parametrize("kind", ["fuzzy", "tracker"])
def test_calibration_1(kind, tmp_path):
    controller = controllers.create(kind, calibration=HERE / f"calibration-1-{kind}.json")
    with open_env(REMOTE, duration_s=3, subject=0) as env:
        assert 60 < np.degrees(run_bout(env, controller, 0).signals["q"].max()) < 120
    controller.save_calibration(tmp_path / "again.json")
    assert json.loads((tmp_path / "again.json").read_text()) == stored(f"calibration-1-{kind}.json")


def test_baseline_1():
    assert read_baseline(HERE / "baseline-1.json").cases == stored("baseline-1.json")["cases"]


@pytest.mark.parametrize(("name", "expected"), [("judge-1.json", 0.089441097), ("judge-2.json", 0.61470254)])
def test_judge(name, expected):
    evidence, time = stored(name)["evidence"], np.arange(2560)[:, None] / 2000
    emg, eeg = 2e-5 * np.sin(600 * time * [1, 1.3]) * (1 + time), 1e-5 * np.sin(20 * time[::8] * np.linspace(1, 2, 8))
    epoch = Epoch(emg, 2000, tuple(evidence["emg"]["channels"]), eeg, 250, tuple(evidence["eeg"]["channels"]))
    assert Judge.load(HERE / name).error_probability(epoch) == pytest.approx(expected, rel=1e-6)


def test_policy_1(tmp_path):
    PushLearner.load(HERE / "policy-1.json").save(tmp_path / "again.json")
    assert json.loads((tmp_path / "again.json").read_text()) == stored("policy-1.json")


def test_results_keep_every_key_of_version_1():
    result = Result("emg-realism", STUDY, [Case(enrol(1)[0], None, "lab")], [Measured({"rms_ratio": 1.5})])
    assert set(stored("result-1.json")) <= set(result.to_dict())
    comparison = Comparison("slow", "error", ("100",), np.zeros(1), np.ones(1))
    verdict = Verdict(Request(Recipe("tracker"), Path("b.json")), "remote", [Outcome("slow", "100")], [comparison])
    now, then = reports.to_dict(verdict), stored("regression-1.json")
    assert set(then) <= set(now)
    assert all(set(then[part][0]) <= set(now[part][0]) for part in ("comparisons", "cases"))


def test_a_later_version_asks_for_an_upgrade(tmp_path):
    (tmp_path / "later.json").write_text(json.dumps(stored("baseline-1.json") | {"version": 99}))
    with pytest.raises(InputError, match="Upgrade exolimb"):
        read_baseline(tmp_path / "later.json")
