from pathlib import Path

import gymnasium as gym
import numpy as np
import pytest
from exolimb import controllers, experiments
from exolimb.core import InputError
from exolimb.envs import check_backend
from exolimb.experiments.live.rerun import rerun
from exolimb.experiments.protocols.bout import run_bout
from exolimb.hardware.replay import Replay
from exolimb.recordings.runs import read_run

RUN = Path(__file__).parents[1] / "recordings" / "samples" / "v1.exorun"


@pytest.mark.parametrize("backend", ["sim", RUN])
def test_the_simulator_and_replay_conform(backend):
    check_backend(backend)


@pytest.mark.parametrize(
    ("spoil", "promise"),
    [
        (lambda obs, first, torque: obs.pop("cuff"), "must observe"),
        (lambda obs, first, torque: obs.update(emg=obs["emg"].T), "must have shape"),
        (lambda obs, first, torque: obs.update(emg=obs["emg"] * 1e9), "SI units"),
        (lambda obs, first, torque: obs.update(q=obs["q"].astype(np.float32)), "float64"),
        (lambda obs, first, torque: obs["qd"].fill(np.nan), "finite"),
        (lambda obs, first, torque: obs.update(q=first["q"]), "must not reuse"),
        (lambda obs, first, torque: torque.fill(1), "leave its argument"),
    ],
)
def test_a_broken_promise_is_named(spoil, promise):
    class Spoilt(Replay):
        def reset(self, rng, options):
            self.first = super().reset(rng, options)
            return self.first

        def step(self, torque):
            reading = super().step(torque)
            spoil(reading.obs, self.first.obs, torque)
            return reading

    with pytest.raises(AssertionError, match=promise):
        check_backend(Spoilt(RUN))


def test_a_simulated_run_replays_bit_for_bit(tmp_path):
    path, controller = tmp_path / "a.exorun", controllers.create("tracker", assist=0.4)
    with gym.make("exolimb/PowerAssist-v0", subject=100, duration_s=2) as env:
        env.unwrapped.record(path)
        for seed in range(2):
            run_bout(env, controller, seed)
    with gym.make("exolimb/PowerAssist-v0", backend=path) as env:
        for episode in read_run(path).episodes:
            obs, _ = env.reset()
            controller.reset(env.unwrapped.device)
            for recorded in episode.actions:
                action = controller.step(obs)
                assert action.tobytes() == recorded.tobytes()
                obs, _, terminated, _, _ = env.step(action)
            assert terminated
        with pytest.raises(InputError, match="replay cannot be calibrated"):
            experiments.calibrate(controller, env)
    assert rerun(path, "tracker", {"assist": 0.4})["steps"] == 500
    with pytest.raises(InputError, match="Give --controller"):
        rerun(path, None, {})


def test_an_unknown_backend_is_refused():
    with pytest.raises(InputError, match=r"a rig file \(\.toml\)"):
        gym.make("exolimb/PowerAssist-v0", backend="hardware")
