"""Replays a recorded run through a controller, and compares the commands."""

from collections.abc import Mapping
from contextlib import closing
from typing import Any

import numpy as np

from ...controllers.registry import BUILT_IN
from ...core import InputError
from ...core.arrays import Array
from ...core.files import FilePath
from ...envs.base import TorqueEnv
from ...hardware.replay import Replay
from ..cohort import Recipe, recipe_for
from ..protocols.bout import run_bout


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
    sent: list[Array] = []

    def keep(info: dict[str, Any]) -> bool:
        sent.append(info["torque"])
        return False

    with closing(TorqueEnv(backend, lambda: backend, None, None, None)) as env:
        for _ in episodes:
            run_bout(env, made, 0, until=keep)
    gaps = np.abs(np.array(sent) - np.vstack([episode.torque for episode in episodes])).max(axis=1)
    return {
        "controller": recipe.label,
        "steps": len(gaps),
        "identical": not gaps.any(),
        "differing_steps": int(np.count_nonzero(gaps)),
        "largest_difference_nm": float(gaps.max()),
        "complete": run.complete,
        "ended": [episode.ended for episode in run.episodes if episode.ended],
    }
