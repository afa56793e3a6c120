"""Replays a recorded run through a controller, and compares the commands."""

from collections.abc import Mapping
from contextlib import closing
from copy import copy
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ...controllers.registry import BUILT_IN
from ...core import Device, InputError
from ...core.files import FilePath
from ...core.protocols import Controller, Observation
from ...envs.base import TorqueEnv
from ...hardware.replay import Replay
from ..cohort import Recipe, recipe_for
from ..protocols.bout import run_bout


class _Watched:
    """Keeps what the controller asked for, before any push or limit of the environment."""

    def __init__(self, controller: Controller) -> None:
        self._controller = controller
        self.commands: list[ArrayLike] = []

    def reset(self, device: Device) -> None:
        self._controller.reset(device)

    def step(self, obs: Observation) -> ArrayLike:
        self.commands.append(copy(action := self._controller.step(obs)))
        return action


def _recipe(stored: Mapping[str, Any], name: str | None, options: Mapping[str, Any]) -> Recipe:
    if name is None and stored.get("name") not in BUILT_IN:
        # A data file must not choose what code is run.
        known = f"was made with {stored['name']}, which is not built in" if stored else "does not name its controller"
        raise InputError(f"This run {known}. Give --controller.")
    same = name in (None, stored.get("name"))
    return recipe_for(name or stored["name"], {**(stored.get("options", {}) if same else {}), **options})


def rerun(path: FilePath, controller: str | None, options: Mapping[str, Any]) -> dict[str, Any]:
    """The controller and its options are the recorded ones unless given."""
    backend = Replay(path)
    run, stored = backend.run, backend.run.settings.get("controller")
    recipe = _recipe(stored if isinstance(stored, dict) else {}, controller, options)
    made, episodes = recipe.make(), [episode for episode in run.episodes if len(episode)]
    watched = _Watched(made)
    with closing(TorqueEnv(backend, lambda: backend, None, None, None)) as env:
        for _ in episodes:
            run_bout(env, watched, 0)
    gaps = np.abs(np.array(watched.commands) - np.vstack([episode.actions for episode in episodes])).max(axis=1)
    return {
        "controller": recipe.label,
        "steps": len(gaps),
        "identical": not gaps.any(),
        "differing_steps": int(np.count_nonzero(gaps)),
        "largest_difference_nm": float(gaps.max()),
        "complete": run.complete,
        "ended": [episode.ended for episode in run.episodes if episode.ended],
    }
