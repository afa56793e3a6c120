"""Fits the EEG judge in the simulator, and has it judge pushes from EEG that arrives over LSL.

It loads liblsl; docs/hardware.md shows how to confine that.
"""

import json
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager

import gymnasium as gym
import numpy as np
from exolimb.controllers import Transparent
from exolimb.controllers.judges import Epoch, Judge
from exolimb.emulator import Emulator
from exolimb.envs.instructions import instruct
from exolimb.experiments.protocols.wrist_sessions import WRIST, record_trial
from exolimb.experiments.studies.assist.hardware_parity import PATIENT
from exolimb.models import Task

SUBJECT, TRAINING_TRIALS, TEST_TRIALS = 100, 100, 24
TURN = Task.from_waypoints([0, 3.3, 5.1], {"wrist_flexion": np.radians([0, 0, 33]), "elbow_flexion": np.pi / 2})


class AlwaysLeft(gym.Wrapper):
    """The emulator's wearer follows the prompt, not the cue, so the cue has to agree with it."""

    def reset(self, *, seed=None, options=None):
        return super().reset(seed=seed, options={**options, "cue": "left"})


def trials(env: gym.Env, count: int, first_seed: int) -> tuple[list[Epoch], np.ndarray]:
    wrong = np.arange(count) % 2 == 0
    return [record_trial(env, Transparent(), first_seed + k, label) for k, label in enumerate(wrong)], wrong


@contextmanager
def wired() -> Iterator[tuple[Emulator, gym.Env]]:
    settings = {"task": "elbow-hold", "joints": ["wrist_flexion"], "lsl": ["eeg"], "safety": PATIENT}
    with (
        tempfile.TemporaryDirectory() as folder,
        Emulator(folder, subject=SUBJECT, **settings) as emulator,
        gym.make(WRIST, backend=emulator.rig_file) as env,
    ):
        env.unwrapped.hardware.instruction = instruct(TURN, 0, "Turn the hand when cued.")
        env.unwrapped.arm(Transparent())
        yield emulator, AlwaysLeft(env)


def main() -> None:
    with gym.make(WRIST, subject=SUBJECT) as env:
        judge = Judge(["eeg"]).fit(*trials(env, TRAINING_TRIALS, 0))
        tested = {"simulator": trials(AlwaysLeft(env), TEST_TRIALS, 1000)}
    with wired() as (_, env):
        tested["lsl"] = trials(env, TEST_TRIALS, 1000)
        stream = env.unwrapped.report()["streams"]["eeg"]
    right = {name: int(np.sum(judge.predict(epochs) == wrong)) for name, (epochs, wrong) in tested.items()}
    print(json.dumps({"trials": TEST_TRIALS, "judged_right": right, "eeg": stream}, indent=2))


if __name__ == "__main__":
    main()
