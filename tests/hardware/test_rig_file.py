import re
import sys
import tomllib
from pathlib import Path

import gymnasium as gym
import numpy as np
import pytest
import tomli_w
from exolimb.core import InputError
from exolimb.emulator import Emulator
from exolimb.hardware.drivers.loading import connect_drives, connect_source
from exolimb.hardware.rigfile.reading import read_rig

SAMPLE = Path(__file__).parent / "samples" / "rig-v1.toml"


def test_the_frozen_sample_still_reads():
    _, device = read_rig(SAMPLE)
    assert (device.joints, device.worn, device.mains_hz) == (("elbow_flexion",), False, 60)
    assert (device.emg_channels, device.emg_rate) == (("triceps_long", "biceps_long"), 1000)
    # The file asks for 170 deg, but cannot widen the URDF's range.
    assert (device.limits.torque[0], *np.degrees([*device.limits.lower, *device.limits.upper]).round()) == (12, 0, 133)


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("version = 1", "version = 2", "Upgrade"),
        ("[robot]", "[robot", "not TOML"),
        ("mains_hz = 60", "", "mains_hz is missing"),
        ("[emg]", "[emgs]", "Unknown key 'emgs'. Did you mean 'emg'?"),
        ("sign = -1", "sing = -1", "[joints.elbow_flexion]: 'sing'. Did you mean 'sign'?"),
        ("sign = -1", "sign = 2", "joints.elbow_flexion.sign is 2. Input should be 1 or -1"),
        ("gear = 2", "gear = nan", "joints.elbow_flexion.gear is nan"),
        ("scale = -1", "gain = -1", "Choose from: source, scale, offset"),
        ("joints.elbow_flexion", "joints.elbow", "Choose from: shoulder_flexion"),
        ("biceps_long", "bicep_long", "Did you mean 'biceps_long'?"),
        ("biceps_long = 1", "biceps_long = 2", "needs a source of its own"),
        ("rate = 1000", "rate = 1926", "emg.rate must be a multiple of 1 / dt = 125 Hz"),
        ("lower_deg = 0", "lower_deg = 160", "lower_deg must be below upper_deg"),
        ("worn = false", "worn = true", "needs a [cuff] table"),
        ("worn = false", 'urdf = "gone.urdf"', "robot.urdf: Cannot read"),
    ],
)
def test_a_mistake_names_the_key_and_what_is_allowed(tmp_path, old, new, message):
    (tmp_path / "rig.toml").write_text(SAMPLE.read_text().replace(old, new))
    with pytest.raises(InputError, match=re.escape(message)):
        gym.make("exolimb/RemoteElbow-v0", backend=tmp_path / "rig.toml")


@pytest.mark.parametrize(
    ("driver", "options", "message"),
    [
        ("trigo", {}, "Did you mean 'trigno'?"),
        ("trigno", {"hots": "x"}, "Allowed: host, command_port, data_port"),
        ("trigno", {"data_port": 0}, "emg.options.data_port: Input should be greater"),
        ("gone.py:Amplifier", {}, "cannot load gone.py:Amplifier"),
        ("argparse:ArgumentParser", {}, "needs rate, channels, read, close"),
        ("lsl", {"name": "x"}, "pip install 'exolimb[lsl]'"),
        ("can", {"bus": {}, "ids": [1], "rate": 1}, "pip install 'exolimb[can]'"),
    ],
)
def test_a_driver_that_cannot_be_used_says_why(tmp_path, monkeypatch, driver, options, message):
    for module in ("pylsl", "can"):
        monkeypatch.setitem(sys.modules, module, None)
    with pytest.raises(InputError, match=re.escape(message)):
        connect_source("emg", driver, options, tmp_path)


@pytest.mark.parametrize(
    ("motors", "message"),
    [
        ([{"id": 1}], "needs a model"),
        ([{"id": 0, "model": "AK80-9"}], "id from 1 to 255"),
        ([{"id": 1, "model": "AK80"}], "Did you mean 'AK80-9'"),
        ([{"id": 1, "model": "AK80-9"}] * 2, "an id of its own"),
    ],
)
def test_a_motor_must_be_fully_described(tmp_path, motors, message):
    with pytest.raises(InputError, match=message):
        connect_drives("mit", {"motors": motors, "bus": {}}, tmp_path)


def test_the_example_drivers_run_a_remote_rig(root, tmp_path):
    document = tomllib.loads((root / "examples" / "own_driver" / "rig.toml").read_text())
    document |= {"settle_s": 0.05, "safety": {"guard": "thread", "stale_s": 60, "stall_s": 60, "behind_s": 60}}
    document["motion"] = document["emg"] | {"channels": {"elbow_flexion": "A"}, "unit": "deg"}
    del document["motion"]["rate"], document["motion"]["range_mv"]
    (tmp_path / "rig.toml").write_text(tomli_w.dumps(document))
    (tmp_path / "drivers.py").write_text((root / "examples" / "own_driver" / "drivers.py").read_text())
    with gym.make("exolimb/RemoteElbow-v0", backend=tmp_path / "rig.toml", duration_s=0.08) as env:
        env.reset()
        steps = [env.step([0.0]) for _ in range(10)]
    assert steps[-1][2:4] == (False, True)
    assert np.std([obs["emg"] for obs, *_ in steps]) == pytest.approx(20e-6, rel=0.4)
    assert 0 < np.abs([obs["wearer_q"] for obs, *_ in steps]).max() < np.radians(150)
    with pytest.raises(InputError, match="Use exolimb/RemoteElbow-v0"):
        gym.make("exolimb/PowerAssist-v0", backend=tmp_path / "rig.toml")


@pytest.mark.parametrize(
    ("settings", "message"),
    [({}, "left alone"), ({"faults": {"eeg-nan": 1}}, "needs the eeg stream"), ({"lsl": ["ecg"]}, "Choose from: emg")],
)
def test_the_emulator_refuses_bad_settings_and_spares_a_labs_rig_file(tmp_path, settings, message):
    (tmp_path / "rig.toml").write_text(SAMPLE.read_text())
    with pytest.raises(InputError, match=message):
        Emulator(tmp_path, **settings)
    assert (tmp_path / "rig.toml").read_text() == SAMPLE.read_text()
