"""The simulated wearer and robot as a back end."""

from collections.abc import Mapping
from operator import itemgetter
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..core.arrays import Array, new_box
from ..core.device import Device
from ..core.errors import InputError, SimulationError, check_choice, check_range
from ..core.names import EMG_CHANNELS
from ..core.protocols import Reading
from ..models.body.fatigue import start_tired
from ..models.brain.eeg import eeg_noise_count, start_eeg
from ..models.brain.head import lead_field
from ..models.normals import take_over
from ..models.tasks.task import Task, task_table
from ..models.wearer import noise_count, start_wearer
from .merged import merged_urdf
from .physics import PHYSICS_DT, Physics
from .rig import Rig, assemble
from .stability import check_stable
from .view import View
from .world import (
    REPORT_SIZE,
    REPORT_SIZES,
    REPORT_START,
    RUNAWAY,
    SENSOR_NOISE_COUNT,
    SPENT,
    WORLD,
    begin_step,
    build_world,
    compute_torques,
    draw_noise,
    record_eeg,
    report,
)

_TRUTH_VECTORS = ("intent", "arm_q", "muscle_torque", "assist_torque", "activation", "fatigue")
_TRUTH_NUMBERS = ("load_kg", "effort", "tracking_error", "pushes_felt", "conflict")
_LOAD = REPORT_START["load_kg"]


def _part_of_report(name: str, size: int | None = None) -> slice:
    return slice(REPORT_START[name], REPORT_START[name] + (REPORT_SIZES[name] if size is None else size))


_TRUTH, _truth_vectors = _TRUTH_VECTORS + _TRUTH_NUMBERS, itemgetter(*map(_part_of_report, _TRUTH_VECTORS))


class Simulator:
    def __init__(self, rig: Rig, render_mode: str | None = None) -> None:
        self._rig = rig
        robot, arm, self._device = assemble(rig)
        self._start = build_world(rig, robot, arm)
        check_stable(self._start, robot, arm)
        self._box = new_box(WORLD)
        self._world = self._box[0]
        self._task = task_table(rig.task, rig.load_kg)

        self._physics = Physics()
        self._parts = [robot] if rig.wearer == "absent" else [robot, arm]
        self._body = self._physics.load(*merged_urdf(robot, arm if len(self._parts) > 1 else None, rig.hand_radius_m))
        self._view = View(rig, self._parts, render_mode) if render_mode else None

        self._state = self._world["state"][: 2 * len(self._body.joints)]
        self._advance = self._physics.stepper(self._body, self._world["torque"][: len(self._body.joints)], self._state)
        self._substeps = range(round(rig.dt / PHYSICS_DT))
        self._emg_shape = (round(rig.dt * self._device.emg_rate), len(EMG_CHANNELS))
        self._eeg_shape = (round(rig.dt * self._device.eeg_rate), len(rig.eeg_channels))
        self._lead_field = lead_field(rig.subject, rig.eeg_channels) if rig.eeg_channels else None
        self._eeg_noise = np.zeros(eeg_noise_count(*self._eeg_shape))
        self._channels = (
            None
            if rig.emg_channels == EMG_CHANNELS
            else np.array([EMG_CHANNELS.index(name) for name in rig.emg_channels])
        )
        self._noise = np.zeros(SENSOR_NOISE_COUNT + (0 if rig.wearer == "absent" else noise_count(self._emg_shape[0])))
        tracked = ("wearer_q", "wearer_qd") if self._device.wearer_joints else ()
        self._sensed = {name: _part_of_report(name, len(self._device.joints)) for name in ("q", "qd")}
        self._sensed |= {name: _part_of_report(name) for name in tracked}
        self._cuff = _part_of_report("cuff", 6 * len(self._device.cuffs))
        self._load_kg = 0.0

    @property
    def device(self) -> Device:
        return self._device

    def reset(self, rng: np.random.Generator, options: Mapping[str, Any]) -> Reading:
        for key in options:
            check_choice("reset option", key, ("fatigue", "error_rate"))
        error_rate = check_range("error_rate", options.get("error_rate", 0.0), 0, 1)
        asked = options.get("fatigue", 0.0)
        if isinstance(asked, str) and asked != "keep":
            raise InputError(f'The option "fatigue" must be "keep" or a share of strength lost, got {asked!r}.')
        lost = 0.0 if asked == "keep" else check_range("fatigue", asked, 0, 0.95)
        before = self._world["wearer"]["fatigue"].copy()
        self._box[0] = self._start
        fatigue = self._world["wearer"]["fatigue"]
        start_tired(fatigue, lost)
        if asked == "keep":
            for name in ("fatigued", "byproduct", "recent_activation"):
                fatigue[name] = before[name]
        start_wearer(self._world["wearer"], error_rate, rng)
        eeg_rng = np.random.default_rng(rng.integers(2**63))
        start_eeg(self._world["wearer"]["eeg"], self._rig.subject, eeg_rng)
        take_over(self._world["normals"], rng)
        take_over(self._world["eeg_normals"], eeg_rng)
        self._physics.set_posture(self._body, self._state[::2].tolist())
        draw_noise(self._box, self._noise)
        self._load_kg = np.nan
        return self._read(np.zeros(self._emg_shape))

    def assign(self, task: Task) -> None:
        """Changes the wearer's plan. Its clock is the episode's, and it must agree with the old plan for now."""
        self._task = task_table(task, self._rig.load_kg)

    def step(self, torque: Array) -> Reading:
        emg = np.zeros(self._emg_shape)
        begin_step(self._box, torque, self._task, self._noise, emg)
        self._move()
        return self._read(emg)

    def _move(self) -> None:
        box, advance = self._box, self._advance
        for _ in self._substeps:
            compute_torques(box)
            advance()

    def _read(self, emg: Array) -> Reading:
        out = np.zeros(REPORT_SIZE)
        status = report(self._box, self._task, self._noise, out)
        if status == RUNAWAY:
            raise SimulationError(
                "The simulation became unstable: a joint passed 60 rad/s. Check the load, the task's speed and any "
                "custom URDF or limits, then reset."
            )
        obs = {name: out[part] for name, part in self._sensed.items()}
        obs["cuff"] = out[self._cuff].reshape(-1, 6)
        obs["emg"] = emg if self._channels is None else emg.take(self._channels, 1)
        obs["eeg"] = np.empty(self._eeg_shape)
        if self._lead_field is not None:
            record_eeg(self._box, self._lead_field, self._eeg_noise, obs["eeg"])
        if len(self._parts) == 1:
            return Reading(obs)
        truth = dict(zip(_TRUTH, (*_truth_vectors(out), *out[_LOAD:].tolist())))  # noqa: B905
        if truth["load_kg"] != self._load_kg:
            self._load_kg = truth["load_kg"]
            self._physics.set_point_mass(self._body, "load", self._load_kg)
        return Reading(obs, truth, "The wearer can no longer follow the task." if status == SPENT else None)

    def render(self) -> NDArray[np.uint8] | None:
        return self._view.draw(self._state[::2].tolist(), self._load_kg > 0) if self._view else None

    def close(self) -> None:
        self._physics.close()
        if self._view:
            self._view.close()
