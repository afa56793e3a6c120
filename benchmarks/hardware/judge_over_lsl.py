"""The published hundred wrist trials, in the simulator and with the emulator's EEG over LSL. It takes 13 minutes.

It loads liblsl; docs/hardware.md shows how to confine that.
"""

import json
import tempfile

import numpy as np
from exolimb.controllers import Transparent
from exolimb.controllers.judges import Judge
from exolimb.emulator import Emulator
from exolimb.experiments.protocols.bout import open_env
from exolimb.experiments.protocols.wrist_sessions import WRIST, Sessions, held_out, recognised, record_sessions
from exolimb.experiments.studies.assist.hardware_parity import PATIENT
from scipy import signal

SUBJECT = 100
JUDGES = {"eeg": ["eeg"], "emg and eeg": ["emg", "eeg"]}


def record_over_lsl() -> tuple[Sessions, dict]:
    settings = {"task": "elbow-hold", "joints": ["wrist_flexion"], "lsl": ["eeg"], "safety": PATIENT}
    with (
        tempfile.TemporaryDirectory() as folder,
        Emulator(folder, subject=SUBJECT, **settings) as emulator,
        open_env(WRIST, backend=emulator.rig_file) as env,
    ):
        env.unwrapped.arm(Transparent())
        return record_sessions(env, Transparent(), SUBJECT), env.unwrapped.report()


def evoked(data: Sessions) -> np.ndarray:
    """The mean of all pushes, 1 to 20 Hz."""
    band = signal.butter(2, (1, 20), "bandpass", fs=data.epochs[0].eeg_rate, output="sos")
    return signal.sosfiltfilt(band, np.mean([epoch.eeg for epoch in data.epochs], axis=0), axis=0)


def scores(signals: list[str], simulated: Sessions, wired: Sessions) -> dict[str, float]:
    carried_over = Judge(signals).fit(simulated.epochs, simulated.wrong).predict(wired.epochs)
    return {
        "simulator": held_out(lambda: Judge(signals), simulated, simulated.wrong).mean().round(1),
        "wired": held_out(lambda: Judge(signals), wired, wired.wrong).mean().round(1),
        "wired, trained in the simulator": recognised(carried_over, wired.wrong).mean().round(1),
    }


def main() -> None:
    with open_env(WRIST, subject=SUBJECT) as env:
        simulated = record_sessions(env, Transparent(), SUBJECT + 1)
    wired, report = record_over_lsl()
    balanced = {name: scores(signals, simulated, wired) for name, signals in JUDGES.items()}
    likeness = signal.correlate(evoked(wired), evoked(simulated), "same")[:, len(wired.epochs[0].eeg_channels) // 2]
    lag_ms = 1e3 * (likeness.argmax() - len(likeness) // 2) / wired.epochs[0].eeg_rate
    print(json.dumps({"balanced_pct": balanced, "evoked_lag_ms": lag_ms, **report}, indent=2))


if __name__ == "__main__":
    main()
