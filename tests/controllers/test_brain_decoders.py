import runpy
from types import SimpleNamespace

import numpy as np
import pytest
from exolimb.controllers.brain import FlickerSelector, ImagerySelector, cued_spectra, flicker_scores
from exolimb.controllers.brain.flicker_scores import METHODS, bits_per_minute, snr
from exolimb.controllers.brain.imagery_spectra import ELECTRODES, FREQUENCIES_HZ, burg_spectrum, laplacian
from exolimb.controllers.brain.slow_eeg import least_alike
from exolimb.controllers.brain.windows import Windows
from exolimb.core import InputError
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import linalg, signal

RATE = 256.0


def headset(*channels, rate=RATE):
    return SimpleNamespace(eeg_channels=channels, eeg_rate=rate, mains_hz=50.0)


def noisy_tone(hz, size, seconds=2.0, channels=2, seed=0):
    time = np.arange(round(seconds * RATE))[:, None] / RATE
    return size * np.sin(2 * np.pi * hz * time + 1) + np.random.default_rng(seed).normal(size=(len(time), channels))


def references(hz, samples):
    angles = 2 * np.pi * hz * np.arange(samples) / RATE
    return np.column_stack([wave(h * angles) for h in (1, 2) for wave in (np.sin, np.cos)])


def test_snr_and_cca_match_the_fft_and_the_subspace_angle():
    eeg = noisy_tone(30, 0.3)
    amplitude = np.abs(np.fft.rfft(eeg, axis=0))
    np.testing.assert_allclose(snr(eeg, RATE, 30), 8 * amplitude[60] / (amplitude[56:65].sum(axis=0) - amplitude[60]))
    angle = linalg.subspace_angles(eeg - eeg.mean(axis=0), references(30, len(eeg))).min()
    assert flicker_scores(eeg, RATE, [30], "cca")[0] == pytest.approx(np.cos(angle))


def test_tmsi_matches_its_definition_in_full_matrices():
    eeg = noisy_tone(35, 0.5, seconds=1)
    weights = linalg.toeplitz(np.maximum(1 - (np.arange(len(eeg)) / 24) ** 3, 0) ** 3)
    both = np.hstack([eeg, references(35, len(eeg))])
    c = both.T @ (np.diag(weights.sum(axis=1)) - weights) @ both
    whiten = linalg.inv(linalg.block_diag(linalg.sqrtm(c[:2, :2]), linalg.sqrtm(c[2:, 2:])))
    shares = linalg.eigvalsh(whiten @ c @ whiten) / 6
    assert flicker_scores(eeg, RATE, [35])[0] == pytest.approx(1 + shares @ np.log(shares) / np.log(6))


@settings(max_examples=20, deadline=None, derandomize=True)
@given(st.sampled_from(METHODS), st.floats(1e-7, 1e3), st.floats(-50, 50), st.integers(0, 99))
def test_scores_ignore_units_offsets_and_dead_channels(method, gain, offset, seed):
    eeg = noisy_tone(35, 1, seed=seed)
    scores = flicker_scores(eeg, RATE, [30, 35], method)
    changed = np.column_stack([gain * (eeg + offset), np.full(len(eeg), offset)])
    np.testing.assert_allclose(flicker_scores(changed, RATE, [30, 35], method), scores, rtol=1e-6)
    assert scores.argmax() == 1


@settings(max_examples=20, deadline=None, derandomize=True)
@given(st.lists(st.integers(0, 200), max_size=8))
def test_windows_do_not_depend_on_the_block_size(cuts):
    data, sos = np.random.default_rng(0).normal(size=(200, 2)), signal.butter(2, 0.2, output="sos")
    data[0] = 0
    stream, clean = Windows(np.eye(2), sos, 50, 20), signal.sosfilt(sos, data, axis=0)
    found = np.concatenate([stream.push(block) for block in np.split(data, sorted(cuts))])
    np.testing.assert_allclose(found, [clean[start : start + 50].T for start in range(0, 151, 20)], atol=1e-12)


def test_the_transfer_rate_is_wolpaws():
    assert bits_per_minute(0.807, 2, 4) == pytest.approx(4.4, abs=0.05)
    assert bits_per_minute(1, 4, 60) == pytest.approx(2)


def test_the_idle_threshold_passes_the_asked_share_of_rest():
    selector, device = FlickerSelector([30, 35]), headset("TP10", "TP9")
    selector.fit_idle(noisy_tone(30, 0, 100), device, false_share=0.1)
    passed = [scores.max() > selector.threshold for scores in selector.scores(noisy_tone(30, 0, 100, seed=1))]
    assert 0.02 < np.mean(passed) < 0.25
    selector.reset(device)
    assert selector.push(np.zeros((1024, 2))) is None
    assert selector.push(noisy_tone(35, 1, 4)) == 1


def test_burg_recovers_a_known_autoregressive_spectrum():
    poles = [1, -1.4, 0.8]
    samples = signal.lfilter([1], poles, np.random.default_rng(0).normal(size=(2, 20000)))
    expected = 2 / 100 * np.abs(signal.freqz(1, poles, FREQUENCIES_HZ, fs=100)[1]) ** 2
    np.testing.assert_allclose(burg_spectrum(samples, 100, FREQUENCIES_HZ, 4), [expected] * 2, rtol=0.12)


def test_the_laplacian_cancels_what_is_common_and_leans_on_neighbours():
    mix = laplacian((*ELECTRODES, "Oz", "EOG"))
    np.testing.assert_allclose(mix.sum(axis=0), 0, atol=1e-12)
    assert mix[0, 0] == 1 and mix[1, 0] < mix[3, 0] < mix[9, 0] < mix[10, 0] == 0


def test_imagery_picks_the_telling_frequency_and_waits_for_eight_votes():
    device, rng = headset(*ELECTRODES, rate=250.0), np.random.default_rng(0)

    def eeg(rhythm, seconds):
        samples = rng.normal(size=(round(250 * seconds), len(ELECTRODES)))
        samples[:, 3] += rhythm * np.sin(2 * np.pi * 11 * np.arange(len(samples)) / 250)
        return samples

    spectra, imagined = cued_spectra(np.vstack([eeg(3, 5.8), eeg(0, 5.8)]), device, [(0, 5.8, 0), (5.8, 11.6, 1)])
    assert imagined.tolist() == [False] * 15 + [True] * 15
    assert ImagerySelector().fit(spectra, imagined).frequencies_hz["C3"] == 11
    run = np.vstack([eeg(3, 30), eeg(0, 30)])
    selector = ImagerySelector().fit(*cued_spectra(run, device, [(0, 30, False), (30, 60, True)]))
    for samples, expected in ((eeg(3, 6), None), (0 * eeg(0, 6), None), (eeg(0, 2.3), None), (eeg(0, 2.4), 0)):
        selector.reset(device)
        assert selector.push(samples) == expected


def test_channels_that_copy_another_are_picked_last():
    a, b, c, jitter = np.random.default_rng(0).normal(size=(4, 500))
    channels = np.array([a, -5 * a + jitter, b, c, b + 0.1 * jitter])
    picked = least_alike(channels @ channels.T, 3)
    assert picked[0] == 3 and sorted("aabcb"[index] for index in picked) == ["a", "b", "c"]


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: flicker_scores(np.ones(600), RATE, [30]), "samples x channels"),
        (lambda: flicker_scores(np.full((600, 1), np.nan), RATE, [30]), "NaN"),
        (lambda: flicker_scores(np.ones((600, 1)), RATE, [200]), "flicker frequency"),
        (lambda: FlickerSelector([30, 30]), "once"),
        (lambda: FlickerSelector([30]).reset(headset("Oz", "TP9")), "TP10"),
        (lambda: FlickerSelector([30], "Oz").fit_idle(np.ones((6000, 1)), headset("Oz")), "not flat"),
        (lambda: ImagerySelector().reset(headset(*ELECTRODES)), "not been fitted"),
        (lambda: ImagerySelector().fit(np.ones((4, 9, 25)), [True] * 4), "some of both"),
        (lambda: ImagerySelector(votes=11), "at least 11"),
    ],
)
def test_bad_input_names_its_cause(call, message):
    with pytest.raises(InputError, match=message):
        call()


@pytest.fixture
def score_recording(root):
    return runpy.run_path(str(root / "benchmarks" / "ssvep_recording.py"))["main"]


def test_the_detectors_read_a_real_recording(real_data, score_recording, capsys):
    score_recording([str(real_data / "muse_ssvep_20_30hz.csv"), "--sites", "Right AUX"])
    count, found = capsys.readouterr().out.splitlines()
    assert count.startswith("32 trials")
    assert [float(word.strip("%,")) > 90 for word in found.split() if "%" in word] == [True] * 3


def test_the_recording_script_takes_another_layout(score_recording, tmp_path, capsys):
    table = np.column_stack([np.vstack([noisy_tone(hz, 1, 4, 1) for hz in (12, 17)]), np.zeros(2048)])
    table[[10, 1034], 1] = 1, 2
    np.savetxt(tmp_path / "own.csv", table, delimiter=",", header="Oz,code", comments="")
    arguments = [str(tmp_path / "own.csv"), "--rate", "256", "--hz", "12", "17", "--sites", "Oz"]
    score_recording([*arguments, "--marker", "code"])
    assert capsys.readouterr().out.count("100.0%") == 3
    with pytest.raises(SystemExit, match="2"):
        score_recording(arguments)
    assert "Marker0" in capsys.readouterr().err
