"""The published offline test of four gestures, with all selection inside the folds."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from sklearn.metrics import confusion_matrix

from ....controllers.patterns.classifiers import CLASSIFIERS, Labels, fit_classifier
from ....controllers.patterns.gestures.gesture_features import NAMES, gesture_features, gesture_filter
from ....controllers.patterns.gestures.ranking import KEPT, add_channels, channel_accuracies, rank_features, subset
from ....controllers.patterns.windows import cut
from ....core.arrays import Array
from ....models import Subject
from .contractions import Protocol

# The wearer has no fingers. Ulnar deviation stands in for the fist, as it also works a flexor and an extensor together.
PROTOCOL = Protocol(
    movements_deg={
        "rest": {},
        "fist": {"wrist_deviation": -26},
        "extension": {"wrist_flexion": -50},
        "flexion": {"wrist_flexion": 50},
    },
    stiffness={"wrist_flexion": 0.0, "wrist_deviation": 0.0},
    channels=("extensor_carpi_ulnaris", "extensor_carpi_radialis", "flexor_carpi_ulnaris", "flexor_carpi_radialis"),
    hold_s=1.5,
)
GESTURES = tuple(PROTOCOL.movements_deg)
BLOCKS, CUES_PER_BLOCK, ANALYSED_S, WINDOW_S, OTHER_WINDOWS_S, CHANNELS_KEPT = 5, 40, 1.0, 0.25, (0.125, 0.5), 2
FATIGUE, RESTS = 0.3, 3
SINGLE_KINDS = ("RMS", "MAV", "APWC", "SDWC")
FEATURE_SETS = (*KEPT, *SINGLE_KINDS)
COUNTS = (1, 2, 4, 8, 15, 23, 31, 42)


@dataclass(frozen=True)
class Session:
    """The analysed second of each contraction, as contractions x samples x channels. The last block is fatigued."""

    raw: Array
    filtered: Array
    labels: Labels
    blocks: Labels
    rate: float
    mains_hz: float
    rest_v: Array
    """Each channel's RMS in a bout of rest that is neither trained nor tested on."""


def record_session(subject: Subject, seed: int) -> Session:
    raw, filtered, labels, rng = [], [], [], np.random.default_rng(seed)
    for block in range(BLOCKS + 1):
        cues = rng.permutation(np.resize(GESTURES, CUES_PER_BLOCK)).tolist()
        bout = PROTOCOL.record(subject, cues, int(rng.integers(2**31)), fatigue=FATIGUE * (block == BLOCKS))
        rate, mains_hz = bout.device.emg_rate, bout.device.mains_hz
        starts = (PROTOCOL.starts_s(len(cues)) + (PROTOCOL.hold_s - ANALYSED_S) / 2) * rate
        rows = starts.round().astype(int)[:, None] + np.arange(round(ANALYSED_S * rate))
        raw.append(bout.emg[rows])
        filtered.append(gesture_filter(rate, len(PROTOCOL.channels), mains_hz).push(bout.emg)[rows])
        labels += cues
    blocks = np.arange(len(labels)) // CUES_PER_BLOCK
    resting = PROTOCOL.record(subject, ["rest"] * RESTS, seed).emg
    rest_v = gesture_filter(rate, len(PROTOCOL.channels), mains_hz).push(resting)[len(resting) // 2 :].std(axis=0)
    return Session(np.vstack(raw), np.vstack(filtered), np.array(labels), blocks, rate, mains_hz, rest_v)


class _Folds:
    """Each rested block is held out in turn. The fatigued block is never trained on."""

    def __init__(self, session: Session, window_s: float) -> None:
        length = round(window_s * session.rate)
        windows = np.concatenate([cut(one, length, length) for one in session.filtered])
        self.owners = np.arange(len(windows)) // (len(windows) // len(session.labels))
        self.labels, self.blocks = session.labels[self.owners], session.blocks[self.owners]
        self.features = gesture_features(windows, session.rate, session.rest_v)

    def training(self, fold: int) -> Labels:
        return np.asarray((self.blocks != fold) & (self.blocks < BLOCKS))

    def guesses(self, fold: int, channels: Labels, kept: Labels, classifier: str) -> tuple[Labels, Labels]:
        """For the held-out block, and for the fatigued one."""
        rows, train = subset(self.features[:, channels], kept), self.training(fold)
        guessed = fit_classifier(classifier, rows[train], self.labels[train]).predict(rows[~train])
        return guessed[self.blocks[~train] == fold], guessed[self.blocks[~train] == BLOCKS]

    def accuracy(self, fold: int, channels: Labels, kept: Labels, classifier: str) -> list[float]:
        found = zip(self.guesses(fold, channels, kept, classifier), (fold, BLOCKS), strict=True)
        return [100 * float(np.mean(guessed == self.labels[self.blocks == block])) for guessed, block in found]

    def ranked(self, fold: int, channels: Labels, ranking: str) -> Labels:
        train = self.training(fold)
        return rank_features(ranking, self.features[train][:, channels], self.labels[train])

    def fisher_forest(self, fold: int, channels: Labels) -> list[float]:
        return self.accuracy(fold, channels, self.ranked(fold, channels, "fd")[: KEPT["fd"]], "rf")


def _survey(folds: _Folds, channels: Labels, sets: list[Labels], orders: list[Labels]) -> dict[str, Array]:
    """The wider comparisons, which are made on the first fold alone to save time."""
    return {
        "by_classifier": np.array(
            [[folds.accuracy(0, channels, kept, name)[0] for name in CLASSIFIERS] for kept in sets]
        ),
        "by_count": np.array(
            [[folds.accuracy(0, channels, one[:count], "svm")[0] for count in COUNTS] for one in orders]
        ),
    }


def cross_validate(session: Session) -> dict[str, Array]:
    """Means over the folds, in percent. "forest" and "paired" (FD, RMS) are feature sets x (rested, fatigued)."""
    folds, others = _Folds(session, WINDOW_S), [_Folds(session, window_s) for window_s in OTHER_WINDOWS_S]
    singles = [np.flatnonzero([name.split("_")[0] == kind for name in NAMES]) for kind in SINGLE_KINDS]
    rms_only = singles[SINGLE_KINDS.index("RMS")]
    found: list[dict[str, Any]] = []
    for fold in range(BLOCKS):
        train = folds.training(fold)
        lesson = folds.features[train], folds.labels[train], folds.owners[train]
        alone = channel_accuracies(*lesson)
        channels = np.argsort(-alone)[:CHANNELS_KEPT]
        paired = add_channels(*lesson, CHANNELS_KEPT, [int(channels[0])])
        orders = {ranking: folds.ranked(fold, channels, ranking) for ranking in KEPT}
        sets = [*(orders[ranking][:count] for ranking, count in KEPT.items()), *singles]
        if fold == 0:
            survey = _survey(folds, channels, sets, list(orders.values()))
        guessed = folds.guesses(fold, channels, orders["fd"][: KEPT["fd"]], "rf")[0]
        shares = confusion_matrix(folds.labels[folds.blocks == fold], guessed, labels=GESTURES, normalize="true")
        found.append(
            {
                "channel": 100 * alone,
                "channel_kept": [100.0 * np.isin(np.arange(len(alone)), kept) for kept in (channels, paired)],
                "fd_place": np.argsort(orders["fd"]) + 1,
                "forest": [folds.accuracy(fold, channels, kept, "rf") for kept in sets],
                "paired": [folds.fisher_forest(fold, paired), folds.accuracy(fold, paired, rms_only, "rf")],
                "by_window": [other.fisher_forest(fold, channels)[0] for other in others],
                "confusion": 100 * shares,
            }
        )
    return survey | {key: np.mean([one[key] for one in found], axis=0) for key in found[0]}
