"""The four classifiers of Sun et al. (2018), each made for a number of features."""

import warnings
from collections.abc import Callable
from typing import Any, TypeAlias

from numpy.typing import NDArray
from sklearn.ensemble import RandomForestClassifier
from sklearn.exceptions import ConvergenceWarning
from sklearn.multiclass import OneVsRestClassifier
from sklearn.neighbors import KNeighborsClassifier
from sklearn.neural_network import MLPClassifier
from sklearn.pipeline import make_pipeline
from sklearn.preprocessing import StandardScaler
from sklearn.svm import SVC

from ...core.arrays import Array

Labels: TypeAlias = NDArray[Any]
# Published.
NEIGHBOURS, TREES, HIDDEN_PER_FEATURE = 6, 30, 2
# Assumed.
SVM_PENALTY, NETWORK_DECAY, NETWORK_ROUNDS = 10.0, 0.1, 60


def one_versus_rest_svm() -> Any:
    return OneVsRestClassifier(SVC(C=SVM_PENALTY))


CLASSIFIERS: dict[str, Callable[[int], Any]] = {
    "knn": lambda _: KNeighborsClassifier(NEIGHBOURS),
    "ann": lambda count: MLPClassifier(
        HIDDEN_PER_FEATURE * count,
        "logistic",
        solver="lbfgs",
        alpha=NETWORK_DECAY,
        max_iter=NETWORK_ROUNDS,
        random_state=0,
    ),
    "rf": lambda _: RandomForestClassifier(TREES, max_features="log2", random_state=0),
    "svm": lambda _: one_versus_rest_svm(),
}


def fit_classifier(name: str, features: Array, labels: Labels) -> Any:
    """`features` is windows x features."""
    with warnings.catch_warnings():
        # The network is stopped early on purpose.
        warnings.simplefilter("ignore", ConvergenceWarning)
        return make_pipeline(StandardScaler(), CLASSIFIERS[name](features.shape[1])).fit(features, labels)
