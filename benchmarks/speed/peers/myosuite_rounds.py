"""Runs in MyoSuite's own environment. For each line read, prints the simulated seconds per second of one round."""

import contextlib
import sys
import time
import warnings

import numpy as np

STEPS = 200

warnings.simplefilter("ignore")
with contextlib.redirect_stdout(sys.stderr):
    from myosuite.utils import gym

    env = gym.make("myoFatiArmReachRandom-v0")
    env.reset(seed=0)
actions = np.random.default_rng(0).uniform(-1, 1, (STEPS, *env.action_space.shape)).astype(np.float32)
for _ in sys.stdin:
    spent = 0.0
    for action in actions:
        start = time.perf_counter()
        _, _, terminated, truncated, _ = env.step(action)
        spent += time.perf_counter() - start
        if terminated or truncated:
            env.reset()
    print(STEPS * env.unwrapped.dt / spent, flush=True)
