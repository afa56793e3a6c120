"""What all three streams promise."""

import numpy as np
import pytest
from exolimb.core.errors import InputError
from exolimb.signals import FeatureStream, MovingRms, emg_filter, extract_features
from exolimb.signals.definitions import FEATURES
from hypothesis import given, settings
from hypothesis import strategies as st

DATA = np.random.default_rng(1).normal(0, 1e-4, (200, 3))
CUTS = st.lists(st.integers(0, len(DATA)), max_size=12).map(sorted)
quick = settings(max_examples=40, deadline=None, derandomize=True, database=None)
STREAMS = [
    lambda: emg_filter(1000, 3),
    lambda: MovingRms(20, 3),
    lambda: FeatureStream(["RMS"], 1000, 3, 20, 5),
]


@quick
@given(CUTS)
def test_filter_ignores_block_size(cuts):
    stream = emg_filter(1000, 3, 50)
    pieces = [stream.push(block) for block in np.split(DATA, cuts)]
    assert np.array_equal(np.vstack(pieces), emg_filter(1000, 3, 50).push(DATA))


@quick
@given(CUTS, st.integers(1, 250))
def test_rms_follows_its_definition_and_ignores_block_size(cuts, window):
    stream = MovingRms(window, 3)
    for end, block in zip([*cuts, len(DATA)], np.split(DATA, cuts), strict=True):
        rms = stream.push(block)
        expected = np.sqrt(np.mean(DATA[:end][-window:] ** 2, axis=0)) if end else np.zeros(3)
        np.testing.assert_allclose(rms, expected, rtol=1e-12)
        assert np.array_equal(rms, MovingRms(window, 3).push(DATA[:end]))


def test_rms_keeps_no_trace_of_a_huge_past():
    stream = MovingRms(100, 1)
    stream.push(np.random.default_rng(2).normal(0, 1e9, (1_000_037, 1)))
    assert stream.push(np.full((100, 1), 1e-6))[0] == pytest.approx(1e-6, rel=1e-13)
    assert stream.push(np.zeros((100, 1)))[0] == 0


@quick
@given(CUTS, st.integers(2, 70), st.integers(8, 90))
def test_features_ignore_block_size(cuts, window, step):
    stream = FeatureStream(FEATURES, 1000, 3, window, step)
    pieces = [stream.push(block) for block in np.split(DATA, cuts)]
    whole = extract_features(DATA, FEATURES, 1000, window, step)
    for name in FEATURES:
        assert np.array_equal(np.vstack([piece[name] for piece in pieces]), whole[name])
    windows = np.lib.stride_tricks.sliding_window_view(DATA, window, axis=0)[::step]
    np.testing.assert_allclose(whole["IAV"], np.abs(windows).sum(axis=2))


@pytest.mark.parametrize("build", STREAMS)
@pytest.mark.parametrize(
    ("block", "cause"),
    [
        (np.zeros(3), "shape"),
        (np.zeros((3, 4)), "shape"),
        ([["a", "b", "c"]], "numbers"),
        ([[1, 2, 3], [0, np.nan, 0]], "NaN"),
        ([[np.inf, 0, 0]], "infinite"),
    ],
)
def test_a_bad_block_is_refused_and_forgotten(build, block, cause):
    disturbed, clean = build(), build()
    for half in np.split(DATA, 2):
        with pytest.raises(InputError, match=cause):
            disturbed.push(block)
        np.testing.assert_equal(disturbed.push(half), clean.push(half))
