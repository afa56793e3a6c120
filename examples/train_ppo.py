"""Train PPO on PerceptionAssist-v0. Needs the extra: pip install ".[rl]"

python examples/train_ppo.py [STEPS]
"""

import sys

import gymnasium as gym
import numpy as np
import torch
from exolimb.envs.perception import Taps
from stable_baselines3 import PPO
from stable_baselines3.common.callbacks import BaseCallback
from stable_baselines3.common.env_util import make_vec_env

REPORT_EVERY = 200


def make_env() -> gym.Env:
    # On the raw force PPO needs far more reaches than anyone can give, so it chooses among taps.
    return Taps(gym.make("exolimb/PerceptionAssist-v0", subject=100, reward="task", eeg_channels=0))


class Curve(BaseCallback):
    def __init__(self) -> None:
        super().__init__()
        self.episodes: list[tuple[float, bool]] = []

    def _on_step(self) -> bool:
        for info in self.locals["infos"]:
            if "episode" in info:
                self.episodes.append((info["episode"]["r"], info["truth"]["success"]))
                if len(self.episodes) % REPORT_EVERY == 0:
                    reward, success = np.mean(self.episodes[-REPORT_EVERY:], axis=0)
                    print(f"{len(self.episodes)} reaches: reward {reward:+.2f}, success {success:.0%}", flush=True)
        return True


if __name__ == "__main__":
    torch.set_num_threads(1)
    envs = make_vec_env(make_env, n_envs=2, seed=0)
    model = PPO("MlpPolicy", envs, learning_rate=1e-3, n_steps=64, batch_size=64, gamma=1.0, seed=0)
    model.learn(int(sys.argv[1]) if len(sys.argv) > 1 else 3200, callback=Curve())
    print(f"Trained for {model.num_timesteps} steps.")
    envs.close()
