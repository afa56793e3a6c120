"""Where the time of a step goes, with the tracker in the loop, and how far that is from PyBullet's own floor."""

import time
from collections import Counter
from contextlib import ExitStack
from unittest.mock import patch

import gymnasium as gym
from exolimb import controllers
from exolimb.sim import simulator
from exolimb.sim.physics import pybullet

STEPS = 500
STAGES = {
    "PyBullet's stepSimulation: the floor": (pybullet, ["stepSimulation"]),
    "PyBullet's torques in and states out": (pybullet, ["setJointMotorControlArray", "getJointStates"]),
    "Noise, motor control, fatigue and EMG": (simulator, ["begin_step"]),
    "Muscles, cuffs and drives": (simulator, ["compute_torques"]),
    "EEG": (simulator, ["record_eeg"]),
    "Sensors and ground truth": (simulator, ["report"]),
}


def microseconds(env: gym.Env) -> dict[str, float]:
    controller, spent = controllers.create("tracker"), Counter()

    def timed(stage, function):
        def call(*arguments):
            start = time.perf_counter()
            result = function(*arguments)
            spent[stage] += time.perf_counter() - start
            return result

        return call

    def loop(step) -> float:
        obs, _ = env.reset(seed=0)
        controller.reset(env.unwrapped.device)
        start = time.perf_counter()
        for _ in range(STEPS):
            obs = env.step(step(obs))[0]
        return time.perf_counter() - start

    whole = loop(controller.step)
    with ExitStack() as stack:
        for stage, (owner, names) in STAGES.items():
            for name in names:
                stack.enter_context(patch.object(owner, name, timed(stage, getattr(owner, name))))
        # The simulator looks PyBullet's functions up when it is made.
        env = stack.enter_context(gym.make(env.spec))
        loop(timed("The controller", controller.step))
    parts = {stage: spent[stage] for stage in (*STAGES, "The controller")} | {"All": whole}
    return {stage: 1e6 * seconds / STEPS for stage, seconds in parts.items()}


def best(env: gym.Env) -> dict[str, float]:
    rounds = [microseconds(env) for _ in range(40)]
    parts = {stage: min(one[stage] for one in rounds) for stage in rounds[0]}
    whole = parts.pop("All")
    return parts | {"Python: safety limits, dictionaries, Gymnasium": whole - sum(parts.values()), "All": whole}


def main() -> None:
    seven, one = (best(gym.make("exolimb/PowerAssist-v0", joints=joints)) for joints in (None, ["elbow_flexion"]))
    print(f"{'Microseconds in a step of 8 ms':<48} seven joints      one joint")
    for stage in seven:
        print(f"{stage:<48}", *(f"{rig[stage]:6.0f} ({rig[stage] / rig['All']:4.0%}) " for rig in (seven, one)))


if __name__ == "__main__":
    main()
