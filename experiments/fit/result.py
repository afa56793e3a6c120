"""A fitted subject: how well it matches, and what the recording left open."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from ...models import Subject
from .estimate import MUSCLE_SD
from .rehearsal import Rehearsal, Work
from .target import Target

TOLERANCES = {"rms_start_uv": 0.1, "rms_ratio": 0.1, "mpf_start_hz": 0.05, "mpf_end_hz": 0.05, "kurtosis": 0.1}
_PERSON = ("emg_gain", "fatigability", "burstiness", "noise_floor_v", "mains_v", "mains_hz")


@dataclass(frozen=True, eq=False)
class Fit:
    target: Target
    work: Work
    checks: list[Rehearsal]
    """The fitted subject, on noise that the fit did not see. One bout differs from the next by several percent."""
    scale: float
    """Volts per unit of the file; assumed unless that is volts."""
    undetermined: list[str]

    @property
    def check(self) -> Rehearsal:
        return self.checks[-1]

    @property
    def subject(self) -> Subject:
        return self.check.subject

    def compare(self, muscle: str) -> dict[str, dict[str, Any]]:
        real, bouts = self.target.profiles[muscle].figures(), [c.profiles[muscle].figures() for c in self.checks]
        synthetic = {name: float(np.mean([bout[name] for bout in bouts])) for name in real}
        names = [name for name in TOLERANCES if self.target.in_volts or name != "rms_start_uv"]
        return {
            name: {
                "real": real[name],
                "synthetic": synthetic[name],
                "matched": abs(synthetic[name] / real[name] - 1) <= TOLERANCES[name],
            }
            for name in names
        }

    def to_dict(self) -> dict[str, Any]:
        return {
            **vars(self.work),
            "parameters": {name: getattr(self.subject, name) for name in _PERSON},
            "channels": [
                {
                    "name": self.target.columns[muscle],
                    "muscle": muscle,
                    "parameters": {name: getattr(self.subject.traits(muscle), name) for name in MUSCLE_SD},
                    "figures": self.compare(muscle),
                }
                for muscle in self.check.profiles
            ],
            "undetermined": self.undetermined,
            "notes": self.target.notes,
        }


def list_undetermined(
    target: Target, work: Work, muscles: list[str], doubtful: list[str], task: str | None, load_kg: float | None
) -> list[str]:
    idle = [target.columns[muscle] for muscle in target.profiles if muscle not in muscles]
    falls = target.first.figures()["rms_ratio"] < 0.8
    remarks = {
        "The EMG's level in volts, as the file is not in volts. It is about that of the reference subject.": (
            not target.in_volts
        ),
        f"The load. {work.load_kg:g} kg was assumed; a heavier one would mean less fatigability and gain. "
        "Give it with --load-kg.": load_kg is None,
        f"The movement. It was taken as {work.task}; give another with --task.": task is None,
        f"Exactly: {', '.join(doubtful)}. Values near the usual were preferred.": doubtful,
        f"Anything about {', '.join(idle)}, which {work.task} hardly uses.": idle,
        "Why the amplitude fell. A maximal effort or easing off does that, but the fit puts it down to fatigue.": falls,
        "The amplifier's noise, as the recording holds no rest.": not target.noise,
        "The muscles that were not fitted. They take after those that were.": True,
        "Body size, strength, recovery, motor control, the spectrum's width and the EEG, which are the reference "
        "subject's.": True,
    }
    return [remark for remark, applies in remarks.items() if applies]
