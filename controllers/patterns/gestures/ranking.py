"""Ranks channels and features as Sun et al. (2018) do. Features are windows x channels x features."""

from collections.abc import Callable, Sequence
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray
from scipy.special import entr
from sklearn.feature_selection import RFE
from sklearn.model_selection import StratifiedGroupKFold
from sklearn.preprocessing import StandardScaler, minmax_scale
from sklearn.svm import SVC

from ....core.arrays import Array
from ....signals.spectra import divide_or_zero
from ..classifiers import Labels, fit_classifier

Indices: TypeAlias = NDArray[np.intp]
# The published sizes of the subsets.
KEPT = {"ec": 31, "fd": 23, "rfe": 33}
INNER_FOLDS = 2


def entropy_merit(features: Array, labels: Labels) -> Array:
    """Minus the entropy of each feature's variances over the classes. A constant feature comes last."""
    variances = np.array([features[labels == label].var(axis=0) for label in np.unique(labels)])
    total = np.broadcast_to(variances.sum(axis=0), variances.shape)
    entropy = entr(divide_or_zero(variances, total)).sum(axis=0)
    return np.asarray(-np.where(total[0] > 0, entropy, np.log(len(variances))))


def fisher_merit(features: Array, labels: Labels) -> Array:
    """Mean squared distance between a class and the rest over that within them, averaged over the classes."""
    ratios = []
    for label in np.unique(labels):
        one, rest = features[labels == label], features[labels != label]
        within = 2 * (one.var(axis=0) + rest.var(axis=0)) + 1e-12 * features.var(axis=0)
        ratios.append(0.5 + divide_or_zero((one.mean(axis=0) - rest.mean(axis=0)) ** 2, within))
    return np.asarray(np.mean(ratios, axis=0))


def elimination_merit(features: Array, labels: Labels) -> Array:
    """How long each feature lasts while the one with the least weight in a linear SVM is dropped."""
    machine = RFE(SVC(kernel="linear", C=0.1), n_features_to_select=1)
    return np.asarray(-machine.fit(StandardScaler().fit_transform(features), labels).ranking_, float)


MERITS: dict[str, Callable[[Array, Labels], Array]] = {
    "ec": entropy_merit,
    "fd": fisher_merit,
    "rfe": elimination_merit,
}


def rank_features(ranking: str, features: Array, labels: Labels) -> Indices:
    """Best first. Each channel's merits are scaled from 0 to 1, and then summed."""
    merits = [minmax_scale(MERITS[ranking](channel, labels)) for channel in features.swapaxes(0, 1)]
    return np.argsort(-np.sum(merits, axis=0), kind="stable")


def channel_accuracies(features: Array, labels: Labels, contractions: Labels, beside: Sequence[int] = ()) -> Array:
    """Of an SVM on each channel with those `beside` it, cross-validated with a contraction's windows kept together."""
    right = np.zeros(features.shape[:2])
    for train, test in StratifiedGroupKFold(INNER_FOLDS).split(features, labels, contractions):
        for column in np.setdiff1d(np.arange(features.shape[1]), beside):
            rows = features[:, [*beside, column]].reshape(len(features), -1)
            right[test, column] = fit_classifier("svm", rows[train], labels[train]).predict(rows[test]) == labels[test]
    return np.asarray(right.mean(axis=0))


def add_channels(
    features: Array, labels: Labels, contractions: Labels, count: int, first: Sequence[int] = ()
) -> Indices:
    """Adds the channel that helps most, again and again. The two that are best alone may tell the same thing."""
    chosen = list(first)
    while len(chosen) < min(count, features.shape[1]):
        merits = channel_accuracies(features, labels, contractions, chosen)
        merits[chosen] = -1.0
        chosen.append(int(merits.argmax()))
    return np.array(chosen)


def subset(features: Array, kept: Indices) -> Array:
    """These features of every channel, as one row for each window."""
    return features[:, :, kept].reshape(len(features), -1)
