import gymnasium as gym
import numpy as np
import pytest
from exolimb.controllers import Transparent
from exolimb.core import InputError
from exolimb.envs import check_backend
from exolimb.experiments.protocols.bout import REMOTE, WORN, open_env, run_bout
from exolimb.models import MUSCLE_NAMES, ElectrodeFault
from exolimb.models.electrode_fault import FAULT_KINDS
from exolimb.recordings.runs import read_run
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import signal

BICEPS, RATE = "biceps_long", 2000
ELBOW = {"joints": ["elbow_flexion"], "emg_channels": [BICEPS, "biceps_short", "triceps_long"], "duration_s": 4}


def bout(*faults, seed=3, **changes):
    with open_env(WORN, electrode_faults=faults, **ELBOW | changes) as env:
        return run_bout(env, Transparent(), seed)


def emg(*faults, **changes):
    """Without the block of zeros that a reset gives, so that row 0 is time 0."""
    return np.concatenate(bout(*faults, **changes).signals["emg"][1:])


@pytest.fixture(scope="module")
def sound():
    return emg()


@pytest.mark.parametrize("kind", FAULT_KINDS)
def test_a_fault_changes_only_its_own_channel_and_span(kind):
    fault = ElectrodeFault(kind, BICEPS, start_s=0.3015, end_s=1.5)
    without, spoiled = bout(duration_s=2), bout(fault, duration_s=2)
    for key in ("eeg", "q", "qd", "cuff"):
        assert np.array_equal(without.signals[key], spoiled.signals[key])
    rows, columns = np.nonzero(without.emg[16:] != spoiled.emg[16:])
    assert set(columns) == {0} and rows.min() >= 603 and rows.max() < 3000 and len(rows) > 800


def test_the_seed_fixes_a_fault_whatever_else_fails(sound):
    fault = ElectrodeFault("lift-off", BICEPS)
    with open_env(WORN, electrode_faults=[ElectrodeFault("ecg", "triceps_long"), fault], **ELBOW) as env:
        other, again = (run_bout(env, Transparent(), seed).emg[16:, 0] for seed in (4, 3))
    assert np.array_equal(again, emg(fault)[:, 0])
    assert abs(np.corrcoef(np.diff(other), np.diff(again))[0, 1]) < 0.3


def test_a_shift_loses_its_muscle_and_hears_its_neighbours(sound):
    shifted = emg(ElectrodeFault("shift", BICEPS))[:, 0]
    weights = np.linalg.lstsq(sound, shifted)[0]
    np.testing.assert_allclose(weights, [0.4, 0.24, 0], atol=0.06)
    # What is left is the brachialis, which has no electrode.
    activation = bout().truth["activation"][:, MUSCLE_NAMES.index("brachialis")]
    assert (shifted - sound @ weights).std() == pytest.approx(0.24 * 600e-6 * np.sqrt(np.mean(activation**2)), rel=0.2)


def test_a_movement_artefact_follows_the_movement(sound):
    fault = ElectrodeFault("movement", BICEPS)
    artefact = (emg(fault) - sound)[:, 0].reshape(-1, 16).mean(axis=1)
    assert np.corrcoef(artefact, bout().signals["qd"][1:, 0])[0, 1] > 0.8
    assert (emg(fault, task="elbow-hold") - emg(task="elbow-hold"))[RATE:, 0].std() < 0.2 * artefact.std()


def test_saturation_clips_at_the_rail():
    volts = np.abs(emg(ElectrodeFault("saturation", BICEPS))[RATE // 2 :, 0])
    assert volts.max() == pytest.approx(5e-3) and 0.2 < np.mean(volts == volts.max()) < 0.8


def test_mains_has_its_harmonics(sound):
    hum = (emg(ElectrodeFault("mains", BICEPS)) - sound)[:, 0]
    _, power = signal.welch(hum, RATE, "flattop", RATE // 2, nfft=RATE, scaling="spectrum")
    np.testing.assert_allclose(np.sqrt(2 * power[[50, 150, 250]]), [500e-6, 125e-6, 60e-6], rtol=0.25)


def test_two_channels_hear_one_heart(sound):
    added = emg(ElectrodeFault("ecg", BICEPS), ElectrodeFault("ecg", "triceps_long", start_s=1)) - sound
    beats, _ = signal.find_peaks(added[:, 0], height=400e-6, distance=200)
    assert len(beats) >= 4 and 0.55 < np.diff(beats).mean() / RATE < 1.05
    np.testing.assert_allclose(added[RATE:, 0], added[RATE:, 2], atol=1e-6)


def test_dropout_loses_its_share_of_packets_even_of_other_faults():
    volts = emg(ElectrodeFault("dropout", BICEPS, severity=0.3), ElectrodeFault("mains", BICEPS))[:, 0]
    assert np.mean(volts == 0) == pytest.approx(0.3, abs=0.1)


@settings(max_examples=10, deadline=None, derandomize=True)
@given(st.sampled_from(FAULT_KINDS), st.floats(0, 0.2), st.floats(1e-3, 5), st.sampled_from([0.004, 0.012]))
def test_any_fault_stays_within_the_converter(kind, start_s, severity, dt):
    counts = emg(ElectrodeFault(kind, BICEPS, start_s=start_s, severity=severity), dt=dt, duration_s=0.5) / 1e-2 * 2**16
    assert np.abs(counts).max() <= 2**15 + 1e-6 and np.abs(counts - counts.round()).max() < 1e-6


@pytest.mark.parametrize(
    ("env_id", "channel", "keywords"),
    [
        (REMOTE, BICEPS, {}),
        ("exolimb/WristTrial-v0", "extensor_carpi_ulnaris", {}),
        ("exolimb/PerceptionAssist-v0", BICEPS, {"raw_signals": True}),
    ],
)
def test_every_environment_takes_faults(env_id, channel, keywords):
    with gym.make(env_id, electrode_faults=[ElectrodeFault("dropout", channel)], **keywords) as env:
        env.reset(seed=0)
        volts = env.step(np.zeros(env.action_space.shape, env.action_space.dtype))[0]["emg"]
        channels = env.unwrapped.device.emg_channels
    assert [name for name, column in zip(channels, volts.T, strict=True) if not column.any()] == [channel]


def test_a_faulty_simulator_conforms():
    check_backend(gym.make(WORN, electrode_faults=[ElectrodeFault("shift", BICEPS)], **ELBOW).unwrapped.backend)


def test_a_recording_holds_the_fault_and_a_replay_takes_no_more(tmp_path):
    faults, path = [ElectrodeFault("mains", BICEPS, start_s=0.1)], tmp_path / "run.exorun"
    with open_env(WORN, electrode_faults=faults, **ELBOW | {"duration_s": 0.4}) as env:
        env.unwrapped.record(path)
        live = run_bout(env, Transparent(), 0)
    with open_env(WORN, backend=path) as env:
        assert np.array_equal(run_bout(env, Transparent(), 0).emg, live.emg)
    assert "mains" in read_run(path).settings["keywords"]["electrode_faults"][0]
    for backend in (path, tmp_path / "rig.toml"):
        with pytest.raises(InputError, match="needs backend='sim'"):
            gym.make(WORN, backend=backend, electrode_faults=faults)


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: ElectrodeFault("liftoff", BICEPS), "Did you mean 'lift-off'"),
        (lambda: ElectrodeFault("ecg", "biceps"), "Unknown EMG channel"),
        (lambda: ElectrodeFault("ecg", BICEPS, start_s=2, end_s=1), "later than start_s"),
        (lambda: ElectrodeFault("ecg", BICEPS, severity=0), "above 0"),
        (lambda: gym.make(REMOTE, electrode_faults=["ecg"]), "must be a list of"),
        (lambda: gym.make(REMOTE, electrode_faults=[ElectrodeFault("ecg", "supinator")]), "records only biceps_short"),
    ],
)
def test_bad_input(make, message):
    with pytest.raises(InputError, match=message):
        make()
