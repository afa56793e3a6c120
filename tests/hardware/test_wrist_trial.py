import gymnasium as gym
import numpy as np
from exolimb.controllers import Transparent
from exolimb.experiments.live.rerun import rerun
from exolimb.experiments.protocols.bout import open_env, run_bout
from exolimb.experiments.protocols.wrist_sessions import WRIST


def cues_and_pushes(env, seed, until_s):
    seen = []
    bout = run_bout(
        env,
        Transparent(),
        seed,
        until=lambda info: seen.append((info["cue"], info["push_nm"])) or info["time_s"] > until_s,
    )
    return np.array(seen), bout


def test_a_recorded_trial_replays_with_its_own_cue_and_push(tmp_path):
    with open_env(WRIST) as env:
        env.unwrapped.record(tmp_path / "a.exorun")
        recorded = [cues_and_pushes(env, seed, 3.6)[0] for seed in range(4)]
    assert len({tuple(rows[-1]) for rows in recorded}) > 1
    with open_env(WRIST, backend=tmp_path / "a.exorun") as env:
        np.testing.assert_array_equal([cues_and_pushes(env, 9, 3.6)[0] for _ in recorded], recorded)
    assert rerun(tmp_path / "a.exorun", "transparent", {})["identical"]


def test_a_rigs_wearer_is_given_the_cue_and_follows_it(tmp_path, patient_emulator, capsys):
    rig_file = patient_emulator(tmp_path, task="elbow-hold", joints=["wrist_flexion"])
    with gym.make(WRIST, backend=rig_file, push_nm=0) as env:
        env.unwrapped.arm()
        bout = run_bout(env, Transparent(), 0, options={"cue": "right"}, until=lambda info: info["time_s"] > 4.8)
    assert "Wearer: Right." in capsys.readouterr().err
    assert np.degrees(bout.signals["q"][-1, 0]) < -8
