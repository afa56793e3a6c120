import gymnasium as gym
import numpy as np
import pytest
from exolimb import controllers
from exolimb.emulator import Emulator
from exolimb.experiments.protocols.bout import REMOTE, run_bout

PATIENT = {"stale_s": 60, "stall_s": 60, "behind_s": 60, "ramp_s": 0.05, "release_s": 0.05, "guard": "thread"}


def test_emg_over_the_wire_lifts_a_remote_elbow(tmp_path):
    pytest.importorskip("can")
    with Emulator(tmp_path, remote=True, safety=PATIENT) as emulator:
        text = emulator.rig_file.read_text().replace("ready_s = 2.0", "ready_s = 0")
        emulator.rig_file.write_text(f"settle_s = 0.05\n{text}")
        with gym.make(REMOTE, backend=emulator.rig_file, duration_s=2.4) as env:
            env.unwrapped.arm(controller := controllers.create("power-assist"))
            bout = run_bout(env, controller, 0)
    assert not bout.gave_up
    assert np.degrees(bout.signals["q"][0, 0]) < 10 < 20 < np.degrees(bout.signals["q"].max())
