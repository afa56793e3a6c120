from pathlib import Path

import numpy as np
import pytest
from exolimb.core.errors import InputError
from exolimb.recordings import read

DATA = Path(__file__).resolve().parents[3] / "shared" / "data"
pytestmark = pytest.mark.skipif(not DATA.is_dir(), reason="the public recordings are not in ../shared/data")


@pytest.mark.parametrize(
    ("name", "rate", "first"),
    [
        ("plux_biceps_cyclic_fatigue.csv", 1000, ("biceps", "counts")),
        ("muse_ssvep_20_30hz.csv", 256, ("TP9", "")),
    ],
)
def test_plain_tables_equal_numpy(name, rate, first):
    recording = read(DATA / name)
    assert (recording.rate, (recording.channels[0], recording.units[0])) == (rate, first)
    np.testing.assert_allclose(recording.data, np.loadtxt(DATA / name, delimiter=",", skiprows=1)[:, 1:])


@pytest.mark.parametrize(
    ("name", "kind"),
    [
        ("biosemi_stim_channel.bdf", "BDF"),
        ("delsys_emgworks_label_header.csv", "EMGworks"),
        ("eegmmidb_S001R02_eyes_closed.edf", "EDF"),
        ("lsl_clock_resets.xdf", "XDF"),
        ("openbci_v6_blinks_jaw_alpha.txt", "OpenBCI"),
        ("opensignals_forearm_emg.txt", "OpenSignals"),
        ("opensim_arm_id.sto", "OpenSim"),
        ("opensim_arm_ik.mot", "OpenSim"),
        ("plux_biceps_cyclic_fatigue.h5", "HDF5"),
        ("spikerbox_biceps_sustained_max.wav", "WAV"),
        ("upper_limb_markers_emg.c3d", "C3D"),
        ("vicon_devices_emg.csv", "Vicon"),
        ("vicon_two_sections_abridged.csv", "Vicon"),
    ],
)
def test_other_formats_are_refused_by_name(name, kind):
    with pytest.raises(InputError, match=f"This is .*{kind}"):
        read(DATA / name, rate=1000)
