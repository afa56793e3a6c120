"""Checks the wearer against the published table of which muscles signal which motion."""

import numpy as np

from ....controllers import Transparent
from ....controllers.assist.follow import FORCE_GAIN
from ....controllers.rules.motions import MOTIONS, Motion
from ....core import EMG_CHANNELS, JOINTS, Device, Observation
from ....core.arrays import Array
from ....models import MUSCLE_NAMES, Subject
from ....models.emg import FULL_DRIVE_V
from ....models.tasks.library import hold
from ...measures import during, emg_rms
from ...protocols.bout import WORN, Bout, open_env, run_bout
from ...report.figures import INK, VERMILION, styled_figure
from ...report.page import Check, Page
from ..study import Result

MUSCLES = (*EMG_CHANNELS, "brachialis")
# All assumed. A muscle signals a motion if its EMG rises by this share of the largest rise, in percent.
SIGNALS_PCT = 100 / 3
# About a sixth of a man's strength at each joint.
RESISTANCE_NM = dict(zip(JOINTS, (10, 10, 6, 9, 1.5, 2, 2), strict=True))
RELAXED, RESISTING = (0.5, 1.2), (2.6, 3.6)
RISE_S = 0.5
_POSTURES = {
    False: hold("elbow bent", shoulder_flexion=20, shoulder_abduction=20, elbow_flexion=90),
    True: hold("arm raised in front", shoulder_flexion=90, shoulder_abduction=45, elbow_flexion=30),
}
METHOD = (
    "With all seven joints free, the robot carries the arm, then leans against one motion while the wearer holds "
    "still. A muscle signals the motion if its EMG rises by a third or more of the largest rise on any channel. "
    "The brachialis has no electrode, so its activation is given as an ideal one would read it."
)


class _Resisting(Transparent):
    def __init__(self, motion: Motion) -> None:
        self._motion = motion

    def reset(self, device: Device) -> None:
        super().reset(device)
        self._device, self._time = device, 0.0

    def step(self, obs: Observation) -> Array:
        device, (joint, direction, _) = self._device, self._motion
        assert device.arm is not None
        self._time += device.dt
        push = device.arm.gravity_torque(obs["q"])
        rise = min(max((self._time - RELAXED[1]) / RISE_S, 0.0), 1.0)
        push[device.joints.index(joint)] -= rise * direction * RESISTANCE_NM[joint]
        # The transparent robot yields to as much cuff force as it feels, which would halve the push.
        return super().step(obs) + (1 + FORCE_GAIN) * push


def _levels(bout: Bout, span: tuple[float, float], subject: Subject) -> Array:
    steps = during(bout, *span)
    unrecorded = bout.truth["activation"][steps, MUSCLE_NAMES.index(MUSCLES[-1])].mean()
    return np.append(emg_rms(bout, steps, EMG_CHANNELS), FULL_DRIVE_V * subject.emg_gain * unrecorded)


def rises_pct(subject: Subject, seed: int, motions: tuple[str, ...] = tuple(MOTIONS)) -> Array:
    """Motions x MUSCLES: the rise in RMS, in percent of that motion's largest."""
    rises = {}
    for horizontal, task in _POSTURES.items():
        with open_env(WORN, subject=subject, task=task, load_kg=0, duration_s=RESISTING[1], eeg_channels=0) as env:
            for name in motions:
                if ("horizontal" in name) == horizontal:
                    bout = run_bout(env, _Resisting(MOTIONS[name]), seed)
                    rises[name] = _levels(bout, RESISTING, subject) - _levels(bout, RELAXED, subject)
    return np.array([100 * rises[name] / rises[name].max() for name in motions])


def _listed(name: str, rises: Array) -> Array:
    return rises[..., [MUSCLES.index(muscle) for muscle in MOTIONS[name].muscles]]


def table_metrics(rises: Array) -> dict[str, float]:
    """For each motion, the smallest rise among the muscles that the table lists."""
    least = {name: float(_listed(name, row).min()) for name, row in zip(MOTIONS, rises, strict=True)}
    agreeing = float(sum(value >= SIGNALS_PCT for value in least.values()))
    return {"motions_as_in_table": agreeing} | {f"table_{k.replace(' ', '_')}_pct": v for k, v in least.items()}


def draw_table(page: Page, result: Result) -> None:
    rises = result.stacked("rises")
    mean, in_most = rises.mean(axis=0), np.mean(rises >= SIGNALS_PCT, axis=0) > 0.5
    page.heading("Which muscles signal which motion")
    page.paragraph(METHOD)
    with styled_figure(6.6) as figure:
        axes = figure.subplots()
        figure.colorbar(axes.imshow(mean, "Blues", vmin=0, vmax=100, aspect="auto"), label="Rise in EMG (% of largest)")
        for row, motion in enumerate(MOTIONS.values()):
            for column in map(MUSCLES.index, motion.muscles):
                marker, face = ("o", "white") if in_most[row, column] else ("X", VERMILION)
                axes.plot(column, row, marker, markerfacecolor=face, markeredgecolor=INK, markersize=9)
        axes.set_xticks(range(len(MUSCLES)), MUSCLES, rotation=45, ha="right", rotation_mode="anchor")
        axes.set_yticks(range(len(MOTIONS)), list(MOTIONS))
        axes.grid(False)
    page.figure(
        figure,
        "The rise in each muscle's EMG for each resisted motion",
        "Means over subjects. The published table lists the marked muscles: a circle signals the motion in most "
        "simulated subjects too, and a cross does not.",
    )
    rows = []
    for row, (name, motion) in enumerate(MOTIONS.items()):
        listed = _listed(name, mean[row])
        agreeing = int(np.sum(_listed(name, rises[:, row]).min(axis=1) >= SIGNALS_PCT))
        named = ", ".join(f"{muscle} {value:.0f}" for muscle, value in zip(motion.muscles, listed, strict=True))
        verdict = Check(agreeing > len(rises) / 2, f"{agreeing} of {len(rises)}")
        rows.append((name, named, MUSCLES[mean[row].argmax()], verdict))
    page.table(("Motion", "Listed muscles' rise, %", "Largest rise", "Subjects who agree"), rows)
