"""The calibration session: a few short bouts and, for fatigue compensation, some long ones."""

from collections.abc import Sequence
from typing import Any

import gymnasium as gym
import numpy as np

from ...controllers import Transparent
from ...core import JOINTS, Backend, Controller, Device, InputError, Observation, Trial
from ...core.arrays import Array
from ...core.errors import check_choice
from ...envs.instructions import instruct
from ...hardware.replay import Replay
from ...models import Task
from ...models.tasks.library import load_task
from .bout import Env, blaming_controller, device_of, open_env, run_bout
from .elbow_cycles import ELBOW, LOAD_KG, LONGEST_BOUT_S, PERIODS_S, curls, exhausted_after_a_cycle
from .on_rig import operated, prompted_trial

KINDS = ("fresh", "fatigue")
# Far from the seeds that tests use, so that no controller is tested on the noise that it was trained on.
FIRST_SEED = 7_000_000

# Worn: the wearer tours random postures of daily life while the robot leans on each joint, to wake the antagonists.
_USUAL_DEG = dict(zip(JOINTS, [(-5, 65), (0, 55), (-25, 45), (5, 122), (-50, 65), (-35, 35), (-20, 14)], strict=True))
TOURS, TOUR_STOPS, LEG_S, TOUR_LOADS_KG = 10, 6, 1.8, (0.5, 1.5)
LONG_TOUR_STOPS, LONG_TOUR_LOAD_KG = 51, 1.0
PUSH_SHARE_OF_PEAK, PUSH_RAD_S = 0.1, (0.6, 1.6)
# Remote: period in seconds, peak in degrees, cycles.
_SHORT_CURLS = (
    (5, 70, 3),
    (5, 70, 3),
    (5, 55, 2),
    (4, 90, 3),
    (2, 80, 4),
    (1, 70, 8),
    (1, 70, 8),
    (1, 55, 6),
)
# On hardware nothing tells when the wearer is exhausted, and random postures cannot be read off a prompt.
LONG_CURLS_ON_HARDWARE_S = 120.0
_TOUR_TEXT = "Move slowly from one everyday posture to another, using every joint. The robot will lean on your arm."


class _Pushing(Transparent):
    def __init__(self, rng: np.random.Generator) -> None:
        self._rng = rng

    def reset(self, device: Device) -> None:
        super().reset(device)
        self._dt, self._time, self._size = device.dt, 0.0, PUSH_SHARE_OF_PEAK * device.limits.torque
        self._rate = self._rng.uniform(*PUSH_RAD_S, len(device.joints))
        self._phase = self._rng.uniform(0, 2 * np.pi, len(device.joints))

    def step(self, obs: Observation) -> Array:
        self._time += self._dt
        push: Array = min(1.0, self._time) * self._size * np.sin(self._rate * self._time + self._phase)
        return super().step(obs) + push


def _tour(rng: np.random.Generator, device: Device, own_task: Task, stops: int) -> Task:
    angles: dict[str, Any] = dict(zip(JOINTS, own_task.posture(0), strict=True))
    for name, lower, upper in zip(device.joints, device.limits.lower, device.limits.upper, strict=True):
        low, high = np.clip(np.radians(_USUAL_DEG[name]), lower, upper)
        angles[name] = rng.uniform(low, high, stops)
    return Task.from_waypoints(np.arange(stops) * LEG_S, angles, name="calibration tour")


def _record(env: Env, kind: str, number: int, controller: Controller, until: Any = None, **changes: Any) -> Trial:
    if env.spec is None:
        raise InputError("Calibration needs an environment from gymnasium.make.")
    if operated(env).hardware:
        load_kg = changes.get("load_kg", env.spec.kwargs.get("load_kg", LOAD_KG))
        instruction = instruct(changes["task"], load_kg, _TOUR_TEXT if device_of(env).worn else None)
        duration_s = LONG_CURLS_ON_HARDWARE_S if until else changes["duration_s"]
        return prompted_trial(env, kind, controller, instruction, duration_s)
    with open_env(
        env.spec.id, **(env.spec.kwargs | changes | {"render_mode": None, "electrode_faults": ()})
    ) as session:
        return run_bout(session, controller, FIRST_SEED + number, until=until, kept_truth=["load_kg"]).as_trial(kind)


def _worn_trials(env: Env, kind: str) -> list[Trial]:
    own_task = load_task((env.spec.kwargs if env.spec else {}).get("task", "elbow-curl"))
    tours = (
        [(TOUR_STOPS, TOUR_LOADS_KG[k % 2]) for k in range(TOURS)]
        if kind == "fresh"
        else [(LONG_TOUR_STOPS, LONG_TOUR_LOAD_KG)]
    )
    rng, trials = np.random.default_rng([FIRST_SEED, KINDS.index(kind)]), []
    for number, (stops, load_kg) in enumerate(tours, 100 * KINDS.index(kind)):
        task = _tour(rng, device_of(env), own_task, stops)
        trials.append(_record(env, kind, number, _Pushing(rng), task=task, load_kg=load_kg, duration_s=task.duration_s))
    return trials


def _remote_trials(env: Env, kind: str) -> list[Trial]:
    if kind == "fresh":
        return [
            _record(env, kind, number, Transparent(), task=curls(period, peak), duration_s=period * cycles)
            for number, (period, peak, cycles) in enumerate(_SHORT_CURLS)
        ]
    return [
        _record(
            env,
            kind,
            number,
            Transparent(),
            exhausted_after_a_cycle(period),
            task=curls(period),
            duration_s=LONGEST_BOUT_S,
            joints=[ELBOW],
        )
        for number, period in enumerate(PERIODS_S.values(), 100)
    ]


def _check_backend(env: Env) -> None:
    device, rig = device_of(env), operated(env)
    if isinstance(rig.backend, Replay):
        raise InputError("A replay cannot be calibrated on. Give the controller the calibration that the run used.")
    if env.spec and isinstance(env.spec.kwargs.get("backend"), Backend):
        raise InputError(
            "Calibration sets the wearer's tasks, which it cannot do on a back end that is already made. Use "
            "fittings= or a rig file, or pass trials of your own to controller.calibrate()."
        )
    if rig.hardware and device.worn and rig.report()["state"] == "off":
        raise InputError("In calibration the robot leans on the wearer, so arm it first: arm(), or --arm.")
    if rig.hardware and not device.worn and ELBOW not in device.wearer_joints:
        raise InputError(f"Calibrating a remote elbow needs the wearer's {ELBOW} in the rig file's [motion].")


class CalibrationSession:
    """Records each kind of trial once, however many controllers are calibrated on it."""

    def __init__(self, env: Env) -> None:
        self._env = env
        self._recorded: dict[str, list[Trial]] = {}

    def trials(self, kinds: Sequence[str]) -> list[Trial]:
        _check_backend(self._env)
        record = _worn_trials if device_of(self._env).worn else _remote_trials
        for kind in kinds:
            if check_choice("kind of trial", kind, KINDS) not in self._recorded:
                self._recorded[kind] = record(self._env, kind)
        return [trial for kind in kinds for trial in self._recorded[kind]]

    def calibrate(self, controller: Controller) -> Controller:
        if hasattr(controller, "calibrate"):
            kinds = getattr(controller, "trial_kinds", KINDS)
            trials = self.trials([kinds] if isinstance(kinds, str) else kinds)
            with blaming_controller("calibrate"):
                controller.calibrate(trials)
        return controller


def calibrate(controller: Controller, env: Env) -> None:
    """Takes the environment's subject through the calibration trials on its rig. `env` itself is not stepped.

    On hardware the wearer is prompted for each trial, and `env` needs a reset afterward. A controller without a
    `calibrate` method is left as it is.
    """
    if isinstance(controller, type) or not isinstance(controller, Controller) or not isinstance(env, gym.Env):
        raise InputError(f"calibrate takes a controller and then an environment, got {controller!r} and {env!r}.")
    CalibrationSession(env).calibrate(controller)
