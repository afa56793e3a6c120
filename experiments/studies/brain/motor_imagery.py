"""Rodriguez-Ugarte et al. (2018), carried over from pedalling to a reach, with an error potential as veto."""

import copy
from collections.abc import Sequence

import numpy as np

from ....controllers.brain import ImagerySelector, cued_spectra
from ....controllers.brain.imagery import Labels, erd_pct, mu_erd_pct
from ....core.arrays import Array
from ....models import Subject
from ....models.brain.mu import MuRhythm
from ....models.brain.sources import Mind, scalp_field
from ..study import Case, Measured, Study, Target
from .imagery_plots import TARGETS_DEG, draw
from .self_paced import pooled, with_and_without_veto
from .sessions import ELBOW, Seat, record_cues, seated

CHANNELS = (
    *("Fpz", "F3", "Fz", "F4", "P3", "Pz", "P4", "PO3", "PO4"),
    *(row + column for row in ("FC", "C", "CP") for column in "531z246"),
)
TRAINING_RUNS, TEST_RUNS, CUES_IN_A_RUN, CUE_S, PAUSE_S = 4, 3, 8, 5.8, 3.0
REHEARSALS, SESSION_S, ERD_PCT = 100, 90.0, -30.0
REACHES = [{ELBOW: float(angle)} for angle in np.radians(TARGETS_DEG)]


class WithControl(MuRhythm):
    """Also keeps what a rhythm without ERD would add. EEG moves nothing in a cued run, so one run serves for both."""

    def __init__(self, subject: Subject, depth: float = 1.0) -> None:
        super().__init__(subject, depth)
        self._control = MuRhythm(subject, depth=0)
        self.gaps: list[Array] = []

    def start(self, rng: np.random.Generator) -> None:
        self._control.start(copy.deepcopy(rng))
        super().start(rng)
        self.gaps.clear()

    def sample(self, mind: Mind, count: int) -> Array:
        volts = super().sample(mind, count)
        self.gaps.append(self._control.sample(mind, count) - volts)
        return volts

    def without_erd(self, eeg: Array, channels: Sequence[str]) -> Array:
        """`eeg` is the latest of this episode."""
        return np.asarray(eeg + np.vstack(self.gaps)[-len(eeg) :] @ scalp_field(self.dipoles, channels))


def imagine(mind: Mind, choice: int | None) -> None:
    mind.imagining = choice is not None


def cued_run(seat: Seat, source: WithControl, count: int, rng: np.random.Generator) -> list[tuple[Array, Labels]]:
    """Spectra and labels with ERD, then without. Cues come in shuffled pairs, so no three in a row are alike."""
    imagined = rng.permuted(np.tile([False, True], (count // 2, 1)), axis=1).ravel().tolist()
    script = [part for cue in imagined for part in ((PAUSE_S, None), (CUE_S, 0 if cue else None))]
    eeg = record_cues(seat, script, int(rng.integers(2**31)))
    cues = [(k * (PAUSE_S + CUE_S) + PAUSE_S, (k + 1) * (PAUSE_S + CUE_S), cue) for k, cue in enumerate(imagined)]
    return [cued_spectra(one, seat.device, cues) for one in (eeg, source.without_erd(eeg, seat.device.eeg_channels))]


def depth_for_erd(subject: Subject, rng: np.random.Generator) -> float:
    """The depth that gives this person `ERD_PCT`. Against its own control, one pilot run is enough."""
    source = WithControl(subject)
    with seated(subject, source, CHANNELS, imagine) as seat:
        (spectra, imagined), (control, _) = cued_run(seat, source, CUES_IN_A_RUN, rng)
    paired = np.concatenate([spectra[imagined], control[imagined]])
    # Someone with no mu rhythm shows no ERD at any depth.
    return ERD_PCT / min(mu_erd_pct(paired, np.arange(len(paired)) < imagined.sum()), -1.0)


def _joined(runs: Sequence[tuple[Array, Labels]]) -> tuple[Array, Labels]:
    return np.concatenate([spectra for spectra, _ in runs]), np.concatenate([labels for _, labels in runs])


def _tested(runs: Sequence[tuple[Array, Labels]]) -> tuple[ImagerySelector, float]:
    selector, (spectra, imagined) = ImagerySelector().fit(*_joined(runs[:TRAINING_RUNS])), _joined(runs[TRAINING_RUNS:])
    return selector, float(100 * np.mean(selector.predict(spectra) == imagined))


def measure(case: Case) -> Measured:
    rng = np.random.default_rng(case.seed)
    depth = depth_for_erd(case.subject, rng.spawn(1)[0])
    source = WithControl(case.subject, depth)
    with seated(case.subject, source, CHANNELS, imagine) as seat:
        both = [cued_run(seat, source, CUES_IN_A_RUN, rng) for _ in range(TRAINING_RUNS + TEST_RUNS)]
    runs, controls = zip(*both, strict=True)
    (selector, accuracy), everything = _tested(runs), _joined(runs)
    with seated(case.subject, MuRhythm(case.subject, depth), CHANNELS, imagine) as seat:
        loop = with_and_without_veto(seat, selector, REACHES, REHEARSALS, SESSION_S, case.seed)
    metrics = {
        "mu_erd_pct": mu_erd_pct(*everything),
        "accuracy_pct": accuracy,
        "zero_erd_accuracy_pct": _tested(controls)[1],
        "chosen_in_6_to_12_hz_pct": float(100 * np.mean([hz <= 12 for hz in selector.frequencies_hz.values()])),
    }
    return Measured(metrics | loop.metrics, {"erd": erd_pct(*everything)} | loop.traces)


TARGETS = {
    "mu_erd_pct": Target(-35, -25, "about -30 in the best users", calibrated=True),
    "accuracy_pct": Target(low=60, reference="60.4 and 62.6; about 70 in the best"),
    "zero_erd_accuracy_pct": Target(45, 55),
    "chosen_in_6_to_12_hz_pct": Target(reference="69"),
}

STUDY = Study(
    title="Starting a reach by imagining it",
    method=(
        f"Each subject does {TRAINING_RUNS + TEST_RUNS} runs of {CUES_IN_A_RUN} cues to relax or to imagine moving the "
        f"arm; {TRAINING_RUNS} runs train the decoder and the rest test it. The control is the same runs with no "
        f"suppression of the mu rhythm, whose depth a pilot run sets to {ERD_PCT:g}% for each subject. Then, for about "
        f"{SESSION_S:g} s, eight of the last ten decisions start a reach. With the veto the robot first nudges the "
        "hand, and a judge that was trained on "
        f"{REHEARSALS} staged nudges reads the EEG for an error potential. False starts are per minute of rest."
    ),
    measure=measure,
    targets=lambda cases: TARGETS,
    draw=draw,
    across_subjects=pooled,
    subjects=10,
)
