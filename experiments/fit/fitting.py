"""Rehearses and corrects a subject until its EMG matches a recording's."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from ...core import InputError
from ...models import Subject
from ...recordings import Recording
from ..cohort import FIRST_REPORTED_SUBJECT
from ..running.runner import Progress, no_progress
from .estimate import allowed, estimate
from .rehearsal import USUAL_LOAD_KG, Rehearsal, Work, rehearse, usual_task
from .result import Fit, list_undetermined
from .target import Target, find_target

ROUNDS, CHECKS = 6, 3
LEAST_ACTIVATION = 0.035  # assumed: below it, a channel shows mostly its neighbours and noise
DOUBTFUL_ABOVE, MOST_BELIEVABLE_FATIGABILITY = 0.12, 4.0  # assumed


def fit_subject(
    recording: Recording,
    name: str,
    chosen: Mapping[str, str | None] | None = None,
    task: str | None = None,
    load_kg: float | None = None,
    progress: Progress = no_progress,
) -> Fit:
    target = find_target(recording, chosen or {})
    work = Work(task or usual_task(target), USUAL_LOAD_KG if load_kg is None else load_kg, round(target.duration_s, 1))
    subject, muscles, scale = Subject(name=name), list(target.profiles), 1.0
    rehearsals: list[Rehearsal] = []
    most_fatigability = np.inf
    for seed in range(ROUNDS):
        progress("Fitting", seed, ROUNDS + CHECKS)
        latest = _rehearse(subject, work, target, muscles, seed)
        if not rehearsals:
            if (used := _worked(latest, work)) != muscles:
                muscles, latest = used, _rehearse(subject, work, target, used, seed)
            if not target.in_volts:
                ratios = [latest.profiles[muscle].rms[0] / target.profiles[muscle].rms[0] for muscle in muscles]
                scale = float(np.exp(np.mean(np.log(ratios))))
        if latest.subject.fatigability < subject.fatigability:
            most_fatigability = latest.subject.fatigability
        # The first guess, the reference subject, may lie too far off for the closed form.
        rehearsals = [*rehearsals, latest] if seed > 1 else [latest]
        found = estimate(rehearsals, target, muscles, scale, most_fatigability)
        subject = _with_amplifier(found.subject, target, scale)
    checks: list[Rehearsal] = []
    for number in range(CHECKS):
        progress("Checking", ROUNDS + number, ROUNDS + CHECKS)
        checks.append(_rehearse(subject, work, target, muscles, FIRST_REPORTED_SUBJECT + number))
        subject = checks[-1].subject
    doubtful = [f"{name} (to about {sd:.0%})" for name, sd in found.doubt.items() if sd > DOUBTFUL_ABOVE]
    fit = Fit(target, work, checks, scale, list_undetermined(target, work, muscles, doubtful, task, load_kg))
    if not all(figure["matched"] for muscle in muscles for figure in fit.compare(muscle).values()):
        target.notes.append(
            f"Not every figure was matched. The recording may be too short, or not {work.task} at a steady effort."
        )
    if fit.subject.fatigability > MOST_BELIEVABLE_FATIGABILITY:
        target.notes.append(
            f"The subject tires {fit.subject.fatigability:.0f} times as fast as usual. More likely the load was "
            f"heavier than {work.load_kg:g} kg, or the effort changed. Do not rely on their fatigue in other tasks."
        )
    return fit


def _rehearse(subject: Subject, work: Work, target: Target, muscles: list[str], seed: int) -> Rehearsal:
    """The real person finished the work, so the virtual one is made to tire more slowly until they do too."""
    for _ in range(8):
        rehearsal = rehearse(subject, work, target, muscles, seed)
        if rehearsal:
            return rehearsal
        subject = replace(subject, fatigability=round(0.7 * subject.fatigability, 4))
    raise InputError(f"No virtual subject keeps up {work.task} with {work.load_kg:g} kg. Give a lower --load-kg.")


def _worked(rehearsal: Rehearsal, work: Work) -> list[str]:
    levels = zip(rehearsal.profiles, rehearsal.activation.mean(axis=1), strict=True)
    if used := [muscle for muscle, level in levels if level >= LEAST_ACTIVATION]:
        return used
    raise InputError(
        f"{work.task} with {work.load_kg:g} kg hardly uses {', '.join(rehearsal.profiles)}. "
        "Say what the person did with --task and --load-kg."
    )


def _with_amplifier(subject: Subject, target: Target, scale: float) -> Subject:
    found: dict[str, Any] = {"mains_hz": target.mains_hz} if target.mains_hz else {}
    for name, levels in (("noise_floor_v", target.noise), ("mains_v", target.hum)):
        if levels:
            found[name] = float(f"{np.clip(scale * np.median(list(levels.values())), *allowed(Subject, name)):.3g}")
    return replace(subject, **found)
