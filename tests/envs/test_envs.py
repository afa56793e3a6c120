import hashlib
from dataclasses import replace

import gymnasium as gym
import numpy as np
import pytest
from exolimb import controllers
from exolimb.core import Backend, InputError, SimulationError
from exolimb.experiments.protocols.bout import REMOTE, WORN, run_bout
from exolimb.models import Task
from gymnasium.utils.env_checker import check_env, data_equivalence

IDS = [name for name in gym.registry if name.startswith("exolimb/")]


def steps(env, seed, count, scale=0.5):
    yield env.reset(seed=seed)
    rng = np.random.default_rng(seed)
    for _ in range(count):
        yield env.step(scale * rng.uniform(env.action_space.low, env.action_space.high))


def same(first, second):
    return all(data_equivalence(a, b, exact=True) for a, b in zip(first, second, strict=True))


@pytest.mark.filterwarnings("ignore:.*symmetric and normalized")
@pytest.mark.parametrize("env_id", IDS)
def test_gymnasiums_checker_passes(env_id):
    with gym.make(env_id, render_mode="rgb_array") as env:
        check_env(env.unwrapped, skip_render_check=True)
        env.reset(seed=0)
        frame = env.render()
    assert frame.dtype == np.uint8 and frame.shape[2] == 3
    assert len(np.unique(frame.reshape(-1, 3) // 32, axis=0)) > 20


@pytest.mark.parametrize("env_id", IDS)
def test_the_same_seed_gives_the_same_bits_fresh_reused_or_interleaved(env_id):
    count = 36 if "Perception" in env_id else 150
    with gym.make(env_id, subject=1) as env, gym.make(env_id, subject=1, render_mode="rgb_array") as other:
        fresh = list(steps(env, 5, count))
        different = list(steps(env, 6, count, scale=1.0))
        pairs = list(zip(steps(env, 5, count), steps(other, 5, count), strict=True))
    assert same(fresh, [reused for reused, _ in pairs])
    assert same(fresh, [watched for _, watched in pairs])
    assert not same(fresh, different)


def test_the_montage_changes_nothing_else():
    def digest(channels):
        with gym.make(WORN, eeg_channels=channels) as env:
            return hashlib.sha256(b"".join(step[0]["emg"].tobytes() for step in steps(env, 0, 20))).digest()

    assert digest(0) == digest(256)


def test_observations_hold_only_what_a_device_measures():
    with gym.make(WORN) as env:
        env.reset(seed=0)
        obs, _, _, _, info = env.step(np.zeros(7))
    shapes = {"emg": (16, 16), "eeg": (2, 8), "q": (7,), "qd": (7,), "cuff": (3, 6)}
    assert {key: value.shape for key, value in obs.items()} == shapes
    assert {"intent", "activation", "fatigue"} <= set(info["truth"])


@pytest.mark.parametrize("dt", [0.004, 0.016])
def test_other_step_lengths(dt):
    with gym.make(WORN, dt=dt, duration_s=4, joints=["elbow_flexion", "wrist_flexion"]) as env:
        bout = run_bout(env, controllers.create("power-assist"), 0)
    assert bout.signals["emg"].shape == (round(4 / dt), round(2000 * dt), 16)
    assert np.degrees(bout.signals["q"][:, 0].max()) == pytest.approx(90, abs=5)


def test_a_reset_rests_the_wearer_unless_asked():
    with gym.make(REMOTE, load_kg=6, duration_s=3) as env:
        tired = run_bout(env, controllers.create("transparent"), 0).truth["fatigue"][-1].max()
        assert env.reset(options={"fatigue": "keep"})[1]["truth"]["fatigue"].max() >= tired > 0.005
        assert env.reset(options={"fatigue": 0.4})[1]["truth"]["fatigue"].min() == 0.4
        assert env.reset()[1]["truth"]["fatigue"].max() == 0
        with pytest.raises(InputError, match="Unknown reset option 'rested'"):
            env.reset(options={"rested": True})


@pytest.mark.parametrize("sign", [1, -1])
def test_full_torque_stays_within_speed_and_range(sign):
    with gym.make(REMOTE, task="elbow-hold") as env:
        limits = env.unwrapped.device.limits
        env.reset(seed=0)
        states = np.array([[(obs := env.step([sign * 1e6])[0])["q"][0], obs["qd"][0]] for _ in range(200)])
    assert np.abs(states[:, 1]).max() < 1.25 * limits.speed[0]
    assert limits.lower[0] - 0.04 < states[:, 0].min() < states[:, 0].max() < limits.upper[0] + 0.04


def test_wild_actions_never_explode():
    with gym.make(WORN, subject="weak", load_kg=0) as env:
        rng = np.random.default_rng(0)
        env.reset(seed=0)
        for step in range(800):
            if step % 25 == 0:
                action = 1e3 * rng.choice([-1, 1], 7)
            assert env.step(action)[0] in env.observation_space


def test_users_limits_apply():
    with gym.make(REMOTE) as env:
        gentle = replace(env.unwrapped.device.limits, torque=[2.0])
    with gym.make(REMOTE, limits=gentle) as env:
        env.reset(seed=0)
        info = [env.step([30.0])[4] for _ in range(5)][-1]
    assert info["limited"] and info["torque"][0] == 2


def test_a_runaway_is_reported():
    with gym.make(REMOTE) as env:
        env.reset(seed=0)
        simulator = env.unwrapped.backend
        assert isinstance(simulator, Backend)
        simulator._world["drives"]["damping"] = -50
        with pytest.raises(SimulationError, match="unstable"):
            for _ in range(100):
                env.step([1.0])


@pytest.mark.parametrize("env_id", IDS)
def test_bad_actions_are_refused(env_id):
    with gym.make(env_id, disable_env_checker=True) as env:
        env.reset(seed=0)
        for action in (np.full(env.action_space.shape, np.nan), np.zeros(9), "left"):
            with pytest.raises(InputError, match="action must"):
                env.step(action)
        assert env.step(np.zeros(env.action_space.shape))[0] in env.observation_space


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({"load_kg": -1}, "load_kg"),
        ({"duration_s": float("nan")}, "duration_s"),
        ({"joints": ["knee"]}, "Unknown joint 'knee'"),
        ({"joints": []}, "at least one"),
        ({"joints": ["wrist_flexion"]}, "moves elbow_flexion"),
        ({"emg_channels": ["biceps"]}, "Did you mean 'biceps_long'"),
        ({"dt": 0.005}, "dt must be one of"),
        ({"task": Task.from_waypoints([0, 1], {"elbow_flexion": [0, 90]})}, "the arm allows"),
    ],
)
def test_bad_settings_are_refused(settings, message):
    with pytest.raises(InputError, match=message):
        gym.make(WORN, **settings)


def test_the_viewer_needs_a_display(monkeypatch):
    monkeypatch.delenv("DISPLAY", raising=False)
    monkeypatch.setattr("sys.platform", "linux")
    with pytest.raises(InputError, match="rgb_array"):
        gym.make(WORN, render_mode="human")
