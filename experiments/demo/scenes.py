"""The demo's simulations: one wearer tires, with and without help, and with and without compensation; then reaches."""

import math
from dataclasses import dataclass
from functools import partial
from operator import call
from typing import Any

from ...controllers import PowerAssist, Transparent
from ...controllers.judges import Judge
from ...controllers.perception import PushLearner
from ...core.arrays import Array
from ...models import Subject
from ..cohort import Recipe
from ..protocols import elbow_cycles as cycles
from ..protocols.bout import WORN, Bout, open_env, run_bout
from ..protocols.calibration import CalibrationSession
from ..protocols.loads import load_for_effort
from ..protocols.reaches import PERCEPTION, never, run_reaches
from ..report.animation import Camera
from ..running.runner import Progress, run_all

ASSIST, EFFORT, WORN_S, FILM_S = 0.4, 0.25, 80.0, 7.0
REMOTE_PERIOD_S, REMOTE_EFFORT = 2.5, 0.22
REHEARSED, PRACTISED, TESTED = 48, 60, 8


@dataclass(frozen=True)
class Worn:
    load_kg: float
    alone: Bout
    assisted: Bout
    film: bytes


@dataclass(frozen=True)
class Remote:
    load_kg: float
    overshoot_deg: dict[str, Array]
    """For each cycle, by compensator."""


@dataclass(frozen=True)
class Table:
    reaches: dict[str, list[list[dict[str, Any]]]]
    """By policy, scene and step: the ground truth."""
    film: bytes


def _worn(subject: Subject, recipe: Recipe, seed: int) -> Worn:
    load_kg = round(load_for_effort(subject, EFFORT), 1)
    controller = recipe.make(
        **({"assist": ASSIST} if recipe.accepts("assist") and "assist" not in recipe.options else {})
    )
    with open_env(WORN, subject=subject, load_kg=load_kg, duration_s=WORN_S) as env:
        CalibrationSession(env).calibrate(controller)
        alone, assisted = run_bout(env, Transparent(), seed), run_bout(env, controller, seed)
    with open_env(WORN, subject=subject, task="drink", load_kg=1.0, render_mode="rgb_array") as env:
        camera = Camera(env, FILM_S, 2 * FILM_S)
        run_bout(env, controller, seed, until=camera.watch)
    return Worn(load_kg, alone, assisted, camera.film())


def _remote(subject: Subject, seed: int) -> Remote:
    load_kg, overshoot = round(load_for_effort(subject, REMOTE_EFFORT), 1), {}
    settings: dict[str, Any] = {
        "task": cycles.curls(REMOTE_PERIOD_S),
        "duration_s": cycles.LONGEST_BOUT_S,
        "load_kg": load_kg,
    }
    with cycles.remote_env(subject, **settings) as env:
        session = CalibrationSession(env)
        for kind in (None, "tracker"):
            controller = session.calibrate(PowerAssist(compensation=kind))
            bout = run_bout(env, controller, seed, until=cycles.exhausted_after_a_cycle(REMOTE_PERIOD_S))
            angles = bout.signals["q"][:, 0], cycles.wearer_elbow(bout.signals)
            overshoot[kind or "none"] = cycles.peak_errors_deg(*angles, bout.device.dt, REMOTE_PERIOD_S)
    return Remote(load_kg, overshoot)


def _table(subject: Subject, seed: int) -> Table:
    learner, first = PushLearner(), 1000 * seed
    with open_env(PERCEPTION, subject=subject) as env:
        judge = Judge().fit(*env.get_wrapper_attr("rehearse")(REHEARSED))
    with open_env(PERCEPTION, subject=subject, reward="judged", judge=judge, render_mode="rgb_array") as env:
        run_reaches(env, learner, range(first + TESTED, first + TESTED + PRACTISED))
        learner.exploring = False
        reaches: dict[str, list[list[dict[str, Any]]]] = {"no help": [], "learned help": []}
        for policy, kept in zip((never, learner), reaches.values(), strict=True):
            for scene in range(first, first + TESTED):
                infos: list[dict[str, Any]] = []
                run_reaches(env, policy, [scene], infos.append)
                kept.append([info["truth"] for info in infos])
        needy = [index for index, reach in enumerate(reaches["no help"]) if reach[0]["needed_help"]]
        camera = Camera(env, 0.0, math.inf)
        run_reaches(env, learner, [first + (needy or [0])[0]], camera.watch)
    return Table(reaches, camera.film())


def run_demo(subject: Subject, recipe: Recipe, seed: int, progress: Progress) -> tuple[Worn, Remote, Table]:
    """`recipe` is for the worn scene. The other two compare built-in controllers."""
    jobs: list[Any] = [
        partial(_worn, subject, recipe, seed),
        partial(_table, subject, seed),
        partial(_remote, subject, seed),
    ]
    worn, table, remote = run_all(call, jobs, "Calibrating and simulating (a first run also compiles)", progress)
    return worn, remote, table
