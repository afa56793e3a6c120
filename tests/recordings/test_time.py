import numpy as np
import pytest
from exolimb.core.errors import InputError
from exolimb.recordings import read


@pytest.fixture
def load(tmp_path):
    def load(times, values=None, label="time (s)", digits=6, title="", **options):
        values = np.arange(len(times)) % 7 if values is None else values
        rows = "".join(f"{time:.{digits}f},{value}\n" for time, value in zip(times, values, strict=True))
        (tmp_path / "trial.csv").write_text(f"{title}{label},x\n{rows}")
        return read(tmp_path / "trial.csv", **options)

    return load


@pytest.mark.parametrize("digits", [3, 4, 6])
@pytest.mark.parametrize("rate", [30, 120, 256, 512, 800, 1000, 1024, 1259.259, 2000, 2048, 4000])
def test_rounded_stamps_are_not_gaps(load, rate, digits):
    recording = load(1.7e9 + np.arange(3000) / rate, digits=digits)
    assert recording.rate == pytest.approx(rate, rel=3e-4)
    assert (len(recording.data), recording.notes) == (3000, ())


@pytest.mark.parametrize("rate", [256, 1000, 2000])
@pytest.mark.parametrize("lost", [[500], range(200, 260), [3, 40, 41, *range(300, 700, 23)]])
def test_gaps_are_bridged_and_reported(load, lost, rate):
    kept = np.delete(np.arange(1000), lost)
    recording = load(kept / rate, kept, digits=4 if rate == 2000 else 3)
    assert recording.rate == rate
    np.testing.assert_allclose(recording.data[:, 0], np.arange(1000))
    assert f"{len(lost)} samples missing" in recording.notes[0]


def test_a_gap_among_rounded_stamps_does_not_lower_the_rate(load):
    recording = load(np.r_[0:2000, 2100:4000] / 2000, digits=3)
    assert recording.rate == pytest.approx(2000, abs=2)
    assert "Gaps in time: 1," in recording.notes[0]


def test_a_late_stamp_is_not_a_gap(load):
    times = np.arange(4000) / 1000
    times[2000:2050] = times[2050]
    recording = load(times)
    assert (recording.rate, len(recording.data)) == (1000, 4000)


def test_a_file_that_is_mostly_a_gap_is_refused(load):
    with pytest.raises(InputError, match="split the file"):
        load(np.r_[0:100, 10**9 : 10**9 + 100] / 1000)


def test_stamps_made_on_arrival(load):
    times = np.arange(5000) // 12 * 12 / 250 + np.random.default_rng(0).uniform(0, 0.004, 5000)
    recording = load(times)
    assert (recording.rate, len(recording.data)) == (250, 5000)
    assert "uneven" in recording.notes[0]


@pytest.mark.parametrize("times", [[0, 2], [0, 1, 2, 4], [0, 1, 2.2, 3], [1, 1.5, 4, 60], [0, 0.37, 1.01]])
def test_a_typed_trajectory_passes_through_its_rows(load, times):
    angles = [10, 90, 45, 0][: len(times)]
    recording = load(times, angles)
    grid = times[0] + np.arange(len(recording.data)) / recording.rate
    assert grid[-1] == pytest.approx(times[-1])
    np.testing.assert_allclose(np.interp(times, grid, recording.data[:, 0]), angles, atol=1e-6)


def test_time_without_a_unit_is_seconds_only_beyond_doubt(load):
    assert load(np.arange(50) / 100, label="time").rate == 100
    with pytest.raises(InputError, match="--rate"):
        load(np.arange(50) * 2, label="time")
    assert load(np.arange(50) * 2, label="time", rate=500).rate == 500
    with pytest.raises(InputError, match="--rate"):
        load(np.arange(50) * 2, label="time", rate=600)


def test_a_broken_clock_needs_a_rate(load):
    restarted = np.r_[0:500, 0:500] / 1000
    with pytest.raises(InputError, match=r"line 502.*--rate"):
        load(restarted)
    assert "ignored" in load(restarted, rate=1000).notes[0]


def test_times_ruined_by_a_spreadsheet(tmp_path):
    (tmp_path / "trial.csv").write_text("time,emg\n00:00.0,1\n00:00.0,5\n00:00.0,2\n")
    with pytest.raises(InputError, match="--rate"):
        read(tmp_path / "trial.csv")
    assert read(tmp_path / "trial.csv", rate=1000).data.tolist() == [[1], [5], [2]]


def test_a_rate_in_the_title(load):
    assert load(np.arange(50), label="sample", title="Sample rate: 500 Hz\n").rate == 500
    with pytest.raises(InputError, match="--rate"):
        load(np.arange(50) / 1000, title="Sample rate: 500 Hz\n")
