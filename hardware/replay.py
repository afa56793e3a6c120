"""A recorded run as a back end."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from ..core.arrays import Array
from ..core.device import Device
from ..core.errors import InputError
from ..core.files import FilePath
from ..core.protocols import Reading
from ..recordings.runs import Episode, read_run


class Replay:
    """Gives what was measured, whatever the torque. Each reset starts the next episode, wrapping round."""

    def __init__(self, path: FilePath) -> None:
        self.run = read_run(path)
        self._episodes = [episode for episode in self.run.episodes if len(episode)]
        if not self._episodes:
            raise InputError(f"{path} holds no steps to replay.")
        self._number, self._row = -1, 0
        self.extra_signals = {key: rows.shape[1:] for key, rows in self._episodes[0].signals.items()}

    @property
    def device(self) -> Device:
        return self.run.device

    @property
    def episode(self) -> Episode:
        return self._episodes[self._number]

    def reset(self, rng: np.random.Generator, options: Mapping[str, Any]) -> Reading:
        self._number, self._row = (self._number + 1) % len(self._episodes), 0
        return self._reading()

    def step(self, torque: Array) -> Reading:
        self._row = min(self._row + 1, len(self.episode))
        return self._reading()

    def _reading(self) -> Reading:
        episode = self.episode
        obs = {key: rows[self._row].copy() for key, rows in episode.signals.items()}
        truth = {key: rows[self._row].copy() for key, rows in episode.truth.items()}
        over = self._row == len(episode)
        return Reading(obs, truth or None, (episode.ended or "The recording ends here.") if over else None)

    def close(self) -> None:
        """The file was read whole."""
