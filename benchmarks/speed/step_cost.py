"""The cost of `env.step` against the bare PyBullet steps inside it, measured in turn in one run."""

import statistics
import time

import gymnasium as gym
from exolimb import controllers
from exolimb.sim.physics import PHYSICS_DT, pybullet

ROUNDS, STEPS = 15, 250


def main() -> None:
    env = gym.make("exolimb/PowerAssist-v0", duration_s=None)
    device, follower = env.unwrapped.device, controllers.create("transparent")
    simulator, substeps = env.unwrapped.backend, round(device.dt / PHYSICS_DT)
    full, bare = [], []
    for _ in range(ROUNDS):
        obs, _ = env.reset(seed=0)
        follower.reset(device)
        spent = 0.0
        for _ in range(STEPS):
            action = follower.step(obs)
            start = time.perf_counter()
            obs = env.step(action)[0]
            spent += time.perf_counter() - start
        full.append(spent / STEPS)
        # Few enough that the unpowered bodies do not fall onto their stops, which would cost more.
        client, start = simulator._physics.client, time.perf_counter()
        for _ in range(10 * substeps):
            pybullet.stepSimulation(client)
        bare.append((time.perf_counter() - start) / 10)
    step, floor = statistics.median(full), statistics.median(bare)
    print(f"env.step: {1e6 * step:.0f} us, {device.dt / step:.0f} x real time")
    print(f"its {substeps} stepSimulation calls alone: {1e6 * floor:.0f} us")
    print(f"ratio: {step / floor:.1f}")


if __name__ == "__main__":
    main()
