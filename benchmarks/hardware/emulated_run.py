"""A long run of the calibrated tracker against the emulator: its timing, and whether any sample is lost."""

import argparse
import json
import os
import tempfile
import time

import gymnasium as gym
import numpy as np
from exolimb import controllers, experiments
from exolimb.emulator import Emulator
from exolimb.experiments.studies.assist.hardware_parity import PATIENT

ENV, SUBJECT = "exolimb/PowerAssist-v0", 100


def unreceived(emulator: Emulator, env: gym.Env, stream: str) -> int:
    """Sent less received, with the stream paused so that nothing is on its way."""
    emulator.inject(f"{stream}-stale")
    time.sleep(0.5)
    difference = emulator.sent()[stream] - env.unwrapped.report()["streams"][stream]["received"]
    emulator.inject("none")
    return difference


def percentiles_ms(seconds: list[float]) -> dict[str, float]:
    values = 1e3 * np.percentile(seconds, [50, 99, 100])
    return dict(zip(("median", "p99", "max"), values.round(3).tolist(), strict=True))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--minutes", type=float, default=10.0)
    parser.add_argument("--eeg", action="store_true", help="add EEG over LSL; see docs/hardware.md on confining it")
    arguments = parser.parse_args()
    controller = controllers.create("tracker", assist=0.3)
    with gym.make(ENV, subject=SUBJECT) as env:
        experiments.calibrate(controller, env)
    wall, cpu, loads = [], [], []
    with (
        tempfile.TemporaryDirectory() as folder,
        Emulator(folder, subject=SUBJECT, lsl=["eeg"] * arguments.eeg, safety=PATIENT) as emulator,
        gym.make(ENV, backend=emulator.rig_file, load_kg=1, duration_s=60 * arguments.minutes) as env,
    ):
        # Only Trigno waits for a listener before it sends.
        unheard = {"emg": 0} | {key: unreceived(emulator, env, key) for key in emulator.sent() if key != "emg"}
        time.sleep(3)
        env.unwrapped.arm(controller)
        before = env.unwrapped.report()["streams"]
        obs, _ = env.reset()
        controller.reset(env.unwrapped.device)
        terminated = truncated = False
        while not (terminated or truncated):
            started, used = time.perf_counter(), time.thread_time()
            action = controller.step(obs)
            wall.append(time.perf_counter() - started)
            cpu.append(time.thread_time() - used)
            obs, _, terminated, truncated, _ = env.step(action)
            if len(wall) % 625 == 1:
                loads.append(os.getloadavg()[0])
        report = env.unwrapped.report()
        lost = {key: unreceived(emulator, env, key) - count for key, count in unheard.items()}
    for key, stream in report["streams"].items():
        # Less the pause in which the count was taken.
        stream["dropped"] -= before[key]["dropped"]
    load = {"cores": os.cpu_count(), "mean": round(float(np.mean(loads)), 1), "max": round(max(loads), 1)}
    steps = {"controller_step_ms": percentiles_ms(wall), "controller_step_cpu_ms": percentiles_ms(cpu)}
    print(json.dumps({"lost_samples": lost, **steps, "load": load, **report}, indent=2))
    raise SystemExit(int(terminated or any(lost.values())))


if __name__ == "__main__":
    main()
