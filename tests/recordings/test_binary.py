"""Binary formats, written here by other libraries than those that read them where there is one."""

import datetime
import sys
import wave

import edfio
import h5py
import numpy as np
import openpyxl
import pytest
from exolimb.core.errors import InputError
from exolimb.recordings import blocks, read
from scipy.io import savemat

EMG = np.random.default_rng(0).normal(size=(40, 2)).round(3)
NAMES = ["biceps", "triceps"]


@pytest.mark.parametrize(
    "variables",
    [
        {"emg": EMG, "Fs": 500, "labels": np.array(NAMES, object), "unit": "mV"},
        {"data": EMG.T, "time": np.arange(40) / 500, "channels": NAMES, "units": ["mV", "mV"]},
        {"trial": {"biceps_mV": EMG[:, 0], "triceps_mV": EMG[:, 1]}, "sampling_rate": 500.0},
        {"biceps_mV": EMG[:, :1], "triceps_mV": EMG[:, 1:], "fs": 500, "angle": np.arange(20.0), "fs_angle": 250},
    ],
)
def test_matlab_variables_are_found_by_their_usual_names(tmp_path, variables):
    savemat(tmp_path / "trial.mat", variables)
    recording = read(tmp_path / "trial.mat")
    assert (recording.rate, recording.channels, recording.units) == (500, tuple(NAMES), ("V", "V"))
    np.testing.assert_allclose(recording.data, EMG * 1e-3)


def test_matlab_without_a_rate(tmp_path):
    savemat(tmp_path / "trial.mat", {"emg": EMG})
    with pytest.raises(InputError, match="--rate"):
        read(tmp_path / "trial.mat")
    assert read(tmp_path / "trial.mat", rate=200).channels == ("emg_1", "emg_2")


def test_matlab_with_a_rate_for_each_row(tmp_path):
    padded = np.vstack([EMG[:, 0], np.r_[EMG[:20, 1], np.zeros(20)]])
    savemat(tmp_path / "trial.mat", {"Data": padded, "Fs": [500, 250], "Channels": ["EMG 1", "ACC X"]})
    assert read(tmp_path / "trial.mat").channels == ("EMG 1",)
    np.testing.assert_array_equal(read(tmp_path / "trial.mat", channels="ACC X").data[:, 0], EMG[:20, 1])


def test_matlab_7_3_and_plain_hdf5(tmp_path):
    with h5py.File(tmp_path / "trial.mat", "w", userblock_size=512) as file:
        for name, value in {"emg": EMG.T, "fs": [[500.0]]}.items():
            file.create_dataset(name, data=value).attrs["MATLAB_class"] = np.bytes_("double")
    with (tmp_path / "trial.mat").open("r+b") as file:
        file.write(b"MATLAB 7.3 MAT-file".ljust(124) + b"\x00\x02IM")
    with h5py.File(tmp_path / "trial.h5", "w") as file:
        file.create_dataset("day/emg", data=EMG).attrs["sample_rate"] = 500
    for name in ("trial.mat", "trial.h5"):
        assert read(tmp_path / name).rate == 500
        np.testing.assert_array_equal(read(tmp_path / name).data, EMG)


@pytest.mark.parametrize("as_clock", [False, True])
def test_a_workbook_reads_like_its_table(tmp_path, as_clock):
    book = openpyxl.Workbook()
    book.active.append(["Notes: left arm"])
    sheet = book.create_sheet("EMG")
    for row in (["Trial 3"], [], ["time (s)", "biceps (mV)", "triceps (mV)"]):
        sheet.append(row)
    for index, row in enumerate(EMG.tolist()):
        sheet.append([datetime.time(12, 0, 0, 2000 * index) if as_clock else index / 500, *row])
    book.save(tmp_path / "trial.xlsx")
    recording = read(tmp_path / "trial.xlsx")
    assert (recording.rate, recording.channels) == (500, tuple(NAMES))
    np.testing.assert_allclose(recording.data, EMG * 1e-3)


def test_24_bit_wav_keeps_its_counts(tmp_path):
    counts = (EMG * 1e6).astype(int)
    with wave.open(str(tmp_path / "trial.wav"), "wb") as file:
        file.setparams((2, 3, 8000, 0, "NONE", ""))
        file.writeframes(b"".join(int(count).to_bytes(3, "little", signed=True) for count in counts.ravel()))
    np.testing.assert_array_equal(read(tmp_path / "trial.wav").data, counts)


def test_edf_with_two_rates(tmp_path):
    slow = edfio.EdfSignal(EMG[:10, 1], 10, label="angle", physical_dimension="deg")
    fast = edfio.EdfSignal(EMG[:, 0], 40, label="biceps", physical_dimension="mV")
    edfio.Edf([slow, fast]).write(tmp_path / "trial.edf")
    recording = read(tmp_path / "trial.edf")
    np.testing.assert_allclose(recording.data[:, 0], EMG[:, 0] * 1e-3, atol=1e-7)
    assert "'angle' at 10 Hz" in recording.notes[0]


def test_a_missing_library_says_what_to_install(tmp_path, monkeypatch):
    savemat(tmp_path / "trial.mat", {"emg": EMG})
    monkeypatch.setitem(sys.modules, "pymatreader", None)
    with pytest.raises(InputError, match=r"exolimb\[formats\]"):
        read(tmp_path / "trial.mat")


def test_too_large_a_file_is_refused_before_it_is_read(tmp_path):
    with (tmp_path / "huge.csv").open("wb") as file:
        file.truncate(blocks.MOST_BYTES + 10**8)
    with pytest.raises(InputError, match="limit is 4 GB"):
        read(tmp_path / "huge.csv")
    with h5py.File(tmp_path / "sparse.h5", "w") as file:
        file.create_dataset("emg", (10**9, 16), "i2", chunks=True)
    with pytest.raises(InputError, match="limit is 500 million"):
        read(tmp_path / "sparse.h5")
