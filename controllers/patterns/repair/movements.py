"""The movement classifier that the virtual sensor was published with (de Moura and Balbinot 2018)."""

from typing import Any

import numpy as np
from numpy.typing import NDArray
from sklearn.pipeline import make_pipeline
from sklearn.preprocessing import StandardScaler

from ....core.arrays import Array
from ....signals.definitions import FEATURES, Window
from ..classifiers import Labels, one_versus_rest_svm
from ..windows import describe_all

NAMES = ("MAV", "RMS", "PWR", "WL", "MFL")


def movement_features(windows: Array, rate: float) -> Array:
    """From band-passed windows x samples x channels to windows x channels x 5."""

    def describe(samples: Array) -> Array:
        window = Window(np.abs(samples), rate, 0)
        return np.column_stack([FEATURES[name](window) for name in NAMES])

    return describe_all(describe, windows)


def fit_movements(features: Array, labels: Labels) -> Any:
    return make_pipeline(StandardScaler(), one_versus_rest_svm()).fit(features.reshape(len(features), -1), labels)


def vote(labels: NDArray[Any]) -> NDArray[Any]:
    """The majority of each three in a row along the last axis, or the newest if all differ."""
    return np.where(labels[..., :-2] == labels[..., 1:-1], labels[..., 1:-1], labels[..., 2:])
