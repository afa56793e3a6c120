import numpy as np
import pytest
from exolimb.core.errors import InputError
from exolimb.signals import FeatureStream, extract_features
from exolimb.signals.definitions import FEATURES
from exolimb.signals.spectra import band_pass, mean_frequency, quantile_frequency, welch_spectrum
from scipy import signal, stats

RATE = 2000
TIME = np.arange(2 * RATE) / RATE


def tone(hz, amplitude=1.0):
    return amplitude * np.sin(2 * np.pi * hz * TIME + 0.3)


def of_one_window(samples, **options):
    values = extract_features(np.c_[samples], FEATURES, RATE, len(samples), 1, **options)
    return {name: value.item() for name, value in values.items()}


def test_a_small_window_worked_by_hand():
    found = of_one_window([1, -2, 3, 4, -1], wamp_threshold=3)
    expected = {"RMS": 6.2**0.5, "MAV": 2.2, "IAV": 11, "VAR": 5.2, "WL": 14, "ZC": 3, "SSC": 2, "WAMP": 2}
    assert {name: found[name] for name in expected} == pytest.approx(expected)


def test_kurtosis_equals_scipy():
    samples = np.random.default_rng(0).laplace(5, 1, 400)
    assert of_one_window(samples)["KURT"] == pytest.approx(stats.kurtosis(samples, fisher=False))


def test_frequencies_weigh_by_power_and_ignore_an_offset():
    found = of_one_window(2048 + tone(50, 2) + tone(200))
    assert found["MPF"] == pytest.approx((4 * 50 + 200) / 5)
    assert found["MDF"] == pytest.approx(50, abs=0.25)


def test_mnf_keeps_the_offset_and_pads_to_a_power_of_two():
    samples = np.random.default_rng(0).normal(0.2, 1, 400)
    frequencies, power = signal.periodogram(samples, RATE, nfft=512, detrend=False, return_onesided=False)
    assert of_one_window(samples)["MNF"] == pytest.approx(np.average(frequencies[:256], weights=power[:256]))


@pytest.mark.filterwarnings("error")
def test_silence_gives_zeros():
    assert set(of_one_window(np.zeros(50)).values()) == {0}
    constant = of_one_window(np.full(50, 0.1))
    assert [constant[name] for name in ("VAR", "KURT", "MPF", "MDF", "SSC")] == [0] * 5


@pytest.mark.parametrize(("samples", "windows"), [(0, 0), (99, 0), (100, 1), (40_000, 400)])
def test_only_whole_windows_count(samples, windows):
    assert extract_features(np.ones((samples, 2)), "RMS", RATE, 100, 100)["RMS"].shape == (windows, 2)


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ((["RSM"], RATE, 1, 10, 5), "Did you mean 'RMS'"),
        (([], RATE, 1, 10, 5), "at least one"),
        ((["RMS"], 0, 1, 10, 5), "rate"),
        ((["RMS"], RATE, 1, 0.25, 5), "in samples"),
        ((["RMS"], RATE, 1, 10, 0), "step"),
    ],
)
def test_bad_settings_are_named(arguments, cause):
    with pytest.raises(InputError, match=cause):
        FeatureStream(*arguments)


def test_band_pass_keeps_the_band_without_delay():
    filtered = band_pass(2048 + tone(2, 5) + tone(100), RATE)
    np.testing.assert_allclose(filtered[1000:-1000], tone(100)[1000:-1000], atol=1e-3)


def test_welch_spectrum_keeps_power_and_frequency():
    frequencies, power = welch_spectrum(np.c_[tone(80, 2), tone(120), 0 * TIME], RATE)
    assert power.sum(axis=0) * frequencies[1] == pytest.approx([2, 0.5, 0])
    assert mean_frequency(frequencies, power) == pytest.approx([80, 120, 0])
    assert quantile_frequency(frequencies, power, 0.5) == pytest.approx([80, 120, 0])


@pytest.mark.parametrize("quantile", [0.05, 0.5, 0.95])
def test_quantiles_of_a_flat_spectrum(quantile):
    assert quantile_frequency(np.arange(100) + 0.5, np.ones(100), quantile) == pytest.approx(100 * quantile)
