import numpy as np
import pytest
import pywt
from exolimb.controllers.patterns import CommandDrive, GestureRecogniser
from exolimb.controllers.patterns.gestures.commands import CommandMachine
from exolimb.controllers.patterns.gestures.gesture_features import NAMES, autoregression, gesture_features
from exolimb.controllers.patterns.gestures.ranking import entropy_merit, fisher_merit, rank_features
from exolimb.controllers.patterns.gestures.wavelets import db4_bands
from exolimb.core import InputError
from exolimb.experiments.protocols.bout import REMOTE, device_of, open_env
from exolimb.experiments.studies.patterns import steering
from exolimb.experiments.studies.patterns.gestures import GESTURES, PROTOCOL
from exolimb.models import Subject
from exolimb.signals import extract_features
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import signal
from scipy.spatial.distance import cdist

RNG = np.random.default_rng(0)
LABELS = np.repeat(["a", "b", "c"], 40)


@pytest.mark.filterwarnings("ignore:Level value")
@settings(max_examples=15, deadline=None, derandomize=True)
@given(st.integers(50, 300))
def test_db4_equals_pywavelets(length):
    samples = np.random.default_rng(length).normal(size=(length, 2))
    for ours, theirs in zip(db4_bands(samples, 6), pywt.wavedec(samples, "db4", level=6, axis=0)[::-1], strict=True):
        np.testing.assert_allclose(ours, theirs, atol=1e-12)


def test_autoregression_recovers_its_process():
    samples = signal.lfilter([1], [1, -0.9, 0.5, -0.2, 0.1], RNG.normal(size=(20000, 1)), axis=0)
    np.testing.assert_allclose(autoregression(samples)[:, 0], [0.9, -0.5, 0.2, -0.1], atol=0.03)


def test_the_added_definitions_worked_by_hand():
    expected = {"PWR": 7.5, "SSI": 30, "MMAV1": 7.5 / 4, "MMAV2": 7.5 / 4, "MFL": np.log10(83**0.5)}
    found = extract_features(np.c_[[1, -2, 3, -4]], expected, 1000, 4, 1)
    assert {name: value.item() for name, value in found.items()} == pytest.approx(expected)
    edge = extract_features(np.eye(8)[:, :1], ["MMAV1", "MMAV2"], 1000, 8, 1)
    assert (edge["MMAV1"].item(), edge["MMAV2"].item()) == (0.5 / 8, 0.25 / 8)


@pytest.mark.filterwarnings("error")
def test_the_42_features_of_a_tone_and_of_silence():
    tone = 20e-6 * np.sin(2 * np.pi * 100 * np.arange(500) / 2000 + 0.3)
    features = gesture_features(np.c_[tone, 0 * tone][None], 2000, np.full(2, 10e-6))
    assert features.shape == (1, 2, 42) and np.isfinite(features).all()
    found = dict(zip(NAMES, features[0, 0], strict=True))
    assert (found["RMS"], found["MDF"]) == pytest.approx((2**0.5, 100), rel=0.01)
    assert (found["ZC1"], found["ZC2"], found["WAMP3"], found["HEMG1"], found["HEMG2"]) == (49, 0, 0, 0, 75)
    assert max((name for name in NAMES if "SDWC_D" in name), key=found.get) == "SDWC_D3"


def test_fisher_equals_the_mean_over_all_pairs():
    values = RNG.normal(size=(120, 1)) + 2 * (LABELS == "a")[:, None]

    def apart(one, other):
        return cdist(values[one], values[other], "sqeuclidean").mean()

    ratios = [apart(own, ~own) / (apart(own, own) + apart(~own, ~own)) for own in np.unique(LABELS)[:, None] == LABELS]
    assert fisher_merit(values, LABELS).item() == pytest.approx(np.mean(ratios))


def test_equal_variances_have_the_most_entropy():
    assert entropy_merit(np.tile([-1.0, 1.0], 60)[:, None], LABELS).item() == pytest.approx(-np.log(3))


@pytest.mark.parametrize("ranking", ["ec", "fd", "rfe"])
def test_a_telling_feature_ranks_first(ranking):
    features = np.random.default_rng(1).normal(size=(120, 2, 5))
    features[:, :, 0] = 1.0
    features[:, :, 3] = (features[:, :, 3] + 5) * np.repeat([1, 3, 9], 40)[:, None]
    assert rank_features(ranking, features, LABELS)[0] == 3


@pytest.mark.parametrize(
    ("heard", "mode", "direction"),
    [
        ("rrrrrrrrrr", 0, 0),
        ("f", 0, 0),
        ("ff", 0, 1),
        ("ffsff", 0, 1),
        ("ffss", 0, 0),
        ("ffrr", 0, 0),
        ("ffrrree", 0, -1),
        ("ssrrrrrrrrrree", 1, -1),
        ("ssrrrrffrrrr", 0, 0),
    ],
)
def test_the_state_machine(heard, mode, direction):
    machine = CommandMachine()
    for letter in heard:
        machine.hear({"r": "rest", "s": "fist", "f": "flexion", "e": "extension"}[letter])
    assert (machine.mode, machine.direction) == (mode, direction)


@pytest.fixture(scope="module")
def lesson():
    cues = np.random.default_rng(0).permutation(GESTURES * 6).tolist()
    emg = PROTOCOL.record(Subject(), cues, 0).emg
    return [emg[start + 500 : start + 2500] for start in (PROTOCOL.starts_s(len(cues)) * 2000).astype(int)], cues


@pytest.fixture(scope="module")
def recogniser(lesson):
    return GestureRecogniser(*lesson, PROTOCOL.channels, 2000)


def test_a_wearer_steers_both_joints(recogniser, monkeypatch):
    assert (len(recogniser.channels), len(recogniser.features)) == (2, 23)
    monkeypatch.setattr(steering, "COURSE_DEG", steering.COURSE_DEG[:2])
    monkeypatch.setattr(steering, "LONGEST_S", 25)
    steered = steering.steer(Subject(), recogniser, 1)
    assert len(steered["reached_s"]) == 2
    np.testing.assert_allclose(steered["angles_deg"][-1], [40, 45], atol=15)


def test_bad_input(lesson, recogniser):
    contractions, cues = lesson
    with pytest.raises(InputError, match="4 or more contractions of 'rest'"):
        GestureRecogniser(contractions[:5], cues[:5], PROTOCOL.channels, 2000)
    with pytest.raises(InputError, match="extensor_carpi_radialis is flat"):
        GestureRecogniser([one * [1, 0, 1, 1] for one in contractions], cues, PROTOCOL.channels, 2000)
    with open_env(REMOTE) as env, pytest.raises(InputError, match="needs forearm_pronation"):
        CommandDrive(recogniser).reset(device_of(env))
