import numpy as np
import pytest
from exolimb.controllers.fuzzy_neuro import ModifierBank, _membership, descend, neutral_modifier
from scipy.optimize import lsq_linear


def test_memberships_are_as_published():
    assert [_membership(x, 0, 3) for x in (0.0, 1.0)] == pytest.approx([0.98, 0.02])
    assert [_membership(x, 2, 3) for x in (1.0, 2.0)] == pytest.approx([0.02, 0.98])
    assert [_membership(x, 1, 3) for x in (0.5, 1.0, 1.5)] == pytest.approx([0.5, 1, 0.5])


def test_the_output_is_the_fitness_weighted_mean_of_the_rules():
    rng = np.random.default_rng(0)
    weights = rng.uniform(0, 2, (2, 25))
    modifier = neutral_modifier(["a", "b"], np.array([0.0, 10]), np.array([4.0, 18]), 5, 2).with_weights(weights)
    for a, b in [*rng.uniform([-1, 8], [5, 20], (20, 2)), (1e6, -1e6)]:
        fitness = np.outer(*([_membership(x, k, 5) for k in range(5)] for x in (a, (b - 10) / 2))).ravel()
        np.testing.assert_allclose(modifier.fitness(np.array([[a, b]]))[0], fitness / fitness.sum())
        found = ModifierBank([modifier], ["b", "unused", "a"]).evaluate(np.array([b, 0, a]))
        np.testing.assert_allclose(found[0], weights @ fitness / fitness.sum())


def test_descent_reaches_the_bounded_least_squares_answer():
    rng = np.random.default_rng(1)
    terms, target = rng.normal(size=(60, 8)), rng.normal(size=60)
    best = lsq_linear(np.vstack([terms, np.eye(8)]), np.r_[target, np.ones(8)], (0.0, 0.2)).x
    np.testing.assert_allclose(descend(terms.T @ terms, terms.T @ target, 1.0, (0.0, 0.2)), best, atol=1e-4)


def test_descent_does_not_stall_on_channels_that_are_nearly_alike():
    # From a remote elbow's calibration, on which one run of L-BFGS-B stopped a fifth of the way.
    alike = np.eye(4)
    alike[np.triu_indices(4, 1)] = 0.986273, -0.978815, -0.978189, -0.982441, -0.980073, 0.981126
    size = np.array([12.034043, 15.849882, 1.139833, 1.346875])
    gram = (alike + np.triu(alike, 1).T) * np.outer(size, size)
    moment = np.array([25.251515, 25.274988, -24.961896, -24.897192]) * size
    root = np.linalg.cholesky(gram)
    best = lsq_linear(root.T, np.linalg.solve(root, moment), (0.02, 50.0), "bvls").x
    np.testing.assert_allclose(descend(gram, moment, 0.0, (0.02, 50.0)), best, atol=1e-4)
