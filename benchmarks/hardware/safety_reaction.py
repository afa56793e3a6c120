"""How long each fault takes to become damping on the emulator's CAN bus, with the default safety settings."""

import contextlib
import os
import signal
import tempfile
import time
import tomllib

import can
import gymnasium as gym
import numpy as np
from exolimb import controllers
from exolimb.core import InputError
from exolimb.emulator import Emulator
from exolimb.hardware.drivers.mit import Codec
from exolimb.hardware.rigfile.keys import Safety

REPEATS, LIMIT_MS, LAST_DRIVE = 3, 50.0, 7
INJECTED = ("emg-stale", "emg-nan", "emg-railed", "emg-detached", "cuff-force", "drive-error", "drive-silent")
MISHAPS = {
    "stall": lambda env: time.sleep(0.3),
    "NaN torque": lambda env: env.step(np.full(7, np.nan)),
    "Ctrl-C": lambda env: signal.raise_signal(signal.SIGINT),
    "SIGTERM": lambda env: signal.raise_signal(signal.SIGTERM),
}


def damped_at(bus: can.BusABC, after: float) -> float:
    """The emulator stamps each frame on arrival. The last drive is the last to be told."""
    while True:
        frame = bus.recv(5)
        if frame.arbitration_id == LAST_DRIVE and frame.timestamp > after and Codec(1, 1).unpack_command(frame.data)[3]:
            return frame.timestamp


def provoke(env: gym.Env, emulator: Emulator, bus: can.BusABC, fault: str) -> tuple[float, float]:
    """Milliseconds from the fault's onset, and from its detection."""
    controller = controllers.create("transparent")
    env.unwrapped.arm(controller)
    obs, _ = env.reset()
    controller.reset(env.unwrapped.device)
    for _ in range(150):
        obs, _, terminated, _, info = env.step(controller.step(obs))
    if terminated:
        raise SystemExit(f"The rig stopped by itself; is the computer overloaded? {info['ended']}")
    onset = time.monotonic()
    if fault in MISHAPS:
        with contextlib.suppress(InputError, KeyboardInterrupt, SystemExit):
            MISHAPS[fault](env)
    else:
        onset = emulator.inject(fault)
        while not terminated:
            obs, _, terminated, *_ = env.step(controller.step(obs))
    damped = damped_at(bus, onset)
    detected = env.unwrapped.report()["detected_at"]
    emulator.inject("none")
    time.sleep(1)
    return 1e3 * (damped - onset), 1e3 * (damped - detected)


def main() -> None:
    signal.signal(signal.SIGINT, signal.default_int_handler)
    worst = 0.0
    with tempfile.TemporaryDirectory() as folder, Emulator(folder, subject=100, safety=dict(Safety())) as emulator:
        emulator.rig_file.write_text(emulator.rig_file.read_text().replace("ready_s = 2.0", "ready_s = 0"))
        settings = tomllib.loads(emulator.rig_file.read_text())["drives"]["options"]["bus"]
        with can.Bus(**settings) as bus, gym.make("exolimb/PowerAssist-v0", backend=emulator.rig_file) as env:
            print(f"Worst of {REPEATS}, ms   from onset   from detection")
            for fault in (*INJECTED, *MISHAPS):
                onset, detection = np.max([provoke(env, emulator, bus, fault) for _ in range(REPEATS)], axis=0)
                print(f"{fault:16}{onset:13.1f}{detection:17.1f}", flush=True)
                worst = max(worst, detection)
    print(f"Load average {os.getloadavg()[0]:.1f} on {os.cpu_count()} cores.")
    raise SystemExit(int(worst > LIMIT_MS))


if __name__ == "__main__":
    main()
