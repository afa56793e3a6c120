import json

import pytest

NOISY = """
print("importing")
class Noisy:
    def reset(self, device):
        print("resetting")
    def step(self, obs):
        return {}["torque"]
"""


def test_list_names_everything(cli):
    names = json.loads(cli("list", "--json").stdout)
    assert {"power-assist", "fatigue-compensation", "judgement"} <= set(names["experiments"])
    assert {"weak", "A"} <= set(names["subjects"]) and "drink" in names["tasks"]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (("run", "power-asist"), "Did you mean 'power-assist'"),
        (("run", "emg-realism", "--subjects", 0), "--subjects must be"),
        (
            ("run", "power-assist", "--controller", "noisy.py:Noisy", "--subjects", 1),
            "KeyError: 'torque' (noisy.py, line 7)",
        ),
        (("regress", "--controller", "transparent", "--baseline", "none.json"), "Record one with --update"),
        (("demo", "--out", "noisy.py"), "Cannot write to --out"),
    ],
)
def test_bad_input_exits_with_2_and_one_clear_line(cli, tmp_path, arguments, message):
    (tmp_path / "noisy.py").write_text(NOISY)
    done = cli(*arguments, "--json")
    assert (done.returncode, done.stdout) == (2, "")
    assert message in done.stderr.splitlines()[-1] and "Traceback" not in done.stderr


def test_regress_exits_with_1_and_keeps_stdout_for_json(cli, tmp_path, root):
    (tmp_path / "noisy.py").write_text(NOISY)
    done = cli("regress", "--controller", "noisy.py:Noisy", "--baseline", root / "examples" / "baseline.json", "--json")
    assert done.returncode == 1, done.stderr
    assert [("KeyError" in case["error"]) for case in json.loads(done.stdout)["cases"]] == [True] * 12
    assert (tmp_path / "exolimb-out" / "regress.xml").exists()


def test_analyze_finds_the_real_fatigue(cli, real_data):
    found = json.loads(cli("analyze", real_data / "plux_biceps_cyclic_fatigue.csv", "--json").stdout)
    channel = found["channels"][0]
    assert (found["rate_hz"], channel["name"]) == (pytest.approx(1000), "biceps")
    assert [channel[key] for key in ("rms_ratio", "mpf_start_hz", "mpf_end_hz")] == pytest.approx(
        [1.5, 83, 65], rel=0.02
    )


def test_replay_makes_the_real_curls(cli, real_data):
    found = json.loads(cli("replay", real_data / "plux_biceps_cyclic_fatigue.csv", "--json").stdout)
    assert found["curls"] == 30
    assert found["peak_end_deg"] > 1.2 * found["peak_start_deg"] > 70
