"""Lays a recorded run's episodes end to end, as named streams."""

from collections.abc import Mapping, Sequence
from itertools import product

import numpy as np

from ...core import JOINTS, Device, InputError
from ...core.arrays import Array
from ...models import MUSCLE_NAMES
from ...recordings import Recording
from ...recordings.runs import Episode, Run
from ...recordings.writing.dataset import DataSet, Event

_UNITS = {
    **dict.fromkeys(("q", "wearer_q", "intent", "arm_q", "tracking_error"), "rad"),
    **dict.fromkeys(("qd", "wearer_qd"), "rad/s"),
    **dict.fromkeys(("action", "torque", "muscle_torque", "assist_torque"), "N m"),
    "load_kg": "kg",
}
_WRENCH = {"fx": "N", "fy": "N", "fz": "N", "mx": "N m", "my": "N m", "mz": "N m"}


def _columns(key: str, width: int, device: Device) -> list[tuple[str, str]]:
    if key == "cuff":
        return [(f"cuff.{cuff}.{axis}", _WRENCH[axis]) for cuff, axis in product(device.cuffs, _WRENCH)]
    named: Mapping[str, Sequence[str]] = {
        **dict.fromkeys(("q", "qd", "action", "torque"), device.joints),
        **dict.fromkeys(("wearer_q", "wearer_qd"), device.wearer_joints),
        **dict.fromkeys(("intent", "arm_q", "muscle_torque", "assist_torque"), JOINTS),
        **dict.fromkeys(("activation", "fatigue"), MUSCLE_NAMES),
    }
    parts = named[key] if len(named.get(key, ())) == width else [str(index) for index in range(width)]
    return [(key if parts == ["0"] else f"{key}.{part}", _UNITS.get(key, "")) for part in parts]


def _by_step(episodes: Sequence[Mapping[str, Array]], device: Device) -> Recording:
    keys = [key for key in episodes[0] if all(key in episode and episode[key].size for episode in episodes)]
    parts = [np.concatenate([episode[key].reshape(len(episode[key]), -1) for episode in episodes]) for key in keys]
    columns = [column for key, part in zip(keys, parts, strict=True) for column in _columns(key, part.shape[1], device)]
    data = np.hstack(parts)
    finite = np.isfinite(data)
    notes = () if finite.all() else (f"{(~finite).sum()} values were not finite, and were written as 0.",)
    names, units = zip(*columns, strict=True)
    return Recording(np.where(finite, data, 0.0), 1 / device.dt, names, units, notes)


def _events(episodes: Sequence[Episode], dt: float) -> list[Event]:
    events, start = [], 0
    for episode in episodes:
        events.append(Event(round(start * dt, 6), round(len(episode) * dt, 6), "episode"))
        felt = np.flatnonzero(np.diff(episode.truth.get("pushes_felt", np.zeros(1))) > 0)
        events += [Event(round(float(start + step) * dt, 6), 0.0, "push felt") for step in felt]
        start += len(episode)
        if episode.ended:
            events.append(Event(round((start - 1) * dt, 6), 0.0, f"ended: {episode.ended}"))
    return events


def from_run(run: Run, name: str, more_events: Sequence[Event] = ()) -> DataSet:
    device, episodes = run.device, [episode for episode in run.episodes if len(episode)]
    if not episodes:
        raise InputError(f"The run {name} holds no steps.")
    signals = {}
    for key, rate, channels in (
        ("emg", device.emg_rate, device.emg_channels),
        ("eeg", device.eeg_rate, device.eeg_channels),
    ):
        if channels:
            # The block in a row was sampled during the step before it, so the first row has none.
            blocks = [episode.signals[key][1:].reshape(-1, len(channels)) for episode in episodes]
            signals[key] = Recording(np.concatenate(blocks), rate, channels, ("V",) * len(channels))
    motion = [
        {key: values[:-1] for key, values in episode.signals.items() if key not in ("emg", "eeg")}
        | {"action": episode.actions, "torque": episode.torque}
        for episode in episodes
    ]
    tables = {"motion": _by_step(motion, device)}
    if all(episode.truth for episode in episodes):
        tables["truth"] = _by_step([{key: rows[:-1] for key, rows in e.truth.items()} for e in episodes], device)
    events = sorted([*_events(episodes, device.dt), *more_events], key=lambda event: event.onset_s)
    about = run.settings | {"seeds": [episode.seed for episode in episodes], "complete": run.complete}
    return DataSet(name, signals, tables, events, about)
