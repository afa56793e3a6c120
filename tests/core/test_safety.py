import numpy as np
import pytest
from exolimb.core import InputError, Limits
from exolimb.core.safety import SafetyLimiter, tighten
from hypothesis import example, given, settings
from hypothesis import strategies as st

LIMITS = Limits(torque=[10.0], torque_rate=[100.0], speed=[4.0], lower=[-1.0], upper=[1.0])


def limiter(holding=0.0):
    made = SafetyLimiter(LIMITS, ("elbow_flexion",), 0.01)
    made.reset(np.array([holding]))
    return made


def apply(made, torque, q=0.0, qd=0.0):
    return made.apply([torque], np.array([q]), np.array([qd]))[0][0]


@settings(max_examples=100, deadline=None, derandomize=True)
@given(st.lists(st.tuples(st.floats(-1e9, 1e9), st.floats(-2, 2), st.floats(-20, 20)), max_size=40))
@example([(0.0, 2.0, -4.0)])
@example([(0.0, -2.0, 6.0)])
def test_no_history_gets_past_the_limits(history):
    made, last = limiter(), 0.0
    for wanted, q, qd in history:
        torque = apply(made, wanted, q, qd)
        assert abs(torque) <= 10
        assert min(last, 0) - 1 - 1e-9 <= torque <= max(last, 0) + 1 + 1e-9
        if qd >= 4 or (q >= 1 and qd >= 0):
            assert torque <= 0
        if qd <= -4 or (q <= -1 and qd <= 0):
            assert torque >= 0
        last = torque


def test_torque_ramps_at_the_rate_limit_both_ways():
    made = limiter()
    assert [apply(made, 50) for _ in range(12)] == pytest.approx([*range(1, 11), 10, 10])
    assert apply(made, -50) == pytest.approx(9)


def test_a_gentle_action_passes_untouched():
    torque, limited = limiter(3.0).apply([3.5], np.zeros(1), np.zeros(1))
    assert torque.tolist() == [3.5]
    assert not limited


@pytest.mark.parametrize("action", [[np.nan], [np.inf], [1, 2], 1.0, "fast", None, [[1.0]]])
def test_a_bad_action_is_refused_and_changes_nothing(action):
    made = limiter(3.0)
    with pytest.raises(InputError, match="action"):
        made.apply(action, np.zeros(1), np.zeros(1))
    assert apply(made, 50) == pytest.approx(4)


def test_users_limits_only_tighten():
    asked = tighten(LIMITS, Limits([99.0], [50.0], [9.0], [-3.0], [0.5]))
    assert [value[0] for value in vars(asked).values()] == [10, 50, 4, -1, 0.5]
    with pytest.raises(InputError, match="above zero"):
        Limits([0.0], [1.0], [1.0], [0.0], [1.0])
