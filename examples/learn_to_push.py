"""Learn when to correct one wearer's reaches, from nothing but their EMG and EEG.

python examples/learn_to_push.py [REACHES] [POLICY_FILE]
"""

import sys

import gymnasium as gym
from exolimb.controllers.perception import PushLearner

reaches = int(sys.argv[1]) if len(sys.argv) > 1 else 150
# The first reset trains a judge for this wearer on staged pushes, which takes some seconds.
env = gym.make("exolimb/PerceptionAssist-v0", subject=100, reward="judged")
learner, successes = PushLearner(), []
for reach in range(1, reaches + 1):
    obs, info = env.reset(seed=reach)
    learner.reset()
    done = False
    while not done:
        obs, reward, done, _, info = env.step(learner.act(obs))
        learner.learn(reward)
    successes.append(info["truth"]["success"])
    if reach % 25 == 0 or reach == reaches:
        print(f"After {reach} reaches: {sum(successes[-25:])} of the last {len(successes[-25:])} succeeded")
learner.save(sys.argv[2] if len(sys.argv) > 2 else "exolimb-out/policy.json")
env.close()
