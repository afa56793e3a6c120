import signal
import subprocess
import sys
from pathlib import Path

import gymnasium as gym
import numpy as np
import pytest
from exolimb import controllers
from exolimb.core import InputError
from exolimb.recordings.runs import blocks, read_run
from hypothesis import given, settings
from hypothesis import strategies as st

SAMPLE = Path(__file__).parent / "samples" / "v1.exorun"


def test_the_frozen_sample_still_reads():
    run = read_run(SAMPLE)
    (episode,) = run.episodes
    assert (run.complete, len(episode), episode.seed, episode.ended) == (True, 10, 1, None)
    assert run.settings["keywords"]["subject"] == 100
    assert (run.device.joints, run.device.eeg_channels) == (("elbow_flexion",), ("Cz",))
    assert episode.actions[-1, 0] == -0.0021335500781625057
    assert episode.signals["emg"].shape == (11, 16, 2)
    assert episode.signals["emg"][-1, -1, 0] == -6.103515625e-07


def test_a_recording_holds_what_happened_in_each_episode(tmp_path):
    seen, asked, sent = [], [], []
    with gym.make("exolimb/PowerAssist-v0", subject=100) as env:
        env.unwrapped.record(tmp_path / "a.exorun", operator="AB")
        controller, device = controllers.create("transparent"), env.unwrapped.device
        env.reset(seed=4)
        obs, _ = env.reset(seed=5, options={"fatigue": 0.1})
        controller.reset(device)
        for _ in range(5):
            seen.append(obs["emg"])
            asked.append(controller.step(obs) + 100)
            obs, *_, info = env.step(asked[-1])
            sent.append(info["torque"])
    run = read_run(tmp_path / "a.exorun")
    assert [(len(one), one.seed, one.options) for one in run.episodes] == [(0, 4, {}), (5, 5, {"fatigue": 0.1})]
    last = run.episodes[1]
    for stored, real in ((last.signals["emg"][:-1], seen), (last.actions, asked), (last.torque, sent)):
        np.testing.assert_array_equal(stored, real)
    np.testing.assert_array_equal(last.truth["fatigue"][-1], info["truth"]["fatigue"])
    np.testing.assert_array_equal(run.device.arm.gravity_torque(obs["q"], 1), device.arm.gravity_torque(obs["q"], 1))
    assert run.settings["operator"] == "AB"


@settings(max_examples=60, derandomize=True, deadline=None, database=None)
@given(st.integers(0, SAMPLE.stat().st_size - 1), st.booleans())
def test_a_cut_or_damaged_file_gives_a_true_prefix_or_a_clear_error(tmp_path_factory, at, cut):
    data, whole = bytearray(SAMPLE.read_bytes()), read_run(SAMPLE).episodes[0]
    header_end = data.index(b'{"seed"') - 9
    data[at] ^= 0x10
    path = tmp_path_factory.mktemp("runs") / "a.exorun"
    path.write_bytes(data[:at] if cut else data)
    if at < header_end:
        with pytest.raises(InputError, match=r"damaged|not a recorded run"):
            read_run(path)
        return
    run = read_run(path)
    assert not run.complete
    for episode in run.episodes:
        np.testing.assert_array_equal(episode.signals["emg"], whole.signals["emg"][: len(episode) + 1])


def test_a_later_version_is_refused(tmp_path):
    header = blocks.pack(blocks.HEADER, b'{"format": "exolimb-run", "version": 2}')
    (tmp_path / "a.exorun").write_bytes(blocks.SIGNATURE + header)
    with pytest.raises(InputError, match="Upgrade"):
        read_run(tmp_path / "a.exorun")


_WRITER = """
import os, resource, signal, sys
from exolimb.core import InputError, Reading
from exolimb.recordings.runs import read_run
from exolimb.recordings.runs.writer import RunWriter

run = read_run(sys.argv[1])
reading = Reading({key: rows[0] for key, rows in run.episodes[0].signals.items()})
for path in sys.argv[2:]:
    resource.setrlimit(resource.RLIMIT_FSIZE, (40_000 if "full" in path else 10**6, 10**6))
    writer = RunWriter(path, run.device, {})
    writer.begin(reading, 0, {})
    try:
        for step in range(200):
            writer.add([step], [step], reading)
    except InputError as error:
        print(step, error, flush=True)
os.kill(os.getpid(), signal.SIGKILL)
"""


def test_every_finished_step_outlives_a_full_disk_and_a_kill(tmp_path):
    command = [sys.executable, "-c", _WRITER, SAMPLE, "full.exorun", "killed.exorun"]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, check=False)
    assert done.returncode == -signal.SIGKILL, done.stderr
    assert "Cannot record to full.exorun" in done.stdout
    for name, steps in (("full", int(done.stdout.split()[0])), ("killed", 200)):
        run = read_run(tmp_path / f"{name}.exorun")
        assert not run.complete
        assert run.episodes[0].actions[:, 0].tolist() == list(range(steps))


@pytest.mark.parametrize(("name", "message"), [("old.exorun", "never overwritten"), ("a.csv", "must end in")])
def test_a_bad_name_is_refused_and_nothing_is_lost(tmp_path, name, message):
    (tmp_path / "old.exorun").write_text("precious")
    with gym.make("exolimb/RemoteElbow-v0") as env, pytest.raises(InputError, match=message):
        env.unwrapped.record(tmp_path / name)
    assert [path.read_text() for path in tmp_path.iterdir()] == ["precious"]
