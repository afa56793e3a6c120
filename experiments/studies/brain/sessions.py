"""What the SSVEP and imagery experiments ask of a wearer whose arm the robot leads."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass

import numpy as np

from ....controllers import Transparent
from ....controllers.brain import SelectedReach
from ....controllers.judges import Epoch
from ....core import Device
from ....core.arrays import Array
from ....models import Subject
from ....models.brain.sources import Mind, Source
from ....models.tasks.library import hold
from ....sim.rig import Rig
from ....sim.scenes.led_arm import LedArm
from ...protocols.bout import WORN, Env, open_env

Posture = Mapping[str, float]
# Sets the wearer's mind on a choice, or on none.
Instruct = Callable[[Mind, int | None], None]

ELBOW, HOME_DEG, STEP_S = "elbow_flexion", 70.0, 0.016
EXPECTED_ERROR_RATE = 0.3
NUDGE_AT_S = 0.56


@dataclass(frozen=True)
class Seat:
    env: Env
    wearer: LedArm
    instruct: Instruct

    @property
    def device(self) -> Device:
        return self.wearer.device


@contextmanager
def seated(subject: Subject, source: Source, channels: Sequence[str], instruct: Instruct) -> Iterator[Seat]:
    """Only the elbow is free, and the step is the longest, since these protocols last many minutes."""
    rig = Rig(
        subject=subject,
        task=hold("rest", elbow_flexion=HOME_DEG),
        joints=(ELBOW,),
        eeg_channels=tuple(channels),
        dt=STEP_S,
    )
    wearer = LedArm(rig, source)
    with open_env(WORN, backend=wearer, duration_s=None) as env:
        yield Seat(env.unwrapped, wearer, instruct)


def record_cues(seat: Seat, script: Sequence[tuple[float, int | None]], seed: int) -> Array:
    """The EEG of a resting arm, while the wearer sets their mind on each choice for so many seconds."""
    (obs, _), controller = seat.env.reset(seed=seed), Transparent()
    controller.reset(seat.device)
    blocks: list[Array] = []
    for end_s, (_, choice) in zip(np.cumsum([seconds for seconds, _ in script]), script, strict=True):
        seat.instruct(seat.wearer.mind, choice)
        for _ in range(int(np.ceil(end_s / STEP_S - 1e-6)) - len(blocks)):
            obs = seat.env.step(controller.step(obs))[0]
            blocks.append(obs["eeg"])
    return np.vstack(blocks)


class _Staged:
    """Stands in for the decoder and for the veto: it asks for a reach on demand, keeps the epoch, and drops it."""

    def __init__(self) -> None:
        self.choice: int | None = None
        self.epochs: list[Epoch] = []

    def reset(self, device: Device) -> None:
        self.choice = None

    def push(self, eeg: Array) -> int | None:
        return self.choice

    def error_probability(self, epoch: Epoch) -> float:
        self.epochs.append(epoch)
        return 1.0


def rehearse(seat: Seat, targets: Sequence[Posture], count: int, seed: int) -> tuple[list[Epoch], list[bool]]:
    """Staged nudges, and whether each was wrong. The experimenter knows that from the cue that they gave.

    Half go toward the cued target. The others go elsewhere, or come when the cue was to rest. Each is an episode of
    its own, since a wearer stops noticing nudges that come in quick succession.
    """
    rng, staged = np.random.default_rng(seed), _Staged()
    controller = SelectedReach(staged, targets, staged)
    wrong = (rng.permutation(count) < count // 2).tolist()
    for trial, is_wrong in enumerate(wrong):
        pushed = int(rng.integers(len(targets)))
        others = [None, *(other for other in range(len(targets)) if other != pushed)]
        cued = others[rng.integers(len(others))] if is_wrong else pushed
        obs, info = seat.env.reset(seed=int(rng.integers(2**31)), options={"error_rate": EXPECTED_ERROR_RATE})
        controller.reset(seat.device)
        seat.instruct(seat.wearer.mind, cued)
        seat.wearer.want(None if cued is None else targets[cued])
        while len(staged.epochs) == trial:
            staged.choice = pushed if info["time_s"] >= NUDGE_AT_S else None
            obs, _, _, _, info = seat.env.step(controller.step(obs))
    return staged.epochs, wrong
