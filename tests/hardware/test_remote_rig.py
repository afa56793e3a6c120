import gymnasium as gym
import numpy as np
from exolimb import controllers
from exolimb.experiments.protocols.bout import REMOTE, run_bout


def test_emg_over_the_wire_lifts_a_remote_elbow(tmp_path, patient_emulator):
    with gym.make(REMOTE, backend=patient_emulator(tmp_path, remote=True), duration_s=2.4) as env:
        env.unwrapped.arm(controller := controllers.create("power-assist"))
        bout = run_bout(env, controller, 0)
    assert not bout.gave_up
    assert np.degrees(bout.signals["q"][0, 0]) < 10 < 20 < np.degrees(bout.signals["q"].max())
