"""Our judge: a calibrated probability that a push was wrong, from EMG, EEG or both."""

from collections.abc import Sequence
from typing import Self

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy.special import expit
from sklearn.discriminant_analysis import LinearDiscriminantAnalysis
from sklearn.linear_model import LogisticRegression
from sklearn.model_selection import StratifiedKFold

from ...core.arrays import Array
from ...core.errors import InputError, check_choice
from ...core.files import FilePath
from ...core.stored import Stored, read_stored, write_stored
from .epochs import Epoch
from .features import emg_features, potential, slow_shapes, spatial_filter, usable, usual_levels
from .labels import FEWEST_OF_EACH, checked_labels

FORMAT, VERSION = "exolimb-judge", 2
SIGNALS = ("emg", "eeg")


class _Evidence(Stored):
    """The log odds of an error from one signal: a linear function of its flattened features."""

    channels: tuple[str, ...]
    weights: tuple[float, ...]
    offset: float
    usual: tuple[float, ...] = ()
    """For EMG, from version 2 on."""


class _Fitted(Stored):
    evidence: dict[str, _Evidence]


def _discriminant(rows: Array, wrong: NDArray[np.bool_]) -> tuple[Array, float]:
    lda = LinearDiscriminantAnalysis(solver="lsqr", shrinkage="auto", priors=[0.5, 0.5]).fit(rows, wrong)
    return lda.coef_[0], float(lda.intercept_[0])


def _calibrated(rows: Array, wrong: NDArray[np.bool_]) -> tuple[Array, float]:
    """A discriminant, scaled by how well it did on trials that it had not seen."""
    unseen = np.zeros(len(rows))
    for seen, held in StratifiedKFold(FEWEST_OF_EACH).split(unseen, wrong):
        weights, offset = _discriminant(rows[seen], wrong[seen])
        unseen[held] = rows[held] @ weights + offset
    platt = LogisticRegression(fit_intercept=False, class_weight="balanced").fit(unseen[:, None], wrong)
    trust, (weights, offset) = max(0.0, float(platt.coef_[0, 0])), _discriminant(rows, wrong)
    return trust * weights, trust * offset


def _learn(signal: str, channels: tuple[str, ...], epochs: Sequence[Epoch], wrong: NDArray[np.bool_]) -> _Evidence:
    usual = usual_levels(epochs, channels) if signal == "emg" else ()
    rows = np.array([_features(signal, epoch, channels, usual) for epoch in epochs])
    if signal == "emg":
        weights, offset = _calibrated(rows, wrong)
    else:
        mix, shapes = spatial_filter(rows, channels), slow_shapes(rows.shape[1])
        by_shape, offset = _calibrated(rows @ mix @ shapes, wrong)
        weights = np.outer(shapes @ by_shape, mix).ravel()
    return _Evidence(channels=channels, weights=weights.tolist(), offset=offset, usual=usual)


def _usable(signal: str, epoch: Epoch, channels: Sequence[str]) -> bool:
    return usable(getattr(epoch, signal), getattr(epoch, f"{signal}_channels"), channels)


def _features(signal: str, epoch: Epoch, channels: Sequence[str], usual: Sequence[float]) -> Array:
    return emg_features(epoch, channels, usual) if signal == "emg" else potential(epoch, channels)


class Judge:
    """Each signal gives its own log odds, and they add. One that is absent, flat or NaN in an epoch is left out.

    The probability assumes that right and wrong pushes are equally common.
    """

    def __init__(self, signals: Sequence[str] = SIGNALS) -> None:
        self._signals = [
            check_choice("signal", name, SIGNALS) for name in ([signals] if isinstance(signals, str) else signals)
        ]
        self._fitted: _Fitted | None = None

    def fit(self, epochs: Sequence[Epoch], wrong: ArrayLike) -> Self:
        labels, evidence = checked_labels(epochs, wrong), {}
        for signal in self._signals:
            channels = getattr(epochs[0], f"{signal}_channels")
            kept = [index for index, epoch in enumerate(epochs) if _usable(signal, epoch, channels)]
            if min(labels[kept].sum(), (~labels[kept]).sum()) >= FEWEST_OF_EACH:
                evidence[signal] = _learn(signal, channels, [epochs[index] for index in kept], labels[kept])
        if not evidence:
            raise InputError(
                f"The epochs hold no usable {' or '.join(self._signals).upper()}: it is absent, flat or NaN."
            )
        self._fitted = _Fitted(evidence=evidence)
        return self

    def error_probability(self, epoch: Epoch) -> float:
        """0.5 if no signal is usable."""
        log_odds = 0.0
        for signal, evidence in self._checked().evidence.items():
            if _usable(signal, epoch, evidence.channels):
                rows = _features(signal, epoch, evidence.channels, evidence.usual)
                if rows.size != len(evidence.weights):
                    raise InputError("The epoch is too short for this judge; cut epochs with an EpochRecorder.")
                log_odds += float(rows.ravel() @ evidence.weights) + evidence.offset
        return float(expit(log_odds))

    def predict(self, epochs: Sequence[Epoch]) -> NDArray[np.bool_]:
        return np.array([self.error_probability(epoch) > 0.5 for epoch in epochs])

    def save(self, path: FilePath) -> None:
        write_stored(self._checked(), path, FORMAT, VERSION)

    @classmethod
    def load(cls, path: FilePath) -> Self:
        fitted = read_stored(_Fitted, path, FORMAT, VERSION)
        judge = cls(list(fitted.evidence))
        judge._fitted = fitted
        return judge

    def _checked(self) -> _Fitted:
        if self._fitted is None:
            raise InputError("The judge has not been fitted. Call fit(epochs, wrong) first.")
        return self._fitted
