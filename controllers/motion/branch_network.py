"""A small feed-forward network with a first layer for each sensor, which scikit-learn's cannot have."""

from collections.abc import Sequence

import numpy as np
from scipy.linalg import block_diag

from ...core.arrays import Array

UNITS = 6
# Assumed: Adam with its usual constants.
RATE, BATCH, MEAN_DECAY, SQUARE_DECAY, EPSILON = 1e-3, 128, 0.9, 0.999, 1e-8
# Assumed. With so few units, none should start dead.
FIRST_BIAS = 0.1


class BranchNetwork:
    """ReLU units for each group of inputs, more on all of those, and linear outputs."""

    def __init__(self, widths: Sequence[int], outputs: int, rng: np.random.Generator) -> None:
        self._rng = rng
        wiring = [
            block_diag(*(np.ones((width, UNITS)) for width in widths)),
            np.ones((UNITS * len(widths), UNITS)),
            np.ones((UNITS, outputs)),
        ]
        self._shapes = [(len(wires) + 1, wires.shape[1]) for wires in wiring]
        self._wired = np.concatenate([np.vstack([wires, np.ones(wires.shape[1])]) for wires in wiring], axis=None)
        self.parameters = np.zeros(len(self._wired))
        for layer, wires in zip(self._layers(self.parameters), wiring, strict=True):
            layer[:-1], layer[-1] = wires * rng.normal(size=wires.shape) / np.sqrt(wires.sum(axis=0)), FIRST_BIAS

    def _layers(self, flat: Array) -> list[Array]:
        """Views of each layer's weights, with its biases as the last row."""
        layers, start = [], 0
        for rows, columns in self._shapes:
            layers.append(flat[start : start + rows * columns].reshape(rows, columns))
            start += rows * columns
        return layers

    def _forward(self, layers: list[Array], inputs: Array) -> list[Array]:
        values = [inputs]
        for layer in layers:
            summed = values[-1] @ layer[:-1] + layer[-1]
            values.append(summed if layer is layers[-1] else np.maximum(summed, 0.0))
        return values

    def predict(self, inputs: Array) -> Array:
        return self._forward(self._layers(self.parameters), inputs)[-1]

    def gradient(self, inputs: Array, targets: Array) -> Array:
        """Of half the mean squared error."""
        layers, gradient = self._layers(self.parameters), np.empty(len(self.parameters))
        values = self._forward(layers, inputs)
        error = (values.pop() - targets) / len(inputs)
        for layer, slope, below in reversed(list(zip(layers, self._layers(gradient), values, strict=True))):
            slope[:-1], slope[-1] = below.T @ error, error.sum(axis=0)
            if below is not inputs:
                error = error @ layer[:-1].T * (below > 0)
        return np.asarray(gradient * self._wired)

    def train(self, inputs: Array, targets: Array, updates: int) -> None:
        mean, square = np.zeros((2, len(self.parameters)))
        for update in range(1, updates + 1):
            batch = self._rng.integers(len(inputs), size=BATCH)
            gradient = self.gradient(inputs.take(batch, 0), targets.take(batch, 0))
            mean += (1 - MEAN_DECAY) * (gradient - mean)
            square += (1 - SQUARE_DECAY) * (gradient**2 - square)
            size = np.sqrt(square / (1 - SQUARE_DECAY**update)) + EPSILON
            self.parameters -= RATE / (1 - MEAN_DECAY**update) * mean / size
