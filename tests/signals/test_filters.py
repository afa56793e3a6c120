import numpy as np
import pytest
from exolimb.core.errors import InputError
from exolimb.signals import Filter, emg_filter
from exolimb.signals.filters import emg_band, emg_sos
from scipy import signal


def gain(sos, hz, rate):
    return abs(signal.sosfreqz(sos, [hz], fs=rate)[1][0])


@pytest.mark.parametrize("sos", [emg_sos(2000, (50, 60)), signal.butter(3, 0.1, output="sos")])
def test_filter_equals_scipy_from_steady_state(sos):
    data = np.random.default_rng(0).normal(3, 1, (500, 4))
    expected, _ = signal.sosfilt(sos, data, axis=0, zi=signal.sosfilt_zi(sos)[:, :, None] * data[0])
    np.testing.assert_allclose(Filter(sos, 4).push(data), expected, atol=1e-10)


@pytest.mark.parametrize("rate", [200, 1000, 1925.926, 10_000])
def test_the_design_equals_scipys(rate):
    band_pass = signal.butter(4, emg_band(rate), "bandpass", fs=rate, output="sos")
    expected = np.vstack([band_pass, np.concatenate(signal.iirnotch(50, 25, fs=rate))])
    np.testing.assert_allclose(signal.sosfreqz(emg_sos(rate, 50))[1], signal.sosfreqz(expected)[1], atol=1e-9)


def test_an_offset_causes_no_transient():
    counts = np.full((300, 2), 2048, np.int16)
    assert np.abs(emg_filter(1000, 2, 50).push(counts)).max() < 1e-8


def test_the_input_is_left_alone():
    data = np.ones((8, 2))
    emg_filter(1000, 2).push(data)
    assert (data == 1).all()


def test_silence_decays_to_exactly_zero():
    stream = emg_filter(1000, 1)
    stream.push([[0.0], [1.0]])
    assert not stream.push(np.zeros((20000, 1)))[-100:].any()


@pytest.mark.parametrize(("rate", "upper"), [(2000, 450), (1000, 450), (500, 225), (200, 90)])
def test_band_edges_are_at_half_power(rate, upper):
    for edge in (20, upper):
        assert gain(emg_sos(rate), edge, rate) == pytest.approx(0.5**0.5)


def test_notches_are_deep_and_narrow():
    sos = emg_sos(2000, (50, 60))
    assert max(gain(sos, 50, 2000), gain(sos, 60, 2000)) < 1e-6
    assert min(gain(sos, hz, 2000) for hz in (45, 55, 65)) > 0.95


@pytest.mark.parametrize(
    ("build", "cause"),
    [
        (lambda: emg_filter(40, 1), "rate"),
        (lambda: emg_filter(None, 1), "rate"),
        (lambda: emg_filter(1000, 0), "channels"),
        (lambda: emg_filter(1000, 1, 600), "mains_hz"),
        (lambda: Filter([1, 2, 3], 1), "shape"),
        (lambda: Filter("butter", 1), "second-order"),
        (lambda: Filter([[1, 0, 0, 2, 0, 0]], 1), "a0"),
        (lambda: Filter([[1, 0, 0, 1, -1, 0]], 1), "unstable"),
    ],
)
def test_bad_designs_are_named(build, cause):
    with pytest.raises(InputError, match=cause):
        build()
