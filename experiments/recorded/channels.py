"""Decides which muscle each recorded channel stands for."""

from collections.abc import Mapping

from ...core import EMG_CHANNELS, InputError
from ...core.errors import check_choice
from ...recordings import Recording, match_muscle
from ...recordings.groups import some_names
from .quality import EMG_UNITS, find_obstacle

USUAL_MUSCLE = "biceps_long"


def choose_muscles(recording: Recording, chosen: Mapping[str, str | None], notes: list[str]) -> dict[str, str]:
    """{channel: muscle} for the `chosen` channels, or for all that are named as a muscle and hold EMG."""
    usable, muscles = [], dict[str, str]()
    for column in chosen or recording.channels:
        index = recording.channels.index(check_choice("channel", column, recording.channels))
        given = chosen.get(column)
        muscle = match_muscle(given or column) or (given and check_choice("muscle", given, EMG_CHANNELS))
        if obstacle := find_obstacle(recording.data[:, index], recording.rate, recording.units[index]):
            if chosen or len(recording.channels) == 1:
                raise InputError(f"Channel {column!r} cannot be used. {obstacle}")
            if muscle:
                notes.append(f"Left out {column!r}. {obstacle}")
            continue
        usable.append(column)
        if muscle in muscles.values():
            raise InputError(f"Two channels are taken for {muscle}. Choose with --channel 'COLUMN=MUSCLE'.")
        if muscle:
            muscles[column] = muscle
    if muscles:
        if unnamed := [column for column in usable if column not in muscles]:
            notes.append(f"Left out, as not named after one of our muscles: {some_names(unnamed)}.")
        return muscles
    if not usable:
        index = next((k for k, unit in enumerate(recording.units) if unit.casefold() in EMG_UNITS), 0)
        obstacle = find_obstacle(recording.data[:, index], recording.rate, recording.units[index])
        raise InputError(f"No channel holds usable EMG. Take {recording.channels[index]!r}: {obstacle}")
    if len(usable) > 1:
        raise InputError(
            f"No channel is named as a muscle. Say which is which, as in --channel '{usable[0]}=biceps'. "
            f"The channels: {', '.join(usable)}."
        )
    notes.append(f"Took {usable[0]!r} for the biceps. If it is not, say so with --channel '{usable[0]}=MUSCLE'.")
    return {usable[0]: USUAL_MUSCLE}
