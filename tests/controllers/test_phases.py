"""Admittance scheduled by phase, and the network that estimates a phase."""

import numpy as np
import pytest
from exolimb import controllers
from exolimb.controllers.motion import CyclePhase, PhaseAdmittance
from exolimb.controllers.motion.branch_network import BranchNetwork
from exolimb.controllers.motion.schedule import GainSchedule, stride_time_s
from exolimb.core import ExolimbError, InputError
from exolimb.experiments.studies.motion.cycles import full_extensions_s, record_cycles
from exolimb.experiments.studies.motion.phase_impedance import felt_damping
from exolimb.experiments.studies.motion.rigs import DT, run_on, simulator
from exolimb.models import Subject
from exolimb.models.tasks.library import TASKS, hold
from exolimb.sim.fittings.bench import Insole, Loaded
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.optimize import approx_fprime


def bench(angle_deg=20):
    return Loaded(simulator(Subject(), hold("bench", elbow_flexion=angle_deg), wearer="absent"), lambda time_s: 5.0)


@pytest.mark.parametrize(("phase", "number"), [(0, 1), (2, 3), (3, 4)])
def test_a_ramp_takes_the_published_number_of_samples(phase, number):
    schedule = GainSchedule("P2", 56, stride_time_s(1.62, 0.2), 0.001)
    gains = np.array([schedule.step(phase) for _ in range(1500)])
    assert np.argmax(gains == gains[-1]) + 1 == pytest.approx(0.0413 * number * 1.62 * 1000 / 0.2, abs=1)
    assert gains[-1] == pytest.approx(56 * (0.4, 0.7, 0.2, 0.1)[phase])


@settings(max_examples=25, deadline=None, derandomize=True)
@given(st.lists(st.tuples(st.integers(0, 3), st.integers(1, 60)), min_size=2, max_size=12))
def test_any_order_of_phases_gives_a_gain_without_jumps(phases):
    schedule = GainSchedule("P1", 1, 4.0, 0.01)
    gains = np.array([schedule.step(phase) for phase, steps in phases for _ in range(steps)])
    assert 0.1 - 1e-9 <= gains.min() <= gains.max() <= 0.7 + 1e-9
    assert np.abs(np.diff(gains)).max() <= 0.6 / 20 + 1e-9


def test_on_the_bench_speed_is_torque_over_damping():
    knee = PhaseAdmittance("P2", 56, 2.0, phases="insole")
    bout, phases = run_on(Insole(bench(), [[0.3, 1.7, 0.3, 2.0]]), knee, 0, 4.3, lambda: knee.phase)
    assert list(dict.fromkeys(phases)) == [0, 1, 2, 3]
    speed = bout.signals["qd"][:, 0]
    np.testing.assert_allclose([speed[190:250].mean(), speed[-50:].mean()], [5 / 98, 5 / 14], rtol=0.04)


def test_a_steady_push_stops_short_of_the_mechanical_stop():
    bout, _ = run_on(bench(100), PhaseAdmittance(weight_kg=10), 0, 2.5)
    assert 131 < np.degrees(bout.signals["q"].max()) < 134.5


def test_the_default_damps_lowering_and_frees_lifting():
    rig = simulator(Subject(), TASKS["elbow-curl"], joints=None, load_kg=2.0)
    bout, _ = run_on(rig, controllers.create("phase-impedance"), 0, 8.0)
    damping = felt_damping(bout, slice(500, None))
    assert damping["lowering"] == pytest.approx(2.5 * 0.7, rel=0.2)
    assert damping["lifting"] < damping["lowering"] / 2
    assert not bout.gave_up


@pytest.mark.parametrize(
    ("options", "wearer", "message"),
    [
        ({}, "absent", "worn robot"),
        ({"joint": "wrist_flexion"}, "worn", "joint of this rig"),
        ({"phases": "insole"}, "worn", "lacks"),
        ({"phases": CyclePhase(125)}, "worn", "lacks"),
    ],
)
def test_admittance_names_what_the_rig_lacks(options, wearer, message):
    with pytest.raises(ExolimbError, match=message):
        run_on(simulator(Subject(), hold("still"), wearer=wearer), PhaseAdmittance(**options), 0, 0.1)


def test_the_gradient_is_that_of_the_loss_and_branches_stay_apart():
    rng = np.random.default_rng(0)
    network, inputs, targets = BranchNetwork([2, 3], 2, rng), rng.normal(size=(30, 5)), rng.normal(size=(30, 2))
    network.train(inputs, targets, 20)
    first = network.parameters[: 5 * 12].reshape(5, 12)
    assert not first[:2, 6:].any()
    assert not first[2:, :6].any()
    start, gradient = network.parameters.copy(), network.gradient(inputs, targets)

    def loss(parameters):
        network.parameters = parameters
        return np.sum((network.predict(inputs) - targets) ** 2) / 2 / len(inputs)

    np.testing.assert_allclose(gradient[start != 0], approx_fprime(start, loss)[start != 0], atol=1e-5)


def test_full_extension_is_found_between_samples():
    time = np.arange(0, 6, DT)
    found = full_extensions_s(-np.cos(2 * np.pi * (time - 0.803) / 1.1), 1.1)
    np.testing.assert_allclose(found, 0.803 + 1.1 * np.arange(5), atol=0.001)


@pytest.fixture(scope="module")
def taught():
    cycles = record_cycles(Subject(), PhaseAdmittance(period_s=1.5), 1, 1.5, 10)
    return cycles, CyclePhase(1 / DT, circular=True).fit([(cycles.imu, cycles.starts_s)], 1000)


def test_a_network_follows_unseen_cycles_while_it_schedules(taught):
    network = taught[1]
    controller = PhaseAdmittance(period_s=1.5, phases=network)
    live = record_cycles(Subject(), controller, 2, 1.5, 2, watch=lambda: (network.share, controller.phase))
    share, phase = live.watched.T
    assert np.nanmean(np.abs((share - live.share(0.01) + 0.5) % 1 - 0.5)) < 0.05
    assert live.bout.signals["qd"][phase == 3].mean() > 0.5 > -0.5 > live.bout.signals["qd"][phase == 1].mean()


def test_the_linear_output_learns_and_ignores_the_block_size(taught):
    cycles = taught[0]
    network = CyclePhase(1 / DT).fit([(cycles.imu, cycles.starts_s)], 3000)
    whole = network.push(cycles.imu)
    assert np.nanmean(np.abs(whole - cycles.share(0.01))) < 0.06
    network.reset()
    parts = [network.push(block) for block in np.split(cycles.imu, [0, 1, 2, 50, 51, 400])]
    np.testing.assert_allclose(np.concatenate(parts), whole, atol=1e-9)


@pytest.mark.parametrize(
    ("use", "message"),
    [
        (lambda network: network.push(np.zeros((1, 6))), "fit"),
        (lambda network: network.fit([(np.zeros((300, 3)), [0, 1])]), "shape"),
        (lambda network: network.fit([(np.full((300, 6), np.nan), [0, 1])]), "NaN"),
        (lambda network: network.fit([(np.zeros((300, 6)), [1])]), "two or more"),
        (lambda network: network.fit([(np.zeros((300, 6)), [0, 110])]), "in seconds"),
        (lambda network: network.fit([(np.ones((300, 6)), [0, 1])]), "does not move"),
    ],
)
def test_the_network_refuses_bad_recordings(use, message):
    with pytest.raises(InputError, match=message):
        use(CyclePhase(100))
