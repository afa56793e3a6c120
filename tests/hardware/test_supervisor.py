"""The guard's rules, on a made-up clock and drives that only take notes."""

from pathlib import Path

import numpy as np
import pytest
from exolimb.core import DeviceError
from exolimb.hardware import Feedback
from exolimb.hardware.guard.joints import Joints
from exolimb.hardware.guard.supervisor import Supervisor
from exolimb.hardware.rigfile.reading import read_rig
from hypothesis import given, settings
from hypothesis import strategies as st

RIG, DEVICE = read_rig(Path(__file__).parent / "samples" / "rig-v1.toml")
# The shaft turns backward and twice as far as the joint, from 10 deg: so the elbow is at 90 deg.
LEVEL = np.radians(-160)
WEIGHT_NM = DEVICE.kinematics.gravity_torque([np.pi / 2])[0]


class Bench:
    def __init__(self):
        self.time, self.angle, self.on, self.sent, self._owed = 0.0, LEVEL, False, [], 0
        self.guard = Supervisor(Joints(self, RIG, DEVICE, lambda: self.time), RIG, DEVICE, lambda: self.time)
        self.guard.home()

    def enable(self):
        self.on = True

    def zero(self):
        self._owed += 1

    def disable(self):
        self.on, self._owed = False, self._owed + 1

    def send(self, torque, damping):
        self.sent.append((-2 * torque[0], 4 * damping[0]))
        self._owed += 1

    def receive(self, timeout_s):
        owed, self._owed = self._owed, 0
        return [Feedback(0, self.angle, 0.0)] * owed

    def run(self, seconds, torque=None):
        for _ in range(round(seconds / DEVICE.dt)):
            self.time += DEVICE.dt
            self.guard.tick() if torque is None else self.guard.drive(np.array([torque]))
        return self.sent[-1] if self.sent else None


@pytest.fixture
def bench():
    armed = Bench()
    armed.guard.arm()
    return armed


def test_nothing_is_sent_before_arming():
    bench = Bench()
    assert (bench.run(0.1, 5.0), bench.run(0.1), bench.on) == (None, None, False)


def test_torque_ramps_in_and_out_without_a_jump(bench):
    assert bench.run(1.1) == pytest.approx((WEIGHT_NM, 4))
    assert bench.run(1.1, 10.0) == pytest.approx((10, 0))
    bench.guard.pause()
    assert bench.run(1.1) == pytest.approx((WEIGHT_NM, 4))
    bench.guard.release()
    assert bench.run(2.1) == pytest.approx((0, 4))
    assert bench.sent[0][0] == 0
    assert np.abs(np.diff(bench.sent, axis=0)).max() < 0.07


def test_a_stall_trips_at_its_limit_and_only_while_running(bench):
    bench.run(5)
    bench.run(1.1, 10.0)
    assert bench.run(0.096) == pytest.approx((10, 0))
    assert bench.run(0.008) == pytest.approx((WEIGHT_NM, 4))
    assert bench.run(1, 10.0) == pytest.approx((WEIGHT_NM, 4))
    assert "stalled" in bench.guard.status.cause


@pytest.mark.parametrize(("angle", "cause"), [(np.nan, "reports NaN"), (np.radians(-300), "outside its range")])
def test_a_doubtful_posture_fades_the_support_and_prevents_arming(bench, angle, cause):
    bench.run(1.1)
    bench.angle = angle
    assert bench.run(0.016)[0] > 0.3 * WEIGHT_NM
    assert bench.run(2.1) == pytest.approx((0, 4))
    assert cause in bench.guard.status.cause
    with pytest.raises(DeviceError, match=cause):
        bench.guard.arm()
    with pytest.raises(DeviceError, match="motors are on"):
        bench.guard.home()


@settings(derandomize=True, database=None, deadline=None, max_examples=40)
@given(st.lists(st.one_of(st.floats(), st.sampled_from(["pause", "read", "trip"])), max_size=20))
def test_no_sequence_passes_the_torque_limit_or_undoes_a_trip(events):
    bench = Bench()
    bench.guard.arm()
    for event in events:
        before = bench.guard.status.cause
        if isinstance(event, float):
            bench.run(0.2, event)
        else:
            getattr(bench.guard, event)(*["test"] * (event == "trip"))
        torque, damping = bench.sent[-1]
        assert abs(torque) <= 12
        if before or event == "trip":
            assert (bench.guard.status.cause, damping) == (before or "test", 4)
            assert 0 <= torque <= WEIGHT_NM + 1e-9
