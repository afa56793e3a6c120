"""Runs one controller for one bout, in the simulator or on a rig."""

from dataclasses import dataclass
from pathlib import Path
from typing import Any

from ...core import Controller, InputError
from ...envs.backends import is_rig_file
from ...recordings.runs.writer import check_unused
from ..cohort import Recipe
from ..protocols.bout import REMOTE, WORN, Env, blaming_controller, device_of, open_env
from ..protocols.calibration import calibrate
from ..protocols.on_rig import operated


@dataclass(frozen=True)
class Plan:
    controller: Recipe
    backend: str
    keywords: dict[str, Any]
    seed: int
    home: bool = False
    arm: bool = False
    calibration: Path | None = None
    recording: Path | None = None


def _env_id(backend: str) -> str:
    if backend == "sim":
        return WORN
    if not is_rig_file(backend):
        raise InputError(
            f"--backend takes sim or a rig file (.toml), got {backend!r}. For a run, use `exolimb replay`."
        )
    from ...hardware.rigfile.reading import read_rig

    return WORN if read_rig(backend)[1].worn else REMOTE


def _check_files(plan: Plan, controller: Controller) -> None:
    """Before anyone is strapped in."""
    if plan.recording:
        check_unused(plan.recording)
    if plan.calibration and plan.calibration.exists():
        raise InputError(f"{plan.calibration} exists. Use it with --option calibration=FILE, or choose another name.")
    if plan.calibration and not (hasattr(controller, "calibrate") and hasattr(controller, "save_calibration")):
        raise InputError(f"--calibrate needs calibrate() and save_calibration(), which {plan.controller.label} lacks.")


def _episode(env: Env, controller: Controller, seed: int) -> dict[str, Any]:
    """Keeps nothing, so that it can run for hours."""
    obs, info = env.reset(seed=seed)
    with blaming_controller("reset"):
        controller.reset(device_of(env))
    over = False
    while not over:
        with blaming_controller("step"):
            action = controller.step(obs)
        obs, _, terminated, truncated, info = env.step(action)
        over = terminated or truncated
    return {"duration_s": info["time_s"], "ended": info.get("ended")}


def drive(plan: Plan) -> dict[str, Any]:
    controller: Any = plan.controller.make()
    options = dict(plan.controller.options)
    _check_files(plan, controller)
    with open_env(_env_id(plan.backend), backend=plan.backend, **plan.keywords) as env:
        rig = operated(env)
        if plan.home:
            rig.home()
        (rig.arm if plan.arm else rig.dry_run)(controller)
        if plan.calibration:
            calibrate(controller, env)
            controller.save_calibration(plan.calibration)
            options["calibration"] = str(plan.calibration)
            rig.dry_run(controller)
        if plan.recording:
            rig.record(plan.recording, controller={"name": plan.controller.label, "options": options})
        return _episode(env, controller, plan.seed) | {"hardware": rig.report() or None}
