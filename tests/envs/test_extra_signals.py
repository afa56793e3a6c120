import gymnasium as gym
from exolimb.envs import check_backend
from exolimb.sim import ForearmImu, PneumaticMuscles


def fitted():
    return PneumaticMuscles(ForearmImu(gym.make("exolimb/PowerAssist-v0", joints=["elbow_flexion"]).unwrapped.backend))


def test_a_further_sensor_is_in_the_space_and_survives_a_replay(tmp_path):
    check_backend(fitted(), steps=3)
    with gym.make("exolimb/PowerAssist-v0", backend=fitted()) as env:
        env.unwrapped.record(tmp_path / "a.exorun")
        env.reset(seed=0)
        recorded = env.step([0.0])[0]["imu"]
    with gym.make("exolimb/PowerAssist-v0", backend=tmp_path / "a.exorun") as env:
        env.reset()
        obs = env.step([0.0])[0]
        assert obs in env.observation_space
    assert (obs["imu"] == recorded).all()
