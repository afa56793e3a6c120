"""Labelled data sets from the simulator. Each is recorded as a run, and then exported as any run is."""

import tempfile
from collections.abc import Callable
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import numpy as np

from ...core import Controller
from ...core.errors import check_range
from ...envs.wrist_trial import CHANNELS, JOINT, PUSH_S
from ...recordings.runs import read_run
from ...recordings.writing.dataset import DataSet, Event
from ..cohort import Participant, Recipe
from ..protocols.bout import WORN, Env, device_of, open_env, run_bout
from ..protocols.calibration import calibrate
from ..protocols.wrist_sessions import WRIST
from .runs import from_run

MOST_TRIALS, LONGEST_S = 1000, 3600.0
TRIAL_ENDS_S = PUSH_S[1] + 0.6  # the return stroke holds nothing to label


@dataclass(frozen=True)
class Request:
    name: str
    who: Participant
    recipe: Recipe


def _simulate(
    request: Request, env_id: str, play: Callable[[Env, Controller], list[Event]], **settings: Any
) -> DataSet:
    with tempfile.TemporaryDirectory() as folder:
        with open_env(env_id, subject=request.who.subject, **settings) as env:
            controller = request.recipe.make()
            if not request.recipe.options.get("calibration"):
                calibrate(controller, env)
            env.get_wrapper_attr("record")(path := Path(folder) / "scratch.exorun")
            events = play(env, controller)
        dataset = from_run(read_run(path), request.name, events)
    # Without the time of day, the same command writes the same files.
    about = {key: value for key, value in dataset.about.items() if key != "started"}
    chosen = {"keywords": {"subject": request.who.label, **settings}, "controller": request.recipe.label}
    return replace(dataset, about=about | chosen | {"options": dict(request.recipe.options)})


def fatigue(request: Request, task: str = "elbow-curl", load_kg: float = 4.0, duration_s: float = 120.0) -> DataSet:
    """One bout in the worn robot."""

    def play(env: Env, controller: Controller) -> list[Event]:
        run_bout(env, controller, request.who.seed)
        return []

    check_range("--duration-s", duration_s, 0.1, LONGEST_S)
    return _simulate(request, WORN, play, task=task, load_kg=load_kg, duration_s=duration_s)


def error_potentials(request: Request, trials: int = 200, eeg_channels: int = 8) -> DataSet:
    """Wrist trials, half of them with a push against the wearer's movement."""

    def play(env: Env, controller: Controller) -> list[Event]:
        rng, dt = np.random.default_rng(request.who.seed), device_of(env).dt
        events, start = [], 0
        for wrong in rng.permutation(trials) < trials // 2:
            shown: list[tuple[float, float]] = [(0.0, 0.0)]
            options = {"push": "against" if wrong else "with"}
            run_bout(env, controller, int(rng.integers(2**31)), options=options, until=_keeping(shown))
            cue, push = np.transpose(shown)
            side = "left" if cue.sum() > 0 else "right"
            for label, values in ((f"cue {side}", cue), ("error" if wrong else "correct", push)):
                if len(steps := np.flatnonzero(values)):
                    events.append(Event(round(float(start + steps[0]) * dt, 6), round(len(steps) * dt, 6), label))
            start += len(shown) - 1
        return events

    check_range("--trials", trials, 2, MOST_TRIALS)
    dataset = _simulate(request, WRIST, play, eeg_channels=eeg_channels)
    # The other joints are locked, and their muscles would fill most of the file.
    truth, moving = dataset.tables["truth"], ("", JOINT, *CHANNELS)
    kept = truth.select(name for name in truth.channels if name.partition(".")[2] in moving)
    return replace(dataset, tables=dataset.tables | {"truth": kept})


def _keeping(shown: list[tuple[float, float]]) -> Callable[[dict[str, Any]], bool]:
    def keep(info: dict[str, Any]) -> bool:
        shown.append((info["cue"], info["push_nm"]))
        return bool(info["time_s"] >= TRIAL_ENDS_S)

    return keep


DATA_SETS: dict[str, Callable[..., DataSet]] = {"fatigue": fatigue, "error-potentials": error_potentials}
