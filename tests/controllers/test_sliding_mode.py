from contextlib import closing

import numpy as np
import pytest
from exolimb import controllers
from exolimb.controllers.motion import SlidingMode
from exolimb.controllers.motion.exercise import Exercise
from exolimb.core import JOINTS, InputError
from exolimb.experiments.studies.motion.rigs import DT, run_on, simulator
from exolimb.models import Subject
from exolimb.models.tasks.library import TASKS, hold
from exolimb.sim.fittings.actuators import PneumaticMuscles
from exolimb.sim.fittings.bench import Loaded
from exolimb.sim.physics import Physics, pybullet
from exolimb.sim.rig import Rig, assemble
from hypothesis import given, settings
from hypothesis import strategies as st

ELBOW = "elbow_flexion"


@pytest.fixture(scope="module")
def seven():
    robot, _, device = assemble(Rig(subject=Subject(), task=TASKS["elbow-curl"]))
    return robot, device


def bench(torque_nm, **settings):
    return Loaded(simulator(Subject(), hold("bench", elbow_flexion=50), wearer="absent", **settings), torque_nm)


def test_the_law_matches_pybullets_model(seven):
    robot, device = seven
    rng, start = np.random.default_rng(0), np.radians([30, 20, 10, 70, 20, 10, -5])
    q, qd = start + rng.uniform(-0.01, 0.01, 7), rng.uniform(-0.1, 0.1, 7)
    controller = SlidingMode({}, observer_per_s=0)
    controller.reset(device)
    controller.step({"q": start, "qd": np.zeros(7)})
    with closing(Physics()) as physics:
        body, client = physics.load(robot.urdf, JOINTS).id, physics.client
        inertia = np.array(pybullet.calculateMassMatrix(body, q.tolist(), physicsClientId=client))
        bias = pybullet.calculateInverseDynamics(body, q.tolist(), qd.tolist(), [0.0] * 7, physicsClientId=client)
    surface = 10 * (q - start) + qd
    expected = inertia @ (-10 * qd - 20 * (surface + 0.02 * np.sign(surface))) + bias
    np.testing.assert_allclose(controller.step({"q": q, "qd": qd}), expected, atol=1e-5)


def test_the_observer_finds_a_torque_on_seven_joints_at_its_rate(seven):
    robot, device = seven
    push, state = np.array([2.0, -1.5, 0.5, 1.0, -0.1, 0.1, 0.05]), np.zeros((7, 2))
    state[:, 0] = np.radians([30, 20, 10, 70, 20, 10, -5])
    controller, estimates = SlidingMode({}, observer_per_s=5, lag_s=0), []
    controller.reset(device)
    with closing(Physics()) as physics:
        body = physics.load(robot.urdf, JOINTS)
        physics.set_posture(body, state[:, 0])
        for _ in range(100):
            torque = controller.step({"q": state[:, 0].copy(), "qd": state[:, 1].copy()})
            estimates.append(controller.disturbance / push)
            advance = physics.stepper(body, torque + push, state.ravel())
            for _ in range(4):
                advance()
    np.testing.assert_allclose(np.transpose(estimates), [-np.expm1(-5 * DT * np.arange(100))] * 7, atol=0.02)


def held_error(torque_nm, **options):
    controller = SlidingMode({ELBOW: (50, 50)}, **options)
    bout, _ = run_on(PneumaticMuscles(bench(lambda time_s: torque_nm)), controller, 0, 3.0)
    return bout.signals["q"][-50:].mean() - np.radians(50), bout.device.kinematics.mass_matrix([0.0])[0, 0]


def test_only_the_observer_removes_a_steady_error():
    error, inertia = held_error(1.0, observer_per_s=0)
    assert error == pytest.approx((1.0 / inertia - 20 * 0.02) / 200, rel=0.03)
    assert abs(held_error(1.0)[0]) < 0.01 * error
    assert held_error(1.0, observer_per_s=0, adaptation=100)[0] == pytest.approx(error - 5 / 200, rel=0.05)


def test_knowing_the_lag_keeps_a_slow_actuator_steady():
    def shake(lag_s):
        bout, _ = run_on(PneumaticMuscles(bench(lambda time_s: 0.0), lag_s=0.08), SlidingMode(lag_s=lag_s), 0, 5.0)
        return np.diff(bout.signals["qd"][300:, 0]).std()

    assert shake(0.08) < shake(0) / 3


def test_a_blocked_joint_gets_a_bounded_push_and_no_wind_up(seven):
    device, controller = seven[1], SlidingMode({ELBOW: (120, 120)}, approach_s=0)
    controller.reset(device)
    obs = {"q": np.radians([0, 0, 0, 30, 0, 0, 0]), "qd": np.zeros(7)}
    for _ in range(200):
        torque = controller.step(obs)
    assert (torque - device.kinematics.gravity_torque(obs["q"]))[3] == pytest.approx(0.3 * 40)
    assert controller.disturbance[3] == pytest.approx(-0.3 * 40)


def test_starting_a_hair_off_the_path_gives_no_jolt(seven):
    device, controller, q = seven[1], SlidingMode(), np.array([0, 0, 0, 1e-4, 0, 0, 0])
    controller.reset(device)
    assert np.abs(controller.step({"q": q, "qd": np.zeros(7)}) - device.kinematics.gravity_torque(q)).max() < 0.5


def test_the_default_goes_along_with_the_default_wearer():
    rig = simulator(Subject(), TASKS["elbow-curl"], joints=None, load_kg=2.0)
    bout, _ = run_on(rig, controllers.create("sliding-mode"), 0, 5.0)
    assert not bout.gave_up
    assert np.degrees(bout.truth["tracking_error"].max()) < 6
    assert np.abs(bout.truth["assist_torque"]).max() < 7


@settings(max_examples=20, deadline=None, derandomize=True)
@given(st.floats(0, 120), st.floats(0, 120), st.floats(0, 2), st.floats(0.01, 10))
def test_an_exercise_starts_at_the_joint_and_has_true_derivatives(first, second, start, time_s):
    exercise = Exercise({ELBOW: (first, second)}, 3.0, 2.345)
    exercise.begin([ELBOW], np.array([start]))
    np.testing.assert_allclose(exercise.at(0)[:2, 0], [start, 0], atol=1e-6)
    slopes = (exercise.at(time_s + 1e-6) - exercise.at(time_s - 1e-6)) / 2e-6
    np.testing.assert_allclose(slopes[:2], exercise.at(time_s)[1:], atol=1e-5)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"spans_deg": {ELBOW: (0, 150)}}, "outside the rig's range"),
        ({"spans_deg": {ELBOW: 90}}, "two angles"),
        ({"spans_deg": {"knee": (0, 1)}}, "Unknown joint"),
        ({"period_s": 0.2}, "Raise period_s"),
        ({"slope_per_s": 0.01}, "stability"),
    ],
)
def test_bad_options_are_refused(seven, options, message):
    with pytest.raises(InputError, match=message):
        SlidingMode(**options).reset(seven[1])
