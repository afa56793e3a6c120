"""Peak memory of a closed loop, over a simulated hour and over 1,000 resets, and that of whole commands."""

import os
import resource
import subprocess
import sys
import tempfile

import gymnasium as gym
from exolimb import controllers
from exolimb.models import Subject
from rounds import show

FLAT = 1.01
COMMANDS = (
    "regress --controller tracker --baseline baseline.json --update",
    "run power-assist",
    "run fatigue-compensation",
)


def peak_mb(usage: resource.struct_rusage | None = None) -> float:
    peak = (usage or resource.getrusage(resource.RUSAGE_SELF)).ru_maxrss
    return peak / (1e6 if sys.platform == "darwin" else 1e6 / 1024)


def show_command(command: str) -> None:
    """One subject runs in the command's own process, which also draws the report."""
    with tempfile.TemporaryDirectory() as folder:
        arguments = [sys.executable, "-m", "exolimb", *command.split(), "--subjects", "1"]
        with subprocess.Popen(arguments, cwd=folder, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL) as process:
            _, status, usage = os.wait4(process.pid, 0)
    if status:
        sys.exit(f"exolimb {command} failed.")
    name, peak = command.split(" --")[0], peak_mb(usage)
    show(f"Peak memory of exolimb {name}", f"{peak:.0f} MB", "under 400 MB", peak < 400)


def main() -> None:
    # A wearer who never tires keeps moving for the whole hour.
    env = gym.make("exolimb/PowerAssist-v0", subject=Subject(fatigability=0), duration_s=None)
    controller, device = controllers.create("tracker"), env.unwrapped.device

    def peak_after(episodes: int, seconds: float) -> float:
        for _ in range(episodes):
            obs, _ = env.reset()
            controller.reset(device)
            for _ in range(round(seconds / device.dt)):
                obs = env.step(controller.step(obs))[0]
        return peak_mb()

    first, hour, resets = peak_after(1, 60), peak_after(1, 3600), peak_after(1000, 0.3)
    show("Peak memory", f"{resets:.0f} MB", "under 400 MB", resets < 400)
    show("  after a simulated hour, over that after a minute", f"{hour / first:.3f}", "flat", hour / first < FLAT)
    show("  after 1,000 resets, over that before", f"{resets / hour:.3f}", "flat", resets / hour < FLAT)
    for command in COMMANDS:
        show_command(command)


if __name__ == "__main__":
    main()
