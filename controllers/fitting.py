"""Makes a calibration: from trials, or from a textbook when there are none."""

from collections.abc import Sequence

import numpy as np

from ..core.device import Device
from ..core.errors import InputError
from ..core.trial import Trial
from .assist import training
from .assist.amplitude import amplitude_by_step, fit_whitening
from .assist.anatomy import TYPICAL_FULL_EFFORT_V, textbook_weights
from .calibration import Calibration
from .fatigue.fuzzy import FuzzyFatigue
from .fatigue.steady_work import with_steady_target
from .fatigue.tracker import ChannelFatigue, TrackerFatigue
from .fatigue.tracker_training import fit_tracker
from .fuzzy_neuro import neutral_modifier

# Uncalibrated, a worn robot allows for electrodes twice as sensitive as usual.
CAUTION, USUAL_REST_V = 0.5, 6e-6
SHORTEST_TRIAL_S = 2.0
# Assumed. A recording of EMG alone may hold no rest, so no more than this share of its peak is taken for one.
MOST_REST_SHARE = 0.1


def textbook_calibration(device: Device, compensation: str | None) -> Calibration:
    """The fuzzy modifiers start at 1, so they do nothing. The tracker runs on load history alone."""
    count = len(device.emg_channels)
    weights = textbook_weights(device.joints, device.emg_channels) * (CAUTION if device.worn else 1.0)
    if not weights.any():
        raise InputError(
            f"None of the EMG channels ({', '.join(device.emg_channels)}) acts on {', '.join(device.joints)}."
        )
    usual = ChannelFatigue(
        full_v=TYPICAL_FULL_EFFORT_V, active_v=0, drift=0, log_mpf=0, depth=0, per_effort=0, per_angle={}
    )
    return Calibration(
        worn=device.worn,
        joints=device.joints,
        channels=device.emg_channels,
        emg_rate=device.emg_rate,
        rest_v=(USUAL_REST_V,) * count,
        weights=weights.tolist(),
        posture=(neutral_modifier((), np.empty(0), np.empty(0), 3, count),) * len(device.joints),
        compensation=TrackerFatigue(channels=(usual,) * count) if compensation == "tracker" else None,
    )


def _of_kind(trials: Sequence[Trial], kind: str) -> list[Trial]:
    chosen = [trial for trial in trials if trial.kind == kind and len(trial) * trial.device.dt >= SHORTEST_TRIAL_S]
    if not chosen:
        raise InputError(f"Calibration needs at least one {kind!r} trial of {SHORTEST_TRIAL_S:g} s or more.")
    return chosen


def fit_calibration(trials: Sequence[Trial], compensation: str | None) -> Calibration:
    """First the rested model, on the short trials. Then, with it frozen, the compensator."""
    fresh = _of_kind(trials, "fresh")
    device = fresh[0].device
    if not any(trial.emg.std(axis=0).any() for trial in fresh):
        raise InputError("Every EMG channel is flat in the calibration trials. Check the electrodes.")
    tracking = compensation == "tracker"
    whitening = fit_whitening(fresh) if tracking else ()
    nothing = np.zeros(len(device.emg_channels))
    raw = [amplitude_by_step(trial, whitening, nothing) for trial in fresh]
    rest_v, emg_alone = training.rest_level(raw, device.dt), not (device.worn or device.wearer_joints)
    if emg_alone:
        rest_v = np.minimum(rest_v, MOST_REST_SHARE * np.percentile(np.vstack(raw), training.PEAK_PERCENTILE))

    def lessons_from(chosen: list[Trial]) -> list[training.Lesson]:
        return [training.prepare(trial, amplitude_by_step(trial, whitening, rest_v), tracking) for trial in chosen]

    lessons = lessons_from(fresh)
    weights = training.fit_weights(lessons, device)
    posture = tuple(training.fit_modifier(lessons, device, joint, row) for joint, row in enumerate(weights))
    fitted: FuzzyFatigue | TrackerFatigue | None = None
    if compensation:
        lessons = ([] if emg_alone else lessons) + lessons_from(_of_kind(trials, "fatigue"))
        pulls = [training.channel_pulls(lesson, weights, posture) for lesson in lessons]
        if emg_alone:
            lessons = list(map(with_steady_target, lessons, pulls))
        fitted = FuzzyFatigue.fit(lessons, pulls) if compensation == "fuzzy" else fit_tracker(lessons, pulls, rest_v)
    return Calibration(
        worn=device.worn,
        joints=device.joints,
        channels=device.emg_channels,
        emg_rate=device.emg_rate,
        whitening=whitening,
        rest_v=rest_v.tolist(),
        weights=weights.tolist(),
        posture=posture,
        compensation=fitted,
    )
