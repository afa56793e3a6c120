"""liblsl broadcasts, so it is loaded only in a network namespace that has nothing but loopback."""

import importlib.util
import json
import os
import subprocess
import sys

import pytest
from exolimb.emulator.lsl import MACHINE_ONLY

CONFINED = ["unshare", "-rn", "sh", "-c", 'ip link set lo up && exec "$@"', "sh"]
_SESSION = """
import json
import gymnasium as gym
import numpy as np
from exolimb.controllers import Transparent
from exolimb.controllers.judges import EpochRecorder, Judge
from exolimb.emulator import Emulator
from exolimb.experiments.protocols.wrist_sessions import record_trial

wrong = [True, False] * 4
with gym.make("exolimb/WristTrial-v0", subject=100) as env:
    simulated = [record_trial(env, Transparent(), seed, label) for seed, label in enumerate(wrong)]
judge = Judge(["eeg"]).fit(simulated, wrong)
safety = {"stale_s": 60, "stall_s": 60, "behind_s": 60, "ramp_s": 0.05, "release_s": 0.05, "guard": "thread"}
with Emulator(".", subject=100, joints=["wrist_flexion"], lsl=["eeg"], safety=safety) as emulator:
    emulator.rig_file.write_text("settle_s = 0.05\\n" + emulator.rig_file.read_text())
    with gym.make("exolimb/WristTrial-v0", backend=emulator.rig_file) as env:
        env.unwrapped.arm()
        obs, _ = env.reset()
        recorder, marked = EpochRecorder(env.unwrapped.device), False
        while (epoch := recorder.add(obs)) is None:
            marked = marked or recorder.mark_push()
            obs, *_ = env.step([0.0])
        found = {"before": env.unwrapped.report(), "probability": judge.error_probability(epoch)}
        emulator.inject("eeg-gap")
        while not env.unwrapped.report()["streams"]["eeg"]["dropped"]:
            env.step([0.0])
        emulator.inject("eeg-lost")
        while not env.step([0.0])[2]:
            pass
        found["after"] = env.unwrapped.report()
size = [np.median(np.abs(np.diff(one.eeg, axis=0))) for one in (epoch, simulated[0])]
print(json.dumps(found | {"size": size[0] / size[1], "same": epoch.eeg_channels == simulated[0].eeg_channels}))
"""


def test_the_judge_runs_on_eeg_received_over_lsl(tmp_path):
    if not (importlib.util.find_spec("pylsl") and importlib.util.find_spec("can")):
        pytest.skip("the lsl and can extras are not installed")
    try:
        subprocess.run([*CONFINED, "true"], capture_output=True, check=True)
    except (OSError, subprocess.CalledProcessError):
        pytest.skip("no network namespace can be made here, and liblsl would broadcast outside one")
    (tmp_path / "lsl.cfg").write_text(MACHINE_ONLY)
    done = subprocess.run(
        [*CONFINED, sys.executable, "-c", _SESSION],
        cwd=tmp_path,
        env=os.environ | {"LSLAPICFG": str(tmp_path / "lsl.cfg")},
        capture_output=True,
        text=True,
        timeout=600,
        check=False,
    )
    assert done.returncode == 0, done.stderr
    found = json.loads(done.stdout)
    # Exactly a half is what the judge says of an unusable signal.
    assert 0 < found["probability"] < 1
    assert found["probability"] != 0.5
    assert (found["same"], found["size"]) == (True, pytest.approx(1, abs=0.4))
    assert [found[when]["streams"]["eeg"]["dropped"] for when in ("before", "after")] == [0, pytest.approx(15, abs=1)]
    assert found["after"]["state"] == "safe"
    assert "eeg: the stream is lost" in found["after"]["cause"]
