import json
import re
import runpy
import sys

import pytest
from exolimb.controllers.perception import PushLearner


def test_closed_loop_saves_effort(root, capsys):
    runpy.run_path(str(root / "examples" / "closed_loop.py"))
    alone, assisted = map(float, re.findall(r"(\d+) uV", capsys.readouterr().out))
    assert 0.5 < assisted / alone < 0.8


def test_a_users_controller_runs_from_its_file(root, cli):
    controller = f"{root / 'examples' / 'my_controller.py'}:MyController"
    done = cli("run", "power-assist", "--subjects", 1, "--controller", controller, "--json")
    assert done.returncode == 0, done.stderr
    metrics = json.loads(done.stdout)["metrics"]
    assert metrics["emg_reduction_pct"] > 3
    assert metrics["stable_bouts_pct"] == 100


def test_learn_to_push_saves_a_policy(root, tmp_path, monkeypatch, capsys):
    monkeypatch.setattr("exolimb.envs.perception.env.PerceptionAssistEnv.rehearse.__defaults__", (8,))
    monkeypatch.setattr(sys, "argv", ["learn_to_push.py", "2", str(tmp_path / "policy.json")])
    runpy.run_path(str(root / "examples" / "learn_to_push.py"))
    assert "After 2 reaches" in capsys.readouterr().out
    assert not PushLearner.load(tmp_path / "policy.json").exploring


def test_ppo_trains(root, monkeypatch, capsys):
    pytest.importorskip("stable_baselines3", reason="the rl extra is not installed")
    monkeypatch.setattr(sys, "argv", ["train_ppo.py", "1"])
    runpy.run_path(str(root / "examples" / "train_ppo.py"), run_name="__main__")
    assert "Trained for 128 steps" in capsys.readouterr().out
