"""Simulated seconds per second, beside MyoSuite and beside PyBullet with nothing else."""

import statistics
import time

import gymnasium as gym
from exolimb import controllers
from exolimb.sim.physics import PHYSICS_DT, pybullet
from rounds import Round, in_turn, peer, show

WORN, STEPS = "exolimb/PowerAssist-v0", 500
ONE_JOINT = {
    "PowerAssist-v0, elbow only": (WORN, {"joints": ["elbow_flexion"]}),
    "RemoteElbow-v0, elbow only": ("exolimb/RemoteElbow-v0", {"joints": ["elbow_flexion"]}),
    "WristTrial-v0": ("exolimb/WristTrial-v0", {}),
}


def loop(env: gym.Env, name: str, count_controller: bool = True) -> Round:
    controller, device = controllers.create(name), env.unwrapped.device

    def times_real_time() -> float:
        obs, _ = env.reset(seed=0)
        controller.reset(device)
        in_env, began = 0.0, time.perf_counter()
        for _ in range(STEPS):
            action = controller.step(obs)
            start = time.perf_counter()
            obs = env.step(action)[0]
            in_env += time.perf_counter() - start
        return STEPS * device.dt / (time.perf_counter() - began if count_controller else in_env)

    return times_real_time


def bare(env: gym.Env) -> Round:
    def times_real_time() -> float:
        # Few steps at a time, since the unpowered bodies would fall onto their stops, which costs more.
        client, spent = env.unwrapped.backend._physics.client, 0.0
        for _ in range(10):
            env.reset(seed=0)
            start = time.perf_counter()
            for _ in range(40):
                pybullet.stepSimulation(client)
            spent += time.perf_counter() - start
        return 400 * PHYSICS_DT / spent

    return times_real_time


def main() -> None:
    env = gym.make(WORN)
    ours = {"env": loop(env, "transparent", False), "loop": loop(env, "tracker"), "bare": bare(env)}
    ours |= {name: loop(gym.make(env_id, **keywords), "tracker") for name, (env_id, keywords) in ONE_JOINT.items()}
    ours["remote"] = loop(gym.make("exolimb/RemoteElbow-v0"), "tracker")
    with peer("myosuite") as myosuite:
        rounds = in_turn({"myosuite": myosuite, **ours}, 40, list)
    speed = {name: max(values) for name, values in rounds.items()}

    def both(name: str) -> str:
        return f"{speed[name]:.0f} ({statistics.median(rounds[name]):.0f})"

    show("Times real time, in the best round (and the median one)", "")
    show("MyoSuite, myoFatiArmReachRandom-v0", both("myosuite"))
    show("PyBullet's stepSimulation alone", both("bare"))
    for name, what, least in (("env", "PowerAssist-v0", 1.25), ("loop", "The same with the tracker", 1.0)):
        ratio = speed[name] / speed["myosuite"]
        show(what, both(name))
        show("  over MyoSuite", f"{ratio:.2f}", f"at least {least:g}", ratio >= least)
    cost = speed["bare"] / speed["env"]
    show("The time of its step over that of stepSimulation alone", f"{cost:.2f}", "at most 3.2", cost <= 3.2)
    for name in ONE_JOINT:
        show(f"{name}, with the tracker", both(name), "at least 100", speed[name] >= 100)
    show("RemoteElbow-v0, whole arm free, with the tracker", both("remote"))


if __name__ == "__main__":
    main()
