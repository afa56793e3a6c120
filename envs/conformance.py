"""Checks that a back end keeps the promises that environments and controllers rely on."""

import os
from typing import Any

import numpy as np
from gymnasium import spaces

from ..core.device import Device
from ..core.errors import check_range
from ..core.protocols import Backend, Observation, Reading
from .backends import BackendChoice, open_backend
from .base import observation_space


def _require(holds: Any, promise: str) -> None:
    if not holds:
        raise AssertionError(f"The back end does not conform: {promise}.")


def _default_simulator() -> Backend:
    from .rigs import PowerAssistEnv

    return PowerAssistEnv().backend


def _check_device(device: Device) -> None:
    _require(isinstance(device, Device), f"device must be a Device, got {type(device).__name__}")
    _require(device.dt > 0, f"device.dt must be above zero, got {device.dt}")
    for kind, names, rate in (
        ("emg", device.emg_channels, device.emg_rate),
        ("eeg", device.eeg_channels, device.eeg_rate),
    ):
        _require(len(set(names)) == len(names), f"device.{kind}_channels must not repeat a name")
        samples = rate * device.dt
        _require(not names or abs(samples - max(1, round(samples))) < 1e-6, f"a step must hold whole {kind} samples")
    for name, values in (("limits", device.limits.torque), ("friction", device.friction), ("damping", device.damping)):
        _require(np.shape(values) == (len(device.joints),), f"device.{name} needs one value for each joint")


def _check_reading(reading: Reading, backend: Backend, method: str) -> None:
    _require(isinstance(reading, Reading), f"{method}() must return a Reading, got {type(reading).__name__}")
    space = observation_space(backend.device, backend)
    assert isinstance(space, spaces.Dict)
    _require(set(reading.obs) == set(space), f"{method}() must observe {sorted(space)}, got {sorted(reading.obs)}")
    for key, values in reading.obs.items():
        what = f"obs[{key!r}] from {method}()"
        _require(isinstance(values, np.ndarray) and values.dtype == np.float64, f"{what} must be an array of float64")
        _require(values.shape == space[key].shape, f"{what} must have shape {space[key].shape}, got {values.shape}")
        _require(np.isfinite(values).all(), f"{what} must be finite")
        _require(values in space[key], f"{what} is too large to be in SI units")
    _require(reading.truth is None or isinstance(reading.truth, dict), "truth must be a dict or None")
    _require(reading.ended is None or (isinstance(reading.ended, str) and reading.ended), "ended must name its cause")


def _check_episode(backend: Backend, seed: int, steps: int) -> None:
    device, reading = backend.device, backend.reset(np.random.default_rng(seed), {})
    _check_reading(reading, backend, "reset")
    _require(reading.ended is None, f"an episode must not end at reset(): {reading.ended}")
    for _ in range(steps):
        earlier: Observation = reading.obs
        kept = {key: values.copy() for key, values in earlier.items()}
        wanted = np.clip(device.kinematics.gravity_torque(kept["q"]), -device.limits.torque, device.limits.torque)
        torque = wanted.copy()
        reading = backend.step(torque)
        _check_reading(reading, backend, "step")
        _require(np.array_equal(torque, wanted), "step() must leave its argument as it was")
        for key, values in earlier.items():
            fresh = np.array_equal(values, kept[key]) and not np.shares_memory(values, reading.obs[key])
            _require(fresh, f"step() must not reuse the array of an earlier obs[{key!r}]")
        if reading.ended:
            break
    _require(backend.device is device, "device must stay the same object")


def check_backend(backend: BackendChoice, steps: int = 50) -> None:
    """Runs two short episodes, closes the back end, and raises AssertionError at the first broken promise.

    `backend` is anything that `gym.make` takes. The only torque is that of the robot's own weight, and a rig file's
    motors stay off.
    """
    count = round(check_range("steps", steps, 1))
    known = isinstance(backend, Backend | str | os.PathLike)
    _require(known, "it needs device, reset(rng, options), step(torque) and close()")
    opened = open_backend(backend, _default_simulator)
    try:
        _check_device(opened.device)
        for seed in range(2):
            _check_episode(opened, seed, count)
    finally:
        opened.close()
    try:
        opened.close()
    except Exception as error:
        _require(False, f"a second close() must do nothing, but raised {error!r}")
