"""Real files, each against another reader or another export of the same trial."""

import ezc3d
import mne
import numpy as np
import pytest
from exolimb.core.errors import InputError
from exolimb.recordings import match_muscle, read


@pytest.mark.parametrize(
    ("name", "rate", "first", "skipped", "columns", "scale"),
    [
        ("plux_biceps_cyclic_fatigue.csv", 1000, ("biceps", "counts"), 1, [1], 1),
        ("muse_ssvep_20_30hz.csv", 256, ("TP9", ""), 1, range(1, 7), 1),
        ("openbci_v6_blinks_jaw_alpha.txt", 250, ("EXG Channel 0", "V"), 5, range(1, 9), 1e-6),
        ("opensignals_forearm_emg.txt", 1000, ("CH1", "counts"), 3, [2, 3, 4], 1),
        ("delsys_emgworks_label_header.csv", 1259.259, ("Mini sensor 10: EMG 10", "V"), 18, [1, 15], 1),
        ("opensim_arm_ik.mot", 100, ("thorax_tilt", "deg"), 11, range(1, 26), 1),
        ("opensim_arm_id.sto", 100, ("thorax_tilt_moment", "N m"), 7, range(1, 26), 1),
        ("vicon_devices_emg.csv", 2000, ("Imported Analog EMG - Voltage 1", "V"), 5, range(2, 40), 1),
    ],
)
def test_tables_equal_numpy(real_data, name, rate, first, skipped, columns, scale):
    recording, separator = read(real_data / name), "\t" if "opensignals" in name else ","
    assert (recording.rate, (recording.channels[0], recording.units[0])) == (rate, first)
    expected = np.loadtxt(real_data / name, delimiter=separator, skiprows=skipped, usecols=columns, ndmin=2)
    np.testing.assert_allclose(recording.data[:, : len(columns)], expected * scale)


def test_hdf5_equals_its_csv(real_data):
    binary, text = (read(real_data / f"plux_biceps_cyclic_fatigue.{ending}") for ending in ("h5", "csv"))
    assert (binary.rate, binary.units) == (text.rate, text.units)
    np.testing.assert_array_equal(binary.data, text.data)


@pytest.mark.parametrize("name", ["eegmmidb_S001R02_eyes_closed.edf", "biosemi_stim_channel.bdf"])
def test_european_formats_equal_mne(real_data, name):
    recording, raw = read(real_data / name), mne.io.read_raw(real_data / name, verbose="error")
    assert recording.rate == raw.info["sfreq"]
    assert "Cz" in recording.channels
    np.testing.assert_allclose(recording.data, raw.get_data().T, atol=1e-12)


def test_c3d_equals_ezc3d_and_names_its_muscles(real_data):
    path = real_data / "upper_limb_markers_emg.c3d"
    recording, expected = read(path), ezc3d.c3d(str(path))["data"]
    assert (recording.rate, set(recording.units)) == (2000, {"V"})
    np.testing.assert_allclose(recording.data, expected["analogs"][0].T)
    assert {"biceps_long", "deltoid_anterior", "pectoralis_clavicular"} < set(map(match_muscle, recording.channels))
    marker = read(path, channels=["boite:gauche_ext Y"])
    assert (marker.rate, marker.units) == (100, ("mm",))
    seen = np.isfinite(expected["points"][1, 0])
    np.testing.assert_allclose(marker.data[seen, 0], expected["points"][1, 0, seen])
    assert f"filled from their neighbours: {(~seen).sum()} of 580" in " ".join(marker.notes)


def test_slower_channels_keep_their_own_clock(real_data):
    path = real_data / "delsys_emgworks_label_header.csv"
    assert "148.148 Hz" in read(path).notes[-1]
    slow = read(path, channels=["Mini sensor 11: ACC.Z 11"])
    assert (slow.units, slow.duration_s) == (("g",), pytest.approx(read(path).duration_s, abs=0.01))
    with pytest.raises(InputError, match="not sampled together"):
        read(path, channels=["Mini sensor 11: ACC.Z 11", "Mini sensor 11: EMG 11"])


def test_each_vicon_section_is_a_group(real_data):
    path = real_data / "vicon_two_sections_abridged.csv"
    devices, marker = read(path), read(path, channels=["Subject1:HV Z"])
    assert (devices.rate, devices.data.shape, devices.select("VL").data[0, 0]) == (300, (6, 26), 0.0037236)
    assert (marker.rate, marker.data[:, 0].tolist()) == (100, [1780.67, 1780.88])


def test_a_clock_reset_and_a_doubtful_rate_are_reported(real_data):
    recording = read(real_data / "lsl_clock_resets.xdf")
    assert (recording.rate, recording.data.shape) == (100, (27815, 8))
    assert "Gaps in time: 1" in " ".join(recording.notes) and "--rate 92.93" in recording.notes[-1]
    assert read(real_data / "lsl_clock_resets.xdf", rate=92.93).rate == 92.93


def test_wav_stays_in_counts(real_data):
    recording = read(real_data / "spikerbox_biceps_sustained_max.wav")
    assert (recording.rate, recording.units, len(recording.data)) == (44100, ("counts",), 1132444)


@pytest.mark.parametrize("ending", ["h5", "edf", "bdf", "c3d", "xdf", "wav"])
def test_a_file_cut_short_is_refused_or_noted(real_data, tmp_path, ending):
    whole = next(real_data.glob(f"*.{ending}"))
    for length in (200, whole.stat().st_size // 2):
        (tmp_path / "cut").write_bytes(whole.read_bytes()[:length])
        try:
            assert set(read(tmp_path / "cut").notes) - set(read(whole).notes)
        except InputError as error:
            assert "cut" in str(error)
