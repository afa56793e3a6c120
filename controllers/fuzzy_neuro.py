"""The fuzzy-neuro modifier: a zero-order Sugeno system whose rule weights are trained by gradient descent."""

from collections.abc import Sequence
from typing import Self

import numpy as np
from pydantic import Field, model_validator
from scipy.optimize import minimize

from ..core.arrays import Array
from ..core.jit import kernel
from ..core.stored import Stored

# An outer set is 0.98 at its own centre and 0.02 at its neighbour's; an inner one is 0.5 midway between centres.
SIGMOID_SLOPE = 2 * np.log(0.98 / 0.02)
GAUSSIAN_RATE = 4 * np.log(2.0)
# A descent has ended when its slope is this share of what pulls on the weights.
FLAT, MOST_RESTARTS = 1e-5, 20


class Modifier(Stored):
    """Each input has `sets` fuzzy sets, centred evenly from its `low` to its `high`."""

    inputs: tuple[str, ...]
    low: tuple[float, ...]
    high: tuple[float, ...]
    sets: int = Field(ge=2, le=9)
    weights: tuple[tuple[float, ...], ...]
    """Outputs x rules. The last input varies fastest along the rules."""

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        if not len(self.inputs) == len(self.low) == len(self.high) or any(np.greater_equal(self.low, self.high)):
            raise ValueError("each input needs a low and a higher high")
        if not self.weights or any(len(row) != self.rules for row in self.weights):
            raise ValueError(f"each output needs {self.rules} rule weights")
        return self

    @property
    def rules(self) -> int:
        return int(self.sets ** len(self.inputs))

    def fitness(self, values: Array) -> Array:
        """The normalised fitness of each rule, for rows of input values."""
        fitness = np.empty((len(values), self.rules))
        positions = (values - self.low) / np.subtract(self.high, self.low) * (self.sets - 1)
        _fitness_rows(np.ascontiguousarray(positions), self.sets, fitness)
        return fitness

    def with_weights(self, weights: Array) -> Self:
        return self.model_copy(update={"weights": tuple(map(tuple, weights.reshape(-1, self.rules).tolist()))})


def neutral_modifier(inputs: Sequence[str], low: Array, high: Array, sets: int, outputs: int) -> Modifier:
    weights = ((1.0,) * sets ** len(inputs),) * outputs
    return Modifier(
        inputs=tuple(inputs), low=tuple(low.tolist()), high=tuple(high.tolist()), sets=sets, weights=weights
    )


@kernel
def _membership(position: float, index: int, sets: int) -> float:
    """`position` counts in centres, so set `index` is centred on `index`."""
    if index == 0:
        return float(1.0 / (1.0 + np.exp(SIGMOID_SLOPE * (position - 0.5))))
    if index == sets - 1:
        return float(1.0 / (1.0 + np.exp(SIGMOID_SLOPE * (sets - 1.5 - position))))
    return float(np.exp(-GAUSSIAN_RATE * (position - index) ** 2))


@kernel
def _add_input(position: float, sets: int, fitness: Array, rules: int) -> int:
    """Splits each of the `rules` so far by this input's sets."""
    total = 0.0
    for index in range(sets - 1, -1, -1):
        membership = _membership(position, index, sets)
        total += membership
        for rule in range(rules):
            fitness[index * rules + rule] = fitness[rule] * membership
    for rule in range(rules * sets):
        fitness[rule] /= total
    return rules * sets


@kernel
def fuzzify(position: float, sets: int, degrees: Array) -> None:
    """One input's membership of each set, scaled to sum to 1."""
    degrees[0] = 1.0
    _add_input(position, sets, degrees, 1)


@kernel
def _fitness_rows(positions: Array, sets: int, fitness: Array) -> None:
    for row in range(len(positions)):
        fitness[row, 0], rules = 1.0, 1
        for k in range(positions.shape[1] - 1, -1, -1):
            rules = _add_input(positions[row, k], sets, fitness[row], rules)


@kernel
def _evaluate(values: Array, wiring: Array, weights: Array, fitness: Array, outputs: Array) -> None:
    for m in range(len(weights)):
        fitness[0], rules = 1.0, 1
        for k in range(wiring.shape[1] - 1, -1, -1):
            sets = int(wiring[m, k, 3])
            if sets:
                position = (values[int(wiring[m, k, 0])] - wiring[m, k, 1]) * wiring[m, k, 2]
                rules = _add_input(position, sets, fitness, rules)
        for output in range(outputs.shape[1]):
            outputs[m, output] = 0.0
        for rule in range(rules):
            for output in range(outputs.shape[1]):
                outputs[m, output] += weights[m, rule, output] * fitness[rule]


class ModifierBank:
    """Evaluates several modifiers in one call. `names` are those of the values given to `evaluate`."""

    def __init__(self, modifiers: Sequence[Modifier], names: Sequence[str]) -> None:
        rules, outputs = max(m.rules for m in modifiers), len(modifiers[0].weights)
        self._wiring = np.zeros((len(modifiers), max(len(m.inputs) for m in modifiers), 4))
        self._weights = np.zeros((len(modifiers), rules, outputs))
        for index, m in enumerate(modifiers):
            for k, (name, low, high) in enumerate(zip(m.inputs, m.low, m.high, strict=True)):
                self._wiring[index, k] = names.index(name), low, (m.sets - 1) / (high - low), m.sets
            self._weights[index, : m.rules] = np.transpose(m.weights)
        self._fitness = np.empty(rules)
        self._outputs = np.empty((len(modifiers), outputs))

    def evaluate(self, values: Array) -> Array:
        """Modifiers x outputs. The next call overwrites it."""
        _evaluate(values, self._wiring, self._weights, self._fitness, self._outputs)
        return self._outputs


def descend(gram: Array, moment: Array, stiffness: Array | float, bounds: tuple[float, float]) -> Array:
    """Minimises w'Gw/2 - m'w from w = 1, where a spring of `stiffness` holds the weights that data do not reach."""
    hessian = gram + np.diag(np.broadcast_to(stiffness, len(gram)))
    pull = moment + stiffness
    # Scaling each weight by its curvature lets the descent converge in a few hundred steps.
    scale = 1 / np.sqrt(np.diag(hessian))
    hessian, pull = hessian * np.outer(scale, scale), pull * scale

    def error_and_gradient(x: Array) -> tuple[float, Array]:
        curved = hessian @ x
        return float(0.5 * x @ curved - pull @ x), curved - pull

    limits = np.outer(1 / scale, bounds)
    options = {"maxiter": 1000, "ftol": 1e-13, "gtol": 1e-10}
    x = 1 / scale
    # L-BFGS-B can stall far from the minimum, at a point that depends on rounding. Starting it afresh gets it going.
    for _ in range(MOST_RESTARTS):
        x = minimize(error_and_gradient, x, jac=True, method="L-BFGS-B", bounds=limits, options=options).x
        downhill = np.clip(x - error_and_gradient(x)[1], *limits.T) - x
        if np.abs(downhill).max() <= FLAT * np.abs(pull).max():
            break
    return np.asarray(x * scale)
