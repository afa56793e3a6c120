"""The actuators, the bench and the IMU, against closed forms."""

from contextlib import closing

import numpy as np
import pytest
from exolimb.controllers import PowerAssist, Transparent
from exolimb.core import InputError
from exolimb.envs import check_backend
from exolimb.experiments import calibrate
from exolimb.experiments.protocols.bout import WORN, open_env, run_bout
from exolimb.experiments.studies.motion.rigs import DT, run_on, simulator
from exolimb.models import ElectrodeFault, Subject
from exolimb.models.people.subject import true_body
from exolimb.models.tasks.library import cycle, hold
from exolimb.sim.fittings.actuators import PneumaticMuscles, ShapeMemoryWire
from exolimb.sim.fittings.bench import Insole, Loaded
from exolimb.sim.fittings.imu import ForearmImu
from hypothesis import given, settings
from hypothesis import strategies as st


def elbow(angle_deg=0, wearer="absent", **settings):
    return simulator(Subject(), hold("still", elbow_flexion=angle_deg), wearer=wearer, **settings)


def clamped(fitting):
    """Its torque over time for a series of actions, with the joint held where it starts."""
    with closing(fitting):
        fitting.reset(np.random.default_rng(0), {})

    def respond(actions):
        return np.array([fitting._drive(np.array([action]))[0] for action in actions])

    return respond


@pytest.mark.parametrize("actuator", [ShapeMemoryWire, PneumaticMuscles])
def test_actuators_conform(actuator):
    check_backend(actuator(elbow(30, "worn")), steps=5)


def test_the_wire_heats_in_a_second_and_cools_slowly():
    # At 90 deg the wire has 31 mm to take up, of its 60 mm.
    respond, slack = clamped(ShapeMemoryWire(elbow(90))), 0.02 * np.pi / 2
    heating = respond([5.0] * 250)
    assert np.argmax(heating > 0) * DT == pytest.approx(-np.log(1 - slack / 0.06), abs=2 * DT)
    assert heating[-1] == pytest.approx(5.0)
    cooling = respond([-5.0] * 400)
    assert np.argmax(cooling == 0) * DT == pytest.approx(14 / 3 * np.log(1 + 5 / 400 / slack), abs=2 * DT)
    assert cooling.min() == 0


def test_pressure_lags_by_its_time_constant():
    respond = clamped(PneumaticMuscles(elbow(60), lag_s=0.05))
    respond([2.0] * 200)
    np.testing.assert_allclose(respond([12.0] * 20), 12 - 10 * np.exp(-np.arange(1, 21) * DT / 0.05), atol=1e-6)


@settings(max_examples=5, deadline=None, derandomize=True)
@given(st.floats(0, 130), st.floats(-40, 40))
def test_muscles_only_pull_and_reach_the_rated_torque(angle_deg, torque):
    muscles = PneumaticMuscles(elbow(angle_deg))
    assert clamped(muscles)([torque] * 60)[-1] == pytest.approx(torque, abs=1e-6)
    assert 0 < muscles.pressure.min() <= muscles.pressure.max() <= 1


def test_the_bench_load_moves_the_joint_and_shows_in_the_cuff():
    with closing(Loaded(elbow(40), lambda time_s: 2.0)) as bench:
        robot, obs = bench.device.kinematics, bench.reset(np.random.default_rng(0), {}).obs
        felt = []
        for _ in range(20):
            obs = bench.step(robot.gravity_torque(obs["q"])).obs
            felt.append(robot.cuff_torque(obs["q"], obs["cuff"])[0])
    assert np.mean(felt) == pytest.approx(2.0, abs=0.03)
    inertia = robot.mass_matrix(obs["q"])[0, 0]
    assert obs["qd"][0] == pytest.approx((2.0 - 0.3) / 0.15 * -np.expm1(-0.15 * 20 * DT / inertia), rel=0.06)


def test_the_imu_reads_what_a_swinging_forearm_would_give():
    task = cycle("swing", "elbow_flexion", (20, 100), 1.2)
    bout, _ = run_on(ForearmImu(simulator(Subject(), task)), Transparent(), 1, 2.4)
    angle, radius = bout.truth["arm_q"][:, 3], 0.7 * true_body(Subject()).forearm.length_m
    speed = np.gradient(angle, DT)
    across, along = radius * np.gradient(speed, DT) + 9.81 * np.sin(angle), radius * speed**2 + 9.81 * np.cos(angle)
    expected = np.column_stack([0 * speed, -speed, 0 * speed, across, 0 * speed, along])
    error = np.sqrt(np.mean((bout.signals["imu"][:, 0] - expected)[5:-5] ** 2, axis=0))
    assert (error < [0.03, 0.06, 0.03, 0.45, 0.25, 0.3]).all()
    plain, _ = run_on(simulator(Subject(), task), Transparent(), 1, 0.2)
    np.testing.assert_array_equal(plain.emg, bout.emg[: len(plain.emg)])


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: PneumaticMuscles(object()), "simulator's back end"),
        (lambda: ShapeMemoryWire(elbow(wearer="worn", joints=None)), "elbow alone"),
        (lambda: ForearmImu(elbow()), "needs a wearer"),
        (lambda: Loaded(elbow(wearer="worn"), abs), "nobody in it"),
        (lambda: Insole(elbow(), [[1, 2, 3]]), "four times"),
    ],
)
def test_a_fitting_refuses_the_wrong_rig(make, message):
    with pytest.raises(InputError, match=message):
        make()


def test_a_fitting_joins_the_keywords_faults_and_calibration(tmp_path):
    class Learner(Transparent):
        trial_kinds = "fresh"

        def calibrate(self, trials):
            self.trials = trials

    settings = {"subject": 3, "load_kg": 4, "joints": ["elbow_flexion"], "duration_s": 1}
    settings["electrode_faults"] = [ElectrodeFault("mains", "biceps_long")]
    with open_env(WORN, **settings) as plain, open_env(WORN, fittings=[ForearmImu], **settings) as fitted:
        fitted.unwrapped.record(tmp_path / "run.exorun")
        bare, sensed = (run_bout(env, Transparent(), 0) for env in (plain, fitted))
        assert fitted.observation_space["imu"].shape == (1, 6)
        calibrate(learner := Learner(), fitted)
    np.testing.assert_array_equal(sensed.emg, bare.emg)
    assert all(np.ptp(trial.signals["q"]) > 0.3 and trial.signals["imu"].std() > 1 for trial in learner.trials)


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({"fittings": ForearmImu}, "must be a list"),
        ({"fittings": [ForearmImu], "backend": "rig.toml"}, "needs backend='sim'"),
        ({"fittings": [str]}, "must wrap the back end"),
        ({"fittings": [ShapeMemoryWire]}, "drives the elbow alone"),
    ],
)
def test_bad_fittings_are_explained(settings, message):
    with pytest.raises(InputError, match=message):
        open_env(WORN, **settings)


def test_a_finished_back_end_refuses_what_it_could_not_honour():
    with closing(elbow(30, "worn")) as made:
        with pytest.raises(InputError, match="subject, load_kg would have no effect"):
            open_env(WORN, backend=made, subject=3, load_kg=5)
        with open_env(WORN, backend=made) as env:
            with pytest.raises(InputError, match="already made"):
                calibrate(PowerAssist(), env)
            with pytest.raises(InputError, match="a controller and then an environment"):
                calibrate(env, PowerAssist())
