import numpy as np
import pytest
from exolimb.controllers.rules import FuzzyAngle
from exolimb.controllers.rules.mamdani import PRINTED, centre_of_area, fit_rules, strengths
from exolimb.core import InputError
from hypothesis import given, settings
from hypothesis import strategies as st

RATE = 1000
ANGLE = 1.2 - 1.2 * np.cos(np.arange(6 * RATE) / RATE * 2)
EMG = 1e-4 * (0.1 + ANGLE[:, None]) * np.random.default_rng(0).normal(size=(len(ANGLE), 1))


@settings(max_examples=30, deadline=None, derandomize=True)
@given(st.floats(-0.5, 1.5), st.floats(-0.5, 1.5), st.lists(st.integers(0, 4), min_size=9, max_size=9))
def test_the_closed_form_is_the_centre_of_area_on_a_grid(first, second, bands):
    rules, grid = np.reshape(bands, (3, 3)), np.linspace(0, 170, 17001)
    joined = np.zeros(len(grid))
    for (row, column), band in np.ndenumerate(rules):
        strength = min(np.interp(x, [0, 0.5, 1], np.eye(3)[k]) for x, k in ((first, row), (second, column)))
        joined = np.maximum(joined, np.minimum(strength, np.interp(grid, 34 * band + np.r_[0, 17, 34], [0, 1, 0])))
    found = centre_of_area(strengths(np.array([[first, second]])), rules)
    assert np.degrees(found[0]) == pytest.approx(np.average(grid, weights=joined), abs=0.05)


def test_fitting_recovers_the_rules_behind_the_data():
    fired = strengths(np.random.default_rng(1).uniform(size=(300, 2)))
    np.testing.assert_array_equal(fit_rules(fired, centre_of_area(fired, PRINTED)), PRINTED)


def test_without_an_angle_the_rules_are_the_printed_ones():
    estimator = FuzzyAngle(RATE)
    estimator.fit(EMG)
    assert estimator.rules == [
        ["very low", "medium", "high"],
        ["low", "high", "very low"],
        ["very low", "medium", "high"],
    ]


def test_a_stream_matches_a_recording_and_a_new_maximum_cancels_a_new_gain():
    estimator = FuzzyAngle(RATE)
    estimator.set_maximum(3 * EMG)
    estimator.fit(EMG, ANGLE)
    whole = estimator.estimate(EMG)
    streamed = [estimator.push(block) for block in EMG.reshape(-1, 100, 1)]
    np.testing.assert_allclose(streamed, whole[99::100])
    assert np.abs(estimator.estimate(EMG / 2) - whole).max() > 0.3
    estimator.set_maximum(1.5 * EMG)
    np.testing.assert_allclose(estimator.estimate(EMG / 2), whole)


@pytest.mark.parametrize(
    ("use", "message"),
    [
        (lambda one: one.push(EMG[:10]), "Call fit"),
        (lambda one: one.fit(EMG[:500]), "needs 2 s of EMG"),
        (lambda one: one.fit(0 * EMG), "flat"),
        (lambda one: one.fit(EMG * np.nan), "NaN"),
        (lambda one: one.fit(EMG[:, 0]), "shape"),
        (lambda one: one.fit(EMG, np.degrees(ANGLE)), "in radians"),
        (lambda one: one.set_maximum(0 * EMG), "flat"),
        (lambda one: (one.fit(EMG), one.set_maximum(EMG)), "before fit"),
    ],
)
def test_bad_input_is_explained(use, message):
    with pytest.raises(InputError, match=message):
        use(FuzzyAngle(RATE))
