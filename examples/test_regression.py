"""Guards a controller in CI. Run it with pytest, and commit baseline.json beside it.

To record the baseline from a version that you trust:

    exolimb regress --controller tracker --baseline examples/baseline.json --subjects 2 --update

Two subjects keep this example quick. Leave out --subjects for the usual six.
"""

from pathlib import Path

from exolimb.experiments import assert_no_regression


def test_fatigue_compensation_has_not_regressed():
    # Your own class, or "my_file.py:MyController", goes in place of "tracker".
    assert_no_regression("tracker", Path(__file__).with_name("baseline.json"))
