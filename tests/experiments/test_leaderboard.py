import json
from types import SimpleNamespace

import numpy as np
import pytest
from exolimb.cli.simulate import run
from exolimb.controllers import Transparent
from exolimb.experiments.cohort import Recipe, enrol
from exolimb.experiments.measures import jerk_rms, peak_cuff_force_n
from exolimb.experiments.studies.assist import leaderboard, leaderboard_bouts, leaderboard_entries
from exolimb.experiments.studies.assist.leaderboard_entries import entries
from exolimb.experiments.studies.study import Case, Measured, Result
from exolimb.models import Subject, save_subject
from typer import Exit


class Lifting(Transparent):
    """Helps the elbow, until the hum of a loose electrode gives it a NaN."""

    def step(self, obs):
        return super().step(obs) + np.eye(7)[3] * (np.nan if np.abs(obs["emg"][:, 5]).mean() > 3e-4 else 2.0)


class Pinning(Transparent):
    def step(self, obs):
        return super().step(obs) - 40 * np.eye(7)[3]


class Unteachable(Transparent):
    trial_kinds = ()

    def calibrate(self, trials):
        raise ZeroDivisionError("no trials")


@pytest.fixture
def board(monkeypatch):
    """One short task, and no built-in controller but the reference."""
    monkeypatch.setattr(leaderboard_entries, "BUILT_IN", ("transparent",))
    monkeypatch.setattr(leaderboard, "FAILING", ["elbow-curl"])
    monkeypatch.setattr(leaderboard_bouts, "SETTLING_S", 0.5)
    monkeypatch.setattr(leaderboard_bouts, "LEAST_MEASURED_S", 1.0)

    def when_fresh(controller, subject="0"):
        monkeypatch.setattr(leaderboard, "CONDITIONS", ("fresh",))
        case = Case(enrol(1, named=[subject])[0], Recipe(controller), "lab")
        return Result("leaderboard", leaderboard.STUDY, [case], [leaderboard.measure(case)])

    return when_fresh


def test_a_users_controller_is_measured_and_its_failure_is_marked(board, tmp_path, capsys):
    with pytest.raises(Exit) as ended:
        run("leaderboard", subjects=1, seed=0, controller=f"{__file__}:Lifting", check=True, jobs=1, out=tmp_path)
    metrics = json.loads((tmp_path / "leaderboard.json").read_text())["metrics"]
    assert metrics["transparent_fresh_effort_saved_pct"] == 0
    assert metrics["yours_fresh_effort_saved_pct"] > 2
    assert metrics["yours_fresh_share_pct"] > 2
    assert metrics["yours_fatigued_jerk_rms_rad_s3"] != metrics["yours_fresh_jerk_rms_rad_s3"]
    assert metrics["yours_fresh_compute_us"] > 0
    assert (metrics["unfinished_rows"], ended.value.exit_code) == (1, 1)
    rows = [" ".join(line.split()) for line in capsys.readouterr().out.splitlines() if line.startswith(("tra", "you"))]
    assert len(rows) == 7
    assert rows[-2] == "yours: Lifting faulty - - - - - - 1 of 1"
    assert rows[-1].startswith("yours: Lifting, faulty: failed in elbow-curl")
    page = (tmp_path / "leaderboard.html").read_text()
    assert (page.count("<table"), page.count("<img")) == (1, 1)


def test_giving_up_and_a_failed_calibration_are_marked(board, tmp_path):
    save_subject(Subject(strength=0.2), tmp_path / "weak.toml")
    pinned = board(Pinning, str(tmp_path / "weak.toml"))
    assert pinned.measured[0].notes == {"yours_fresh": "wearer gave up in elbow-curl"}
    assert "calibrate() raised ZeroDivisionError" in board(Unteachable).to_dict()["notes"]["0"]["yours_fresh"]


def test_a_row_holds_the_subjects_who_finished_it():
    cases = [Case(one, Recipe("power-assist"), "lab") for one in enrol(3)]
    measured = [Measured({}, notes={"fuzzy_fresh": "why"}), *(Measured({"fuzzy_fresh_share_pct": x}) for x in (10, 20))]
    result = Result("leaderboard", leaderboard.STUDY, cases, measured)
    assert result.to_dict()["metrics"] == {"fuzzy_fresh_share_pct": 15}
    assert ("fuzzy", "fresh", "-", "15.0", *"-" * 4, "1 of 3") in result.study.table(result).rows


def test_an_assist_option_holds_for_all_and_other_options_make_an_entry_of_their_own():
    assert [one.assist for one in entries(Recipe("tracker", {"assist": 0.5}))] == [0.5] * 7
    assert entries(Recipe("power-assist", {"compensation": "fuzzy"}))[-1].label == "yours: power-assist"


def test_jerk_and_cuff_force_match_closed_forms():
    time, cuff = np.arange(1000) * 0.008, np.zeros((1000, 3, 6))
    cuff[500, 1] = 3, 4, 0, 99, 99, 99
    angles = np.outer(np.sin(np.pi * time), [0.3, 0.4, 0, 0, 0, 0, 0])
    bout = SimpleNamespace(device=SimpleNamespace(dt=0.008), truth={"arm_q": angles}, signals={"cuff": cuff})
    assert jerk_rms(bout, slice(250, 750)) == pytest.approx(0.5 * np.pi**3 / np.sqrt(2), rel=0.01)
    assert peak_cuff_force_n(bout, slice(None)) == 5


@pytest.mark.parametrize(("given", "row"), [("tracker", "tracker"), ("mine.py:Mine", "yours")])
def test_the_named_controller_comes_first_in_a_sweep(given, row):
    case = Case(enrol(1)[0], Recipe(given), "lab")
    assert next(iter(leaderboard.targets([case]))) == f"{row}_fresh_effort_saved_pct"
