"""Calibrate the built-in controller for one person, and compare their effort with and without it."""

import gymnasium as gym
import numpy as np
from exolimb import controllers, experiments

env = gym.make("exolimb/PowerAssist-v0", subject=3, task="elbow-curl", load_kg=2.0, duration_s=12)
assist = controllers.create("power-assist", assist=0.4)
experiments.calibrate(assist, env)

for name, controller in (("transparent", controllers.create("transparent")), ("40% assist", assist)):
    obs, info = env.reset(seed=0)
    controller.reset(env.unwrapped.device)
    biceps, done = [], False
    while not done:
        obs, reward, terminated, truncated, info = env.step(controller.step(obs))
        biceps.append(obs["emg"][:, env.unwrapped.device.emg_channels.index("biceps_long")])
        done = terminated or truncated
    print(f"{name}: biceps RMS {1e6 * np.std(biceps):.0f} uV")
env.close()
