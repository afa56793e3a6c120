"""How long things take to begin: the command line, a first step in a new process, and a reset."""

import os
import subprocess
import sys
import tempfile
import time

import gymnasium as gym
from exolimb import controllers
from rounds import Round, in_turn, show

FIRST_STEP = """
import gymnasium as gym
from exolimb import controllers
env, controller = gym.make("exolimb/PowerAssist-v0"), controllers.create("power-assist")
obs, _ = env.reset(seed=0)
controller.reset(env.unwrapped.device)
env.step(controller.step(obs))
"""


def process(folder: str, *arguments: str) -> Round:
    # As after pip's install, which compiles the byte code.
    settings = {key: value for key, value in os.environ.items() if key != "PYTHONDONTWRITEBYTECODE"}

    def seconds() -> float:
        start = time.perf_counter()
        subprocess.run([sys.executable, *arguments], cwd=folder, env=settings, check=True, capture_output=True)
        return time.perf_counter() - start

    return seconds


def reset(env: gym.Env) -> Round:
    controller = controllers.create("transparent")

    def seconds() -> float:
        start = time.perf_counter()
        obs, _ = env.reset()
        spent = time.perf_counter() - start
        controller.reset(env.unwrapped.device)
        env.step(controller.step(obs) if "emg" in obs else env.action_space.sample())
        return spent

    return seconds


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        starts = {"help": ("-m", "exolimb", "--help"), "step": ("-c", FIRST_STEP), "gym": ("-c", "import gymnasium")}
        spent = in_turn({name: process(folder, *arguments) for name, arguments in starts.items()}, 5)
    show("Python and `import gymnasium`", f"{spent['gym']:.2f} s")
    show("exolimb --help", f"{spent['help']:.2f} s", "under 0.5 s", spent["help"] < 0.5)
    show("A new process, to the end of its first step", f"{spent['step']:.2f} s", "under 3 s", spent["step"] < 3)
    names = [name for name in gym.registry if name.startswith("exolimb/")]
    for name, seconds in in_turn({name: reset(gym.make(name)) for name in names}, 50).items():
        show(f"reset() of {name}", f"{1e3 * seconds:.2f} ms", "under 5 ms", seconds < 5e-3)


if __name__ == "__main__":
    main()
