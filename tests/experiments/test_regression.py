"""The regression check must catch real faults, and nothing else.

One quickly tiring subject and a stored calibration keep this short. `make validate-regress` uses the full cohort.
"""

import json
import runpy
import sys
import xml.etree.ElementTree as ET
from dataclasses import replace
from types import SimpleNamespace

import numpy as np
import pytest
from exolimb import controllers
from exolimb.core import InputError
from exolimb.experiments import assert_no_regression
from exolimb.experiments.cohort import Recipe, enrol
from exolimb.experiments.protocols.bout import run_bout
from exolimb.experiments.protocols.calibration import CalibrationSession
from exolimb.experiments.regression import scenarios
from exolimb.experiments.regression.baseline import read_baseline
from exolimb.experiments.regression.cases import Outcome
from exolimb.experiments.regression.check import Request, regress
from exolimb.experiments.regression.comparison import Comparison, compare
from exolimb.experiments.regression.reports import write_reports
from exolimb.models import Subject, save_subject

SHORT = {"slow": scenarios.Scenario(2.5, ((40, 2.0),)), "fast": scenarios.Scenario(1.0, ())}
ELECTRODE = scenarios.SCENARIOS["electrode"]


@pytest.fixture(scope="module")
def lab(tmp_path_factory, root):
    folder, subject = tmp_path_factory.mktemp("regress"), Subject(fatigability=4)
    save_subject(subject, folder / "quick.toml")
    with scenarios.rig_env("remote", subject) as env:
        CalibrationSession(env).calibrate(controllers.create("fuzzy")).save_calibration(folder / "fuzzy.json")
    faults = runpy.run_path(str(root / "benchmarks" / "regression_faults.py"))

    def stored(kind):
        # Without `calibrate`, the check goes straight to its scenarios.
        inner = kind(compensation="fuzzy", calibration=folder / "fuzzy.json")
        return type("Stored", (), {"reset": staticmethod(inner.reset), "step": staticmethod(inner.step)})

    with pytest.MonkeyPatch.context() as patch:
        for name in list(scenarios.SCENARIOS):
            patch.delitem(scenarios.SCENARIOS, name)
        for name, scenario in SHORT.items():
            patch.setitem(scenarios.SCENARIOS, name, scenario)
        cohort = enrol(1, named=[str(folder / "quick.toml")])
        assert regress(
            Request(Recipe(stored(controllers.PowerAssist)), folder / "baseline.json", True, cohort=cohort)
        ).passed
        yield folder, {name: stored(kind) for name, kind in (faults["HARMFUL"] | faults["HARMLESS"]).items()}


@pytest.mark.parametrize(
    "fault", ["switched off", "half strength", "wrong sign", "MPF at the wrong rate", "channels swapped"]
)
def test_a_fault_is_caught(lab, fault):
    folder, made = lab
    with pytest.raises(AssertionError, match=r"slow: \w+ went from .*\n  Rerun: exolimb regress .* --only .?slow:"):
        assert_no_regression(made[fault], folder / "baseline.json", only="slow")


@pytest.mark.parametrize("change", ["unchanged", "rounded"])
def test_a_harmless_change_passes(lab, change):
    folder, made = lab
    verdict = regress(Request(Recipe(made[change]), folder / "baseline.json", only="slow"))
    assert verdict.passed
    assert max(np.abs(comparison.change).max() for comparison in verdict.comparisons) < 0.05


@pytest.mark.parametrize(
    ("outcome", "message"),
    [(lambda: 1 / 0, "ZeroDivisionError"), (lambda: [np.nan], "is nan"), (sys.exit, "SystemExit")],
)
def test_a_broken_case_does_not_lose_the_others(lab, tmp_path, outcome, message):
    folder, made = lab

    class BreaksWhenFast(made["unchanged"]):
        def step(self, obs):
            return outcome() if obs["wearer_qd"][3] > 3.5 else super().step(obs)

    verdict = regress(Request(Recipe(BreaksWhenFast), folder / "baseline.json"))
    assert [(o.scenario, message in (o.error or "")) for o in verdict.outcomes] == [("slow", False), ("fast", True)]
    assert len(verdict.comparisons) == 4 and not verdict.regressions and not verdict.passed
    page, junit = write_reports(verdict, tmp_path)
    suite = ET.parse(junit).find("testsuite")
    assert (suite.get("tests"), suite.get("errors"), suite.get("failures")) == ("6", "1", "0")
    assert message in suite.find("testcase/error").get("message") and message in page.read_text()


def test_a_failing_controller_never_replaces_a_baseline(lab):
    folder, made = lab
    before = (folder / "baseline.json").read_bytes()
    broken = type("Broken", (made["unchanged"],), {"step": lambda self, obs: [np.nan]})
    with pytest.raises(AssertionError, match="was not written"):
        assert_no_regression(broken, folder / "baseline.json", update=True)
    assert (folder / "baseline.json").read_bytes() == before


@pytest.mark.parametrize(
    ("edit", "settings", "message"),
    [
        ({"model_version": 0}, {}, "wearer model version 0 in the baseline"),
        ({"protocol_version": 0}, {}, "protocol version 0 in the baseline"),
        ({}, {"rig": "worn"}, "rig remote in the baseline, worn now"),
        ({}, {"subjects": 2}, "100, 101 now"),
        ({"cases": 3}, {}, "damaged at cases"),
        ({"format": "notes"}, {"update": True}, "not an exolimb-baseline file"),
    ],
)
def test_a_mismatch_is_explained_not_scored(lab, tmp_path, edit, settings, message):
    (tmp_path / "other.json").write_text(json.dumps(json.loads((lab[0] / "baseline.json").read_text()) | edit))
    with pytest.raises(InputError, match=message):
        assert_no_regression("transparent", tmp_path / "other.json", **settings)


@pytest.mark.parametrize(
    ("change", "regressed"),
    [
        ([1.4, 1.2, 1.6, 1.1, 1.5, 1.3], True),
        ([0.6] * 6, False),
        ([4.5, -2, 4, -2, 4, -1], False),
        ([0, 0, 0, 0, 0, 5.5], True),
        ([-8] * 6, False),
    ],
)
def test_the_stated_tolerance(change, regressed):
    assert (
        Comparison("slow", "error", tuple("abcdef"), np.zeros(6), np.array(change, dtype=float)).regressed == regressed
    )


def test_a_bad_electrode_shows_after_the_opening_curls(lab):
    def scored(scenario):
        with scenarios.scenario_env(scenario, "remote", Subject(fatigability=4)) as env:
            return scenarios.score(run_bout(env, lab[1]["unchanged"](), 0), scenario)

    faulty, sound = scored(ELECTRODE), scored(replace(ELECTRODE, electrode_faults=()))
    assert faulty["fresh_peak_error_deg"] == sound["fresh_peak_error_deg"]
    assert all(faulty[name] > sound[name] + 2 for name in ("final_peak_error_deg", "angle_rms_deg"))


def test_a_scenario_newer_than_the_baseline_is_not_scored(root):
    older = read_baseline(root / "tests" / "formats" / "baseline-1.json")
    outcomes = [Outcome("slow", "100", older.cases["slow"]["100"]), Outcome("electrode", "100", {"angle_rms_deg": 9})]
    with pytest.warns(UserWarning, match="no scenario 'electrode'"):
        assert {comparison.scenario for comparison in compare(older, outcomes)} == {"slow"}


def test_a_metric_newer_than_the_baseline_is_not_scored(root):
    older = read_baseline(root / "tests" / "formats" / "baseline-1.json")
    stored = older.cases["slow"]["100"]
    with pytest.warns(UserWarning, match="no metric 'peak_drift_deg'"):
        scored = compare(older, [Outcome("slow", "100", stored | {"peak_drift_deg": 9})])
    assert [comparison.metric for comparison in scored] == list(stored)
    with pytest.raises(InputError, match="no 'peak_drift_deg' for slow"):
        compare(older, [Outcome("slow", "100", {"peak_drift_deg": 9})])


def test_drift_shows_a_bias_that_the_scatter_of_cycles_hides():
    dt, period_s = 0.01, 1.0
    time = np.arange(5000) * dt
    wearer = (1 - np.cos(2 * np.pi * time / period_s)) / 2
    scatter_deg, bias_deg = 5 * (-1) ** (time // period_s), 2 * (time >= 25)
    signals = {"q": (wearer * (1 + np.radians(scatter_deg + bias_deg)))[:, None], "wearer_q": np.tile(wearer, (7, 1)).T}
    bout = SimpleNamespace(device=SimpleNamespace(dt=dt, worn=False), time=time, signals=signals)
    metrics = scenarios.score(bout, scenarios.Scenario(period_s, ()))
    assert metrics["final_peak_error_deg"] == pytest.approx(metrics["fresh_peak_error_deg"])
    assert metrics["peak_drift_deg"] == pytest.approx(2)


def test_the_worn_rig_scores_the_share_of_assist():
    with scenarios.scenario_env(scenarios.Scenario(2.5, ()), "worn", Subject()) as env:
        bout = run_bout(env, controllers.create("power-assist", assist=0.4), 0, until=lambda info: info["time_s"] > 12)
    assert 60 < scenarios.score(bout, scenarios.Scenario(2.5, ()))["wearer_share_points"] < 85


def test_the_worn_rig_catches_compensation_that_was_switched_off():
    scenario = scenarios.Scenario(2.5, ((10, 2.0),))

    def drift(name):
        with scenarios.scenario_env(scenario, "worn", Subject(fatigability=2)) as env:
            bout = run_bout(env, controllers.create(name), 0, kept_truth=scenarios.SCORED_TRUTH)
        return np.array([scenarios.score(bout, scenario)["share_drift_pct"]])

    assert Comparison("slow", "share_drift_pct", ("quick",), drift("tracker"), drift("power-assist")).regressed
