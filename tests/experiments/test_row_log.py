import numpy as np
from exolimb.experiments.protocols.row_log import RowLog
from hypothesis import example, given, settings
from hypothesis import strategies as st


@settings(max_examples=30, deadline=None, derandomize=True)
@given(st.integers(1, 700), st.integers(0, 700))
@example(128, 64)
def test_the_log_equals_stacking_at_the_end(count, whole_numbers):
    rng, log = np.random.default_rng(count), RowLog()
    rows = [
        {"emg": rng.random((3, 2)).T, "eeg": np.zeros((2, 0)), "on": k % 3 == 0, "kg": k if k < whole_numbers else 0.5}
        for k in range(count)
    ]
    for row in rows:
        log.append(row)
    stacked = log.finish()
    assert list(stacked) == list(rows[0])
    for key, column in stacked.items():
        np.testing.assert_array_equal(column, np.array([row[key] for row in rows]), strict=True)
