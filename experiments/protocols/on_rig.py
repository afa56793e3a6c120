"""Bouts with a person in a real rig."""

from dataclasses import replace

import numpy as np

from ...core import Controller, DeviceError, Trial
from ...core.instruction import Instruction
from ...envs.base import TorqueEnv
from .bout import Bout, Env, run_bout


def operated(env: Env) -> TorqueEnv:
    inner = env.unwrapped
    assert isinstance(inner, TorqueEnv)
    return inner


def whole_bout(env: Env, controller: Controller, seed: int, instruction: Instruction | None = None) -> Bout:
    """On hardware an early end is a fault, never a result."""
    bout = run_bout(env, controller, seed, options={"instruction": instruction} if instruction else None)
    if bout.gave_up and (hardware := operated(env).hardware):
        raise DeviceError(f"The rig stopped after {bout.time[-1]:.1f} s. {hardware.cause}")
    return bout


def prompted_trial(env: Env, kind: str, controller: Controller, instruction: Instruction, duration_s: float) -> Trial:
    """Borrows the environment's connection, which stays armed."""
    owner = operated(env)
    session = TorqueEnv(owner.backend, lambda: owner.backend, duration_s, owner.device.limits, None)
    session.hardware = owner.hardware
    owner.interrupt()
    bout = whole_bout(session, controller, 0, instruction)
    return replace(bout, truth={"load_kg": np.full(len(bout.time), instruction.load_kg)}).as_trial(kind)
