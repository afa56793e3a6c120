import numpy as np
import pytest
from exolimb import controllers
from exolimb.controllers.patterns import VirtualSensor
from exolimb.controllers.patterns.repair.detector import published_rule
from exolimb.controllers.patterns.repair.movements import vote
from exolimb.controllers.patterns.repair.rebuilding import MODELS, Rebuilder, fit_arma, kalman_taps
from exolimb.core import InputError
from exolimb.experiments.protocols.bout import REMOTE, WORN, open_env, run_bout
from exolimb.models import ElectrodeFault
from exolimb.signals import emg_filter
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import linalg, signal

RATE = 2000
RIG = {"joints": ["elbow_flexion"], "emg_channels": ["biceps_long", "biceps_short", "triceps_long"], "eeg_channels": 0}


def curls(controller, *faults, seed=1, duration_s=6, fatigue=0.0, **changes):
    with open_env(WORN, electrode_faults=faults, duration_s=duration_s, **RIG | changes) as env:
        return run_bout(env, controller, seed, options={"fatigue": fatigue})


def fault(kind, **more):
    return ElectrodeFault(kind, "biceps_long", start_s=1, **more)


def replaced_every_50_ms(sensor, emg):
    sensor.reset()
    return np.array([(sensor.push(emg[k : k + 100]), sensor.replaced)[1] for k in range(0, len(emg), 100)])


@pytest.fixture(scope="module")
def trial():
    return curls(controllers.Transparent(), seed=0, duration_s=16).as_trial("fresh")


@pytest.fixture(scope="module")
def guarded(trial):
    return VirtualSensor([trial.emg], RATE)


@pytest.fixture(scope="module")
def published(trial):
    return VirtualSensor([trial.emg], RATE, model="tvarma", guard=False)


@pytest.fixture(scope="module")
def lifted():
    return curls(controllers.Transparent(), fault("lift-off", end_s=4)).emg


def test_the_published_rule_takes_over_70_percent_of_3_s(published, lifted):
    replaced = replaced_every_50_ms(published, lifted)
    assert 2.1 <= 0.05 * (replaced[:, 0].argmax() + 1) - 1 < 2.5 and not replaced[:, 1:].any()
    assert not replaced[-1].any()
    assert published_rule(np.ones((50, 1), bool)).argmax() == 28


@pytest.mark.parametrize("kind", ["lift-off", "mains", "saturation", "dropout"])
def test_the_guard_acts_within_a_window(guarded, kind):
    replaced = replaced_every_50_ms(guarded, curls(controllers.Transparent(), fault(kind), duration_s=2).emg)
    assert replaced[26:, 0].all() and not replaced[-1, 1:].any()


def test_a_tired_wearer_is_left_as_filtered(published):
    emg = curls(controllers.Transparent(), fatigue=0.4).emg
    published.reset()
    assert np.array_equal(published.push(emg), emg_filter(RATE, 3, 50).push(emg))


@settings(max_examples=8, deadline=None, derandomize=True)
@given(st.lists(st.integers(0, 5000), max_size=12).map(sorted))
def test_block_size_changes_nothing(guarded, lifted, cuts):
    guarded.reset()
    whole = guarded.push(lifted[:5000])
    guarded.reset()
    assert np.array_equal(np.vstack([guarded.push(block) for block in np.split(lifted[:5000], cuts)]), whole)


@pytest.mark.parametrize("model", MODELS)
def test_a_rebuilt_channel_follows_the_lost_one(trial, model):
    clean = emg_filter(RATE, 3, 50).push(trial.emg)
    rebuilder, lost = Rebuilder([clean[:16000]], RATE, model), clean[16000:].copy()
    lost[:, 0] = 1.0
    rebuilt = rebuilder.run(lost, rebuilder.mixing(np.array([True, False, False])))
    true, found = (one[:, 0].reshape(-1, 1000).std(axis=1) for one in (clean[16000:], rebuilt))
    assert np.corrcoef(true, found)[0, 1] > 0.8
    # TVARMA is fitted one sample ahead, and reads low when it runs on its own outputs.
    assert found.mean() == pytest.approx(true.mean(), rel=0.35 if model == "tvarma" else 0.2)


def test_arma_recovers_a_known_system():
    inputs = np.random.default_rng(0).normal(size=500)
    outputs = signal.lfilter([0, 0.5, 0.2], [1, -0.6, 0.3, -0.1, 0.05], inputs)
    np.testing.assert_allclose(fit_arma(inputs, outputs), [0.6, -0.3, 0.1, -0.05, 0, 0.5, 0.2], atol=1e-9)


def test_the_kalman_taps_equal_the_published_recursion():
    variance = linalg.solve_discrete_are(1, 1, 1, 1).item()
    gain, predicted, estimates, inputs = variance / (variance + 1), 0.0, [], np.random.default_rng(0).random(30)
    for u in inputs:
        estimates.append((1 - gain) * predicted + gain * u)
        predicted += u + gain * (u - predicted)
    taps = kalman_taps()
    np.testing.assert_allclose(signal.lfilter(taps[4:], np.r_[1, -taps[:4]], inputs), gain * np.array(estimates))


def test_a_vote_removes_a_lone_error():
    assert "".join(vote(np.array(list("aabaabbbc")))) == "aaaabbb"


@pytest.mark.parametrize("calibrated", [True, False])
def test_the_wearer_is_spared_a_lift_off(trial, calibrated):
    def worst_deg(name):
        controller = controllers.create(name, assist=0.45)
        if calibrated:
            controller.calibrate([trial])
        truth = curls(controller, ElectrodeFault("lift-off", "biceps_long", start_s=2.5), duration_s=4).truth
        return np.degrees(np.abs(truth["arm_q"] - truth["intent"])[312:].max()), controller

    (plain, _), (repaired, controller) = worst_deg("power-assist"), worst_deg("virtual-sensor")
    assert repaired < min(15, plain / 2) and controller.replaced == ("biceps_long",)


def test_with_sound_electrodes_it_is_power_assist_in_any_channel_order(trial):
    pair = [controllers.create("power-assist"), controllers.create("virtual-sensor", guard=False)]
    for controller in pair:
        controller.calibrate([trial])
    plain, repaired = (curls(one, duration_s=2, emg_channels=RIG["emg_channels"][::-1]).signals["q"] for one in pair)
    assert np.array_equal(plain, repaired)


def test_it_takes_a_stored_calibration_with_its_compensation(root):
    controller = controllers.create("virtual-sensor", calibration=root / "tests/formats/calibration-1-tracker.json")
    with open_env(REMOTE, subject=0, electrode_faults=[fault("mains")], duration_s=2) as env:
        run_bout(env, controller, 0)
    assert controller.replaced == ("biceps_long",) and controller.fatigue


@pytest.mark.parametrize(
    ("recordings", "rate", "message"),
    [
        (np.ones((30000, 2)), RATE, "list of arrays"),
        ([np.ones((30000, 1))], RATE, "two or more channels"),
        ([np.ones((3000, 2))], RATE, "10 s of clean EMG"),
        ([np.ones((30000, 2))], 200, "500 Hz or more"),
        ([np.zeros((30000, 2))], RATE, "flat"),
        ([np.full((30000, 2), np.nan)], RATE, "NaN"),
    ],
)
def test_bad_recordings(recordings, rate, message):
    with pytest.raises(InputError, match=message):
        VirtualSensor(recordings, rate)
