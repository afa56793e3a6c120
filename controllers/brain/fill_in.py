"""The network of Kiguchi and Hayashi, which stands in for the joints that have no EMG."""

import math
import warnings
from dataclasses import dataclass

import numpy as np
from sklearn.decomposition import PCA
from sklearn.exceptions import ConvergenceWarning
from sklearn.neural_network import MLPRegressor
from sklearn.preprocessing import StandardScaler

from ...core.arrays import Array

HIDDEN_UNITS = 100
# Assumed: about a hand's length. It turns rad/s into m/s, so that the six components can be compared.
AS_SPEED = np.repeat([1.0, 0.2], 3)
# Tuned on subjects 0-2. What the torques say of the other joints does not carry over to a new kind of motion, so
# beside EEG they enter small. The penalty, in m^2, is on the speed of the joints that are filled in.
WEIGHT_DECAY, UPDATES, LEARNING_RATE, BATCH = 1.5, 450, 3e-3, 256
TORQUE_BESIDE_EEG, SPEED_PENALTY = 0.1, 0.05


@dataclass(frozen=True)
class Sensed:
    """A row for each step."""

    eeg: Array
    torque: Array
    """Of the joints that have EMG."""
    velocity: Array
    """What those joints give the hand, as read from EMG."""
    jacobian: Array
    """Steps x 6 x the other joints."""

    def moved_by(self, speeds: Array) -> Array:
        """The hand velocity that the other joints add at these speeds."""
        return np.asarray(np.einsum("saj,sj->sa", self.jacobian, speeds))


class Network:
    """From EEG features and torques, either of which may have no columns, to a hand velocity."""

    def __init__(self, eeg: Array, torque: Array, velocity: Array) -> None:
        # Neighbouring electrodes are so alike that descent would never reach their small differences.
        self._whiten = PCA(whiten=True).fit(eeg) if eeg.size else None
        self._scale = StandardScaler().fit(torque) if torque.size else None
        self._unit = (np.std(velocity * AS_SPEED) or 1.0) / AS_SPEED
        self._net = MLPRegressor(
            hidden_layer_sizes=(HIDDEN_UNITS,),
            activation="logistic",
            alpha=WEIGHT_DECAY,
            batch_size=min(BATCH, len(velocity)),
            learning_rate_init=LEARNING_RATE,
            max_iter=math.ceil(UPDATES / math.ceil(len(velocity) / BATCH)),
            random_state=0,
        )
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", ConvergenceWarning)
            self._net.fit(self._inputs(eeg, torque), velocity / self._unit)

    def predict(self, eeg: Array, torque: Array) -> Array:
        return np.asarray(self._net.predict(self._inputs(eeg, torque)) * self._unit)

    def _inputs(self, eeg: Array, torque: Array) -> Array:
        parts = [self._whiten.transform(eeg)] if self._whiten else []
        if self._scale:
            parts.append(self._scale.transform(torque) * (TORQUE_BESIDE_EEG if parts else 1.0))
        return np.hstack(parts)


def fill_in(sensed: Sensed, guess: Array) -> Array:
    """The part of a guessed hand velocity that the joints without EMG can give with little motion."""
    reach = sensed.jacobian * AS_SPEED[:, None]
    back = reach.swapaxes(1, 2)
    speeds = np.linalg.solve(
        back @ reach + SPEED_PENALTY * np.eye(reach.shape[2]), back @ (guess * AS_SPEED)[..., None]
    )
    return sensed.moved_by(speeds[..., 0])
