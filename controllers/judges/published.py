"""The three judges of Lalitharatne (2014). Each says whether a push was wrong."""

from collections.abc import Sequence
from itertools import combinations, product
from typing import Self

import numpy as np
from numpy.typing import ArrayLike, NDArray
from sklearn import config_context
from sklearn.pipeline import make_pipeline
from sklearn.preprocessing import StandardScaler
from sklearn.svm import SVC

from ...core.arrays import Array
from ...core.errors import InputError
from .epochs import Epoch
from .labels import checked_labels

EMG_WINDOWS_S = ((0.2, 0.4), (0.4, 0.6), (0.6, 0.8))
EEG_WINDOWS_S = ((0.2, 0.4), (0.4, 0.6))
SEARCHED_WINDOWS_S = tuple(combinations(np.arange(11) / 10, 2))
# Not published: the values of C that are tried, the voters' kernel (radial here), and which neighbour of Cz.
SEARCHED_C = (0.01, 0.1, 1.0)
BESIDE_CZ = ("FCCz", "CPz", "Cz")


def midline_eeg(epoch: Epoch) -> Array:
    """FCz and the neighbour of Cz, against the common average."""
    beside = next((name for name in BESIDE_CZ if name in epoch.eeg_channels), None)
    if beside is None or "FCz" not in epoch.eeg_channels:
        raise InputError(f"The published judges need FCz and one of {', '.join(BESIDE_CZ)}.")
    columns = [epoch.eeg_channels.index(name) for name in ("FCz", beside)]
    return np.asarray(epoch.slow_eeg[:, columns] - epoch.slow_eeg.mean(axis=1, keepdims=True))


class VotingJudge:
    """Three SVMs on EMG vote; `with_eeg` adds two on EEG."""

    def __init__(self, with_eeg: bool = False) -> None:
        self._with_eeg = with_eeg

    def _inputs(self, epochs: Sequence[Epoch]) -> list[Array]:
        inputs = [[e.emg_rms[e.span(*window)].ravel() for e in epochs] for window in EMG_WINDOWS_S]
        if self._with_eeg:
            inputs += [[midline_eeg(e)[e.span(*window)].ravel() for e in epochs] for window in EEG_WINDOWS_S]
        return [1e6 * np.array(rows) for rows in inputs]

    def fit(self, epochs: Sequence[Epoch], wrong: ArrayLike) -> Self:
        labels = checked_labels(epochs, wrong)
        self._voters = [make_pipeline(StandardScaler(), SVC()).fit(rows, labels) for rows in self._inputs(epochs)]
        return self

    def predict(self, epochs: Sequence[Epoch]) -> NDArray[np.bool_]:
        votes = [voter.predict(rows) for voter, rows in zip(self._voters, self._inputs(epochs), strict=True)]
        return np.asarray(np.mean(votes, axis=0) > 0.5)


class EegJudge:
    """One linear SVM, whose window and C are chosen by leaving out each session in turn. Epochs must last 1 s."""

    def fit(self, epochs: Sequence[Epoch], wrong: ArrayLike, sessions: ArrayLike) -> Self:
        labels, groups = checked_labels(epochs, wrong), np.asarray(sessions)
        waves = np.array([midline_eeg(epoch) for epoch in epochs])
        if waves.shape[1] < epochs[0].span(0, 1.0).stop or len(set(groups)) < 2:
            raise InputError("The EEG judge needs epochs that last 1 s after the push, from two or more sessions.")
        self._scale = waves.std()

        def hits(choice: tuple[tuple[float, float], float]) -> int:
            rows, found = waves[:, epochs[0].span(*choice[0])].reshape(len(waves), -1) / self._scale, 0
            similarity = rows @ rows.T
            for held in (groups == group for group in set(groups)):
                svm = SVC(kernel="precomputed", C=choice[1]).fit(similarity[~held][:, ~held], labels[~held])
                score = similarity[held][:, ~held][:, svm.support_] @ svm.dual_coef_[0] + svm.intercept_
                found += np.sum((score > 0) == labels[held])
            return found

        with config_context(assume_finite=True, skip_parameter_validation=True):
            self.window_s, best_c = max(product(SEARCHED_WINDOWS_S, SEARCHED_C), key=hits)
        self._svm = SVC(kernel="linear", C=best_c).fit(self._rows(epochs), labels)
        return self

    def _rows(self, epochs: Sequence[Epoch]) -> Array:
        return np.array([midline_eeg(e)[e.span(*self.window_s)].ravel() / self._scale for e in epochs])

    def predict(self, epochs: Sequence[Epoch]) -> NDArray[np.bool_]:
        return np.asarray(self._svm.predict(self._rows(epochs)), dtype=bool)
