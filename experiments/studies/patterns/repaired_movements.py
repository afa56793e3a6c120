"""The published test of the virtual sensor: classifying movements with one bad channel."""

from typing import Any

import numpy as np

from ....controllers.patterns.repair.detector import Detector, Flags, published_rule
from ....controllers.patterns.repair.movements import fit_movements, movement_features, vote
from ....controllers.patterns.repair.rebuilding import MODELS, Rebuilder
from ....controllers.patterns.windows import cut
from ....core.arrays import Array
from ....models import ElectrodeFault, Subject
from ....models.electrode_fault import FAULT_KINDS
from ....models.faulty_electrode import FaultyElectrode
from ....signals import emg_filter
from ...protocols.bout import Bout
from .contractions import Protocol

PROTOCOL = Protocol(
    movements_deg={
        "rest": {},
        "elbow flexion": {"elbow_flexion": 35},
        "elbow extension": {"elbow_flexion": -35},
        "pronation": {"forearm_pronation": 55},
        "supination": {"forearm_pronation": -55},
        "wrist flexion": {"wrist_flexion": 50},
        "wrist extension": {"wrist_flexion": -50},
    },
    stiffness={"elbow_flexion": 10.0, "forearm_pronation": 0.6, "wrist_flexion": 0.6},
    channels=(
        "biceps_long",
        "triceps_lateral",
        "pronator_teres",
        "supinator",
        "extensor_carpi_radialis",
        "extensor_carpi_ulnaris",
        "flexor_carpi_radialis",
        "flexor_carpi_ulnaris",
    ),
    hold_s=3.2,
)
REPETITIONS, CALIBRATION_REPETITIONS, CALIBRATION_SEED, SETTLING_S = 6, 2, 9_000_000, 1.1
SETTINGS = ("unrepaired", "dropped", *MODELS, *(f"{model} retrained" for model in MODELS))


def _cues(repetitions: int, seed: int) -> list[str]:
    rng = np.random.default_rng(seed)
    return [str(name) for _ in range(repetitions) for name in rng.permutation(list(PROTOCOL.movements_deg))]


def _spoiled(bout: Bout, subject: Subject, kind: str, seed: int) -> Array:
    """Every channel with this fault. The robot ignores the EMG here, so the bout would have been the same."""
    emg, samples = bout.emg.copy(), bout.signals["emg"].shape[1]
    qd, steps = np.gradient(bout.truth["arm_q"], bout.device.dt, axis=0), {"movement": 1, "shift": 6}.get(kind, 500)
    for channel in PROTOCOL.channels:
        electrode = FaultyElectrode(ElectrodeFault(kind, channel), subject, PROTOCOL.channels, seed)
        for step in range(0, len(qd), steps):
            rows = slice(step * samples, (step + steps) * samples)
            electrode.spoil(emg[rows], bout.emg[rows], rows.start, qd[step], bout.truth["activation"][step])
    return emg


class _Scorer:
    """Accuracy in percent, trained on the first, third and fifth repetitions and tested on the others."""

    def __init__(self, cues: list[str], clean: Array) -> None:
        self._labels = np.repeat(cues, len(clean) // len(cues)).reshape(len(cues), -1)
        self._train = np.arange(len(cues)) // len(PROTOCOL.movements_deg) % 2 == 0
        self._trained_clean, self._known = self._fit(clean), dict[tuple[int, bool], float]()

    def _fit(self, features: Array) -> Any:
        # Neighbouring windows share three quarters of their samples, so every other one is enough.
        chosen = features.reshape(*self._labels.shape, -1)[self._train, ::2]
        return fit_movements(np.concatenate(chosen), self._labels[self._train, ::2].ravel())

    def __call__(self, features: Array, retrain: bool) -> float:
        # Faults that are always detected give the same features.
        key = hash(features.tobytes()), retrain
        if key not in self._known:
            model, wanted = self._fit(features) if retrain else self._trained_clean, self._labels[~self._train]
            guessed = model.predict(np.concatenate(features.reshape(*self._labels.shape, -1)[~self._train]))
            self._known[key] = 100 * float(np.mean(vote(guessed.reshape(wanted.shape)) == wanted[:, 2:]))
        return self._known[key]


def classify_with_faults(subject: Subject, seed: int) -> dict[str, Array]:
    """Percentages: "clean", "false alarms", "flagged" by kind, and "accuracy" by kind and setting."""
    cues, count = _cues(REPETITIONS, seed), len(PROTOCOL.channels)
    bout = PROTOCOL.record(subject, cues, seed)
    rate, mains_hz = bout.device.emg_rate, bout.device.mains_hz
    taught = PROTOCOL.record(subject, _cues(CALIBRATION_REPETITIONS, seed + 1), CALIBRATION_SEED).emg
    detector = Detector([taught], rate, mains_hz)
    first = np.ceil((PROTOCOL.starts_s(len(cues)) + SETTLING_S) * rate / detector.hop).astype(int)
    each = int(((PROTOCOL.hold_s - SETTLING_S) * rate - detector.length) / detector.hop)
    scored = (first[:, None] + np.arange(each)).ravel()

    def filtered(emg: Array) -> Array:
        return emg_filter(rate, count, mains_hz).push(emg)

    def features(clean: Array) -> Array:
        return movement_features(cut(clean, detector.length, detector.hop)[scored], rate)

    def flagged(emg: Array) -> Flags:
        return detector.flag(cut(emg, detector.length, detector.hop))

    band_passed, rebuilt = filtered(bout.emg), []
    for model in MODELS:
        rebuilder = Rebuilder([filtered(taught)], rate, model)
        rebuilt.append(features(rebuilder.run(band_passed, rebuilder.mixing(np.zeros(count, bool)))))
    clean = features(band_passed)
    score, accuracy, detected = _Scorer(cues, clean), [], []
    for kind in FAULT_KINDS:
        emg = _spoiled(bout, subject, kind, seed)
        flags, faulty = flagged(emg), features(filtered(emg))
        replaced = published_rule(flags)[scored, :, None]
        detected.append(100 * flags.mean())
        for channel, bad in enumerate(np.eye(count, dtype=bool)[:, :, None]):
            repaired = [np.where(bad, np.where(replaced, virtual, faulty), clean) for virtual in rebuilt]
            row = [score(np.where(bad, faulty, clean), False), score(np.delete(clean, channel, axis=1), True)]
            accuracy.append(row + [score(one, retrain) for retrain in (False, True) for one in repaired])
    return {
        "clean": np.array(score(clean, False)),
        "false alarms": np.array(100 * flagged(bout.emg).mean()),
        "flagged": np.array(detected),
        "accuracy": np.reshape(accuracy, (len(FAULT_KINDS), count, -1)).mean(axis=1),
    }
