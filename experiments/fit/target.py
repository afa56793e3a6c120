"""What a recording says about a person, before any simulation."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from ...core import InputError
from ...models.emg import EMG_RATE
from ...recordings import Recording
from ...signals.spectra import band_pass
from ..recorded.analysis import RELIABLE_DURATION_S, find_active_part
from ..recorded.channels import choose_muscles
from ..recorded.quality import find_faults, find_hum
from .profile import Profile, describe, noise_density

SHORTEST_S, LONGEST_S = 4.0, 300.0


@dataclass(frozen=True, eq=False)
class Target:
    """Levels are in the file's own unit. Everything is keyed by muscle."""

    columns: dict[str, str]
    profiles: dict[str, Profile]
    in_volts: bool
    noise: dict[str, float]
    """The RMS of white noise at the simulator's rate, where the recording holds a rest."""
    mains_hz: float | None
    hum: dict[str, float]
    notes: list[str]

    @property
    def first(self) -> Profile:
        return next(iter(self.profiles.values()))

    @property
    def duration_s(self) -> float:
        return len(self.first.signal) / self.first.rate


def find_target(recording: Recording, chosen: Mapping[str, str | None]) -> Target:
    notes = list(recording.notes)
    muscles = choose_muscles(recording, chosen, notes)
    # The first muscle marks the work. Unless the user chose, that is the biceps if there is one.
    order = list(muscles) if chosen else sorted(muscles, key=lambda column: not muscles[column].startswith("biceps"))
    recording, rate = recording.select(order), recording.rate
    if len({unit == "V" for unit in recording.units}) > 1:
        raise InputError("Some channels are in volts and some are not. Choose channels of one kind with --channel.")
    columns = {muscles[column]: column for column in order}
    raw = dict(zip(columns, recording.data.T, strict=True))
    filtered = {muscle: band_pass(signal, rate) for muscle, signal in raw.items()}
    work = find_active_part(filtered[muscles[order[0]]], rate)
    duration_s = (work.stop - work.start) / rate
    if duration_s < SHORTEST_S:
        raise InputError(f"{order[0]!r} is active for {duration_s:.1f} s. A fit needs at least {SHORTEST_S:g} s.")
    if duration_s < RELIABLE_DURATION_S:
        notes.append(f"The work is short ({duration_s:.1f} s), so its drift may be chance.")
    if duration_s > LONGEST_S:
        work = slice(work.start, work.start + round(LONGEST_S * rate))
        notes.append(f"Only the first {LONGEST_S:g} s of the work were fitted.")
    lines = {muscle: line for muscle, signal in filtered.items() if (line := find_hum(signal, rate))}
    mains_hz = float(next(iter(lines.values()))[0]) if lines else None
    hum = {muscle: float(np.sqrt(share) * filtered[muscle].std()) for muscle, (_, share) in lines.items()}
    if mains_hz:
        notes.append(f"Mains hum at {mains_hz:g} Hz was filtered out of both signals before they were compared.")
    profiles, noise = {}, {}
    for muscle, signal in raw.items():
        clean = band_pass(signal, rate, mains_hz) if mains_hz else filtered[muscle]
        notes += [f"{columns[muscle]}: {fault}" for fault in find_faults(signal[work], clean[work], rate)]
        profile = describe(clean[work], rate)
        if not profile.rms.min() > 1e-3 * profile.rms.max():
            raise InputError(f"{columns[muscle]!r} is flat for part of the work. Cut that out, or use --channel.")
        profiles[muscle] = profile
        if density := noise_density(signal, clean, rate):
            noise[muscle] = float(np.sqrt(density * EMG_RATE / 2))
    return Target(columns, profiles, recording.units[0] == "V", noise, mains_hz, hum, notes)
