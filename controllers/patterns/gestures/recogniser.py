"""Tells gestures apart in a stream of EMG, with the channels and features that serve this person best."""

import copy
from collections import Counter
from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike

from ....core.arrays import Array
from ....core.errors import InputError, check_choice, check_range
from ....signals.blocks import check_count, copy_block
from ..classifiers import CLASSIFIERS, fit_classifier
from ..windows import cut
from .gesture_features import NAMES, gesture_features, gesture_filter
from .ranking import KEPT, add_channels, rank_features, subset

REST, OVERLAP, LEAST_EXAMPLES, LOWEST_RATE_HZ = "rest", 0.2, 4, 500.0


class GestureRecogniser:
    """Learns from `contractions`, each raw samples x channels, and their `labels`, one of which is "rest".

    `names` are those of the columns. It keeps the best `keep_channels` of them, and the best `keep_features` of 42: by
    default as many as were published for the ranking, "fd", "ec" or "rfe". `classifier` is "rf", "svm", "knn" or "ann".
    """

    def __init__(
        self,
        contractions: Sequence[ArrayLike],
        labels: Sequence[str],
        names: Sequence[str],
        rate: float,
        mains_hz: float = 50.0,
        *,
        ranking: str = "fd",
        classifier: str = "rf",
        keep_channels: int = 2,
        keep_features: int | None = None,
        window_s: float = 0.125,
    ) -> None:
        usual_count = KEPT[check_choice("ranking", ranking, KEPT)]
        count = usual_count if keep_features is None else check_count("keep_features", keep_features)
        check_choice("classifier", classifier, CLASSIFIERS)
        self.rate, self._mains_hz = check_range("rate", rate, LOWEST_RATE_HZ), mains_hz
        self._length = round(check_range("window_s", window_s, 0.1, 2) * rate)
        self._hop = round((1 - OVERLAP) * self._length)
        windows = self._windows(contractions, labels, len(names))
        owners = np.repeat(np.arange(len(windows)), [len(one) for one in windows])
        everything, taught = np.concatenate(windows), np.asarray(labels)[owners]
        rest_v = np.median(everything[taught == REST].std(axis=1), axis=0)
        if not rest_v.all():
            raise InputError(f"{names[int(rest_v.argmin())]} is flat at rest. Check its electrode, or leave it out.")
        described = gesture_features(everything, rate, rest_v)
        columns = add_channels(described, taught, owners, check_count("keep_channels", keep_channels))
        self._rest_v, self._kept = rest_v[columns], rank_features(ranking, described[:, columns], taught)[:count]
        self._model = fit_classifier(classifier, subset(described[:, columns], self._kept), taught)
        self.gestures = tuple(dict.fromkeys(labels))
        self.channels = tuple(names[column] for column in columns)
        self.features = tuple(NAMES[index] for index in self._kept)
        self.reset()

    def reset(self) -> None:
        self._filter = gesture_filter(self.rate, len(self.channels), self._mains_hz)
        self._waiting = np.empty((0, len(self.channels)))

    def push(self, block: ArrayLike) -> list[str]:
        """The gesture in each window that this raw block completes. Its columns are `self.channels`."""
        self._waiting = np.vstack([self._waiting, self._filter.push(block)])
        if len(self._waiting) < self._length:
            return []
        windows = cut(self._waiting, self._length, self._hop)
        self._waiting = self._waiting[len(windows) * self._hop :]
        described = gesture_features(windows, self.rate, self._rest_v)
        return [str(label) for label in self._model.predict(subset(described, self._kept))]

    def _windows(self, contractions: Sequence[ArrayLike], labels: Sequence[str], channels: int) -> list[Array]:
        counts = Counter(labels)
        if len(contractions) != len(labels):
            raise InputError(f"There are {len(contractions)} contractions, but {len(labels)} labels.")
        if REST not in counts or len(counts) < 2 or min(counts.values()) < LEAST_EXAMPLES:
            raise InputError(
                f"Give {LEAST_EXAMPLES} or more contractions of {REST!r} and of each other gesture; got {dict(counts)}."
            )
        raw = [copy_block(one, channels) for one in contractions]
        if min(map(len, raw)) < self._length:
            raise InputError(f"Each contraction needs at least one window of {self._length} samples.")
        fresh = gesture_filter(self.rate, channels, self._mains_hz)
        return [cut(copy.deepcopy(fresh).push(one), self._length, self._length) for one in raw]
