"""Streams on made-up clocks: no test here waits."""

from types import SimpleNamespace

import numpy as np
import pytest
from exolimb.core import DeviceError, InputError
from exolimb.hardware.rigfile.keys import Electrodes
from exolimb.hardware.streams.clock import SampleClock
from exolimb.hardware.streams.electrodes import ElectrodeCheck
from exolimb.hardware.streams.resampler import Resampler
from exolimb.hardware.streams.stream import Stream
from exolimb.hardware.timing import Timing
from exolimb.recordings.units import VOLTS
from hypothesis import given, settings
from hypothesis import strategies as st

DT = 0.008
EMG = Electrodes(driver="x", channels={"biceps_long": {"source": "b", "scale": -2, "offset": 1}}, rate=2000, range_mv=5)


def play(signal, nominal, true_rate, rate, burst, seconds, seed=0):
    """Bursts arrive late by up to 20 ms, and now and then by 100. Reading starts after two seconds."""
    rng, resampler, sent, blocks = (
        np.random.default_rng(seed),
        Resampler(SampleClock(nominal, 0.04), 1, rate, DT, 0.05),
        0,
        [],
    )
    arrives = now = 0.0
    for step in range(round(seconds / DT)):
        due = step * DT
        if step == 250:
            resampler.seek(due - DT)
        while arrives <= due or (step >= 250 and not resampler.ready(due)):
            now = max(now, arrives, due)
            resampler.add(
                signal(np.arange(sent, sent + burst) / true_rate)[:, None], now if sent else burst / true_rate
            )
            sent += burst
            arrives = (sent + burst - 1) / true_rate + (0.1 if rng.random() < 0.005 else rng.uniform(0, 0.02))
        if step >= 250:
            blocks.append(resampler.take(due)[:, 0])
    return np.array(blocks), resampler


@settings(derandomize=True, database=None, deadline=None, max_examples=5)
@given(
    st.sampled_from([(2000, 2000, 27), (1111.1, 2000, 15), (500, 250, 4)]), st.floats(-0.04, 0.04), st.integers(0, 99)
)
def test_a_stream_is_aligned_whatever_its_clock_and_no_sample_is_skipped(rates, error, seed):
    nominal, rate, burst = rates
    # The signal is its own time of sampling.
    blocks, resampler = play(lambda t: t, nominal, nominal * (1 + error), rate, burst, 12, seed)
    assert (blocks.shape[1], resampler.clock.missed) == (rate * DT, 0)
    assert resampler.clock.rate == pytest.approx(nominal * (1 + error), rel=1e-3)
    np.testing.assert_allclose(np.diff(blocks.ravel()) * rate, 1, atol=0.15)
    delay = np.arange(250, 1500) * DT - blocks[:, -1]
    np.testing.assert_allclose(delay[-300:], 0.05, atol=0.008)


@pytest.mark.parametrize(("hz", "rate", "gain"), [(400, 2000, 1), (60, 250, 1), (300, 250, 0)])
def test_the_band_is_kept_and_what_would_alias_is_not(hz, rate, gain):
    blocks, _ = play(lambda t: np.sqrt(2) * np.sin(2 * np.pi * hz * t), 2000, 1925.9, rate, 26, 4)
    assert blocks.std() == pytest.approx(gain, abs=0.02)


@pytest.mark.parametrize(("gap_s", "restarted", "missed"), [(0.054, False, 108), (5.0, True, 0)])
def test_the_clock_gets_over_samples_that_never_came(gap_s, restarted, missed):
    clock, rng = SampleClock(2000, 0.04), np.random.default_rng(0)
    for frame in range(1, 1200):
        if frame == 900 and restarted:
            clock.restart()
        taken = 0.0135 * frame + gap_s * (frame >= 900)
        clock.observe(27 * frame, taken + rng.uniform(0, 0.02))
    assert (clock.missed, clock.rate) == (pytest.approx(missed, rel=0.05), pytest.approx(2000, abs=2))
    assert clock.time_of(27 * frame) == pytest.approx(taken, abs=0.002)


def stream_of(*reads, units=("", "millivolts")):
    source = SimpleNamespace(rate=100, channels=["a", "b"], units=units, read=iter(reads).__next__)
    return Stream("emg", source, EMG, ["biceps_long"], VOLTS, stale_s=0.5)


def test_channels_are_picked_by_name_and_scaled_to_volts():
    assert stream_of(np.array([[np.nan, 4.0]])).read(0)[0].tolist() == [[-0.006]]
    with pytest.raises(InputError, match=r"emg\.unit is needed, one of V, mV"):
        stream_of(units=("", "counts"))


def test_a_gap_is_counted_and_bridged_but_a_stamp_that_steps_back_is_no_gap():
    def chunk(*stamps):
        return np.array([[0, 1 - 500 * stamp] for stamp in stamps]), np.array(stamps)

    stream = stream_of(chunk(1, 1.01), chunk(0.97, 1.03), chunk(1.13), chunk(2))
    assert [len(stream.read(5)[0]) for _ in range(2)] == [2, 2]
    np.testing.assert_allclose(stream.read(5)[0][:, 0], np.arange(104, 114) / 100)
    assert stream.dropped == 9
    with pytest.raises(DeviceError, match="dropped 860 ms"):
        stream.read(5)


def test_silence_is_a_fault_only_past_the_limit():
    stream = stream_of(np.ones((1, 2)), np.empty((0, 2)), np.empty((0, 2)))
    assert [len(stream.read(now)[0]) for now in (10, 10.49)] == [1, 0]
    with pytest.raises(DeviceError, match="stale"):
        stream.read(10.51)


def test_a_hard_contraction_with_hum_and_brief_clipping_is_no_fault_but_a_rail_is():
    time, check = np.arange(4000) / 2000, ElectrodeCheck(EMG, ["biceps_long"], 2000, 50)
    volts = np.random.default_rng(0).normal(0, 2e-3, 4000) + 1e-3 * np.sin(2 * np.pi * 50 * time)
    check.add(np.clip(volts, -5e-3, 5e-3)[:, None])
    with pytest.raises(DeviceError, match="biceps_long is railed"):
        check.add(np.clip(9 * volts, -5e-3, 5e-3)[:, None])


def test_timing_gives_percentiles_and_overruns():
    timing = Timing(DT)
    for late_ms in [1] * 97 + [5, 9, 20]:
        timing.observed(late_ms / 1000)
    assert timing.report() == {"steps": 100, "overruns": 2, "jitter_ms": {"median": 1, "p99": 9, "max": 20}}
