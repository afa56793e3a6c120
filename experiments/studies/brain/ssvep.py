"""Floriano et al. (2018), carried over to choosing where the arm is taken."""

from collections.abc import Sequence
from contextlib import AbstractContextManager

import numpy as np

from ....controllers.brain import FlickerSelector, flicker_scores
from ....controllers.brain.flicker import WINDOW_S, flicker_sos
from ....controllers.brain.flicker_scores import METHODS, bits_per_minute, snr
from ....core.arrays import Array
from ....core.montage import DEFAULT_EEG_CHANNELS
from ....models import Subject
from ....models.brain.flicker import FlickerResponse
from ....models.brain.sources import Mind
from ....signals import Filter
from ..study import Case, Measured, Study, Target
from .self_paced import SESSIONS, pooled, with_and_without_veto
from .sessions import ELBOW, Seat, record_cues, seated
from .ssvep_plots import HIGH_HZ, PUBLISHED, SITES, SPECTRUM_HZ, TARGETS_DEG, draw

READ, MEDIUM_HZ = ("Oz", "TP9", "TP10"), (15.0, 20.0)
TRIALS, MEDIUM_TRIALS, PAUSE_S, FLICKER_S = 50, 10, 0.4, 5.0
IDLE_S, REHEARSALS, SESSION_S = 40.0, 80, 60.0
REACHES = [{ELBOW: float(angle)} for angle in np.radians(TARGETS_DEG)]


def facing(subject: Subject, lights_hz: Sequence[float], colour: str) -> AbstractContextManager[Seat]:
    def look(mind: Mind, choice: int | None) -> None:
        mind.attended_hz = None if choice is None else lights_hz[choice]

    return seated(subject, FlickerResponse(subject, lights_hz, colour), (*DEFAULT_EEG_CHANNELS, "TP9", "TP10"), look)


def cued_trials(seat: Seat, count: int, rng: np.random.Generator) -> tuple[Array, list[int]]:
    """Trials x samples x READ, filtered, and the light that was looked at in each."""
    device, looked = seat.device, (rng.permutation(count) % 2).tolist()
    script = [part for light in looked for part in ((PAUSE_S, None), (FLICKER_S, light))]
    eeg = record_cues(seat, script, int(rng.integers(2**31)))[:, [device.eeg_channels.index(c) for c in READ]]
    clean = Filter(flicker_sos(device.eeg_rate, device.mains_hz), len(READ)).push(eeg)
    return clean.reshape(count, -1, len(READ))[:, -round(FLICKER_S * device.eeg_rate) :], looked


def accuracy_pct(
    trials: Array, looked: Sequence[int], rate: float, lights_hz: Sequence[float], method: str, site: str
) -> float:
    windows = trials[:, -round(WINDOW_S * rate) :, [READ.index(name) for name in SITES[site]]]
    return float(
        100 * np.mean(np.equal([flicker_scores(w, rate, lights_hz, method).argmax() for w in windows], looked))
    )


def measure(case: Case) -> Measured:
    rng = np.random.default_rng(case.seed)
    with facing(case.subject, HIGH_HZ, "green-blue") as seat:
        (trials, looked), rate = cued_trials(seat, TRIALS, rng), seat.device.eeg_rate
        selector = FlickerSelector(HIGH_HZ)
        selector.fit_idle(record_cues(seat, [(IDLE_S, None)], int(rng.integers(2**31))), seat.device)
        loop = with_and_without_veto(seat, selector, REACHES, REHEARSALS, SESSION_S, case.seed)
    with facing(case.subject, MEDIUM_HZ, "green-red") as seat:
        medium = cued_trials(seat, MEDIUM_TRIALS, rng)
    ratios = np.mean([snr(trial, rate, HIGH_HZ[light]) for trial, light in zip(trials, looked, strict=True)], axis=0)
    metrics = {"snr_behind_ears": float(ratios[1:].mean()), "snr_oz": float(ratios[0])}
    metrics |= {
        f"{method}_{site}_pct": accuracy_pct(trials, looked, rate, HIGH_HZ, method, site)
        for method in METHODS
        for site in SITES
    }
    metrics["tmsi_ears_15_20_hz_pct"] = accuracy_pct(*medium, rate, MEDIUM_HZ, "tmsi", "ears")
    amplitude = 2 * np.abs(np.fft.rfft(trials[:, :, 1:], axis=1)).mean(axis=2) / trials.shape[1]
    shown = amplitude[:, np.rint(SPECTRUM_HZ * FLICKER_S).astype(int)]
    spectra = np.array([shown[np.equal(looked, light)].mean(axis=0) for light in range(len(HIGH_HZ))])
    return Measured(metrics | loop.metrics, {"spectra": spectra} | loop.traces)


def _together(measured: Sequence[Measured]) -> dict[str, float]:
    accuracy = float(np.mean([one.metrics["tmsi_ears_pct"] for one in measured])) / 100
    return {"bits_per_min": bits_per_minute(accuracy, len(HIGH_HZ), WINDOW_S)} | pooled(measured)


TARGETS = {
    "snr_behind_ears": Target(1.7, 2.3, calibrated=True),
    **{name: Target(reference=f"{value:g}") for name, value in PUBLISHED.items()},
    # The reference electrode, which the source does not give, was chosen with this figure in view.
    "tmsi_ears_pct": Target(low=80, reference="80.7", calibrated=True),
    "tmsi_ears_15_20_hz_pct": Target(reference="85.3"),
    "bits_per_min": Target(reference="4.4, from 80.7%"),
    **{f"{metric}_{name}": Target() for name in SESSIONS for metric in ("wishes_met_pct", "false_starts_per_min")},
}

STUDY = Study(
    title="Choosing a reach by flicker",
    method=(
        f"Two green-blue lights flicker at 30 and 35 Hz, and each subject looks at one for {FLICKER_S:g} s, {TRIALS} "
        f"times. The last {WINDOW_S:g} s are classified. The response is calibrated to an SNR of "
        f"2.0 behind the ears. Then {IDLE_S:g} s of rest set an idle threshold, and for about {SESSION_S:g} s the "
        "subject rests or looks at the light of the target that they want, and the robot takes the arm there. With the "
        "veto it first nudges the hand and reads the EEG for an error potential. False starts are per minute of rest."
    ),
    measure=measure,
    targets=lambda cases: TARGETS,
    draw=draw,
    across_subjects=_together,
)
