"""The whole back end against the emulator, judged by what a second node sees on the CAN bus."""

import ctypes
import json
import signal
import subprocess
import sys
import time
from contextlib import nullcontext
from dataclasses import astuple

import gymnasium as gym
import numpy as np
import pytest
from exolimb import controllers, experiments
from exolimb.core import DeviceError, InputError
from exolimb.envs import check_backend
from exolimb.experiments.live.rerun import rerun
from exolimb.experiments.protocols import calibration
from exolimb.hardware.rigfile.reading import read_rig
from exolimb.models import load_subject
from exolimb.models.tasks.library import TASKS
from exolimb.recordings.runs import read_run
from exolimb.sim.rig import Rig, assemble

ELBOW, WRIST, PUSH_NM, ELBOW_FULL_SCALE_NM = 1, 2, 3.0, 40.0
WEIGHT_NM = 2.2


def push(env):
    return env.step(env.device.kinematics.gravity_torque([np.pi / 2, 0]) + np.array([PUSH_NM, 0]))


def pushing(frame):
    return frame.drive == ELBOW and frame.damping == 0 and frame.torque * ELBOW_FULL_SCALE_NM > WEIGHT_NM + 2


def start(env, wire):
    env.arm()
    env.reset()
    for _ in range(12):
        push(env)
    wire.until(pushing)
    return env


def assert_safe(wire):
    """Straight from full assist to full damping, with the push gone and no drive switched off."""
    first = wire.until(lambda frame: frame.drive == ELBOW and frame.damping > 0)
    after = [first, *(wire.until(lambda frame: True) for _ in range(3))]
    assert {(frame.kind, frame.stiffness) for frame in after} == {("command", 0)}
    assert all(frame.damping > (3 if frame.drive == ELBOW else 0.1) for frame in after)
    assert abs(first.torque * ELBOW_FULL_SCALE_NM) < WEIGHT_NM + 0.5
    return first


@pytest.mark.parametrize(
    ("fault", "cause"),
    [
        ("emg-stale", "emg: the stream is stale"),
        ("emg-lost", "emg: the stream is lost"),
        ("emg-nan", "emg: deltoid_anterior is NaN"),
        ("emg-railed", "deltoid_anterior is railed"),
        ("emg-detached", "deltoid_anterior is detached: its signal is flat"),
        ("emg-hum", "deltoid_anterior is detached: it carries only mains hum"),
        ("cuff-force", "force on the upper_arm cuff is 300 N"),
        ("drive-error", "wrist_flexion reports over-temperature"),
        ("drive-silent", "wrist_flexion is stale"),
    ],
)
def test_a_device_fault_latches_the_safe_state(make, emulator, wire, fault, cause):
    env = start(make(stale_s=1.0 if "stale" in cause else 60), wire)
    emulator.inject(fault)
    terminated = truncated = False
    while not (terminated or truncated):
        obs, _, terminated, truncated, info = push(env)
    assert cause in info["ended"]
    assert all(np.isfinite(values).all() for values in obs.values())
    assert_safe(wire)
    emulator.inject("none")
    assert push(env)[4]["ended"] == info["ended"]
    with pytest.raises(DeviceError, match="arm"):
        env.reset()
    assert env.report()["state"] == "safe"


def _fail_in_a_with_block(env):
    with env:
        raise KeyError("gain")


@pytest.mark.parametrize(
    ("mishap", "raised", "cause"),
    [
        (lambda env: env.step([np.nan, 0]), InputError, "elbow_flexion is nan"),
        (_fail_in_a_with_block, KeyError, "exception: KeyError"),
        (lambda env: sys.excepthook(OSError, OSError("oops"), None), None, "exception: OSError: oops"),
        (lambda env: signal.raise_signal(signal.SIGINT), KeyboardInterrupt, "Ctrl-C"),
        (lambda env: signal.raise_signal(signal.SIGTERM), SystemExit, "SIGTERM"),
    ],
    ids=["nan-torque", "exception", "uncaught", "ctrl-c", "sigterm"],
)
def test_a_mishap_in_the_program_latches_the_safe_state(make, wire, mishap, raised, cause):
    usual = signal.signal(signal.SIGINT, signal.default_int_handler)
    env = start(make(), wire)
    with pytest.raises(raised) if raised else nullcontext():
        mishap(env)
    assert_safe(wire)
    assert cause in env.report()["cause"]
    env.close()
    assert signal.signal(signal.SIGINT, usual) is signal.default_int_handler


def test_a_stall_is_caught_even_while_it_holds_the_interpreter(make, wire):
    env = start(make(guard="process", stall_s=0.5), wire)
    ctypes.PyDLL(None).usleep(1_500_000)
    resumed = time.monotonic()
    assert assert_safe(wire).time < resumed
    assert "controller: stalled" in push(env)[4]["ended"]


def test_a_loop_that_falls_behind_is_stopped(make, wire):
    env = start(make(behind_s=1.0), wire)
    time.sleep(1.1)
    assert "behind real time" in push(env)[4]["ended"]
    assert_safe(wire)


_VICTIM = """
import os, signal, sys
import numpy as np
from exolimb.hardware.backend import Hardware

rig = Hardware(sys.argv[1])
rig.arm()
rig.reset(None, {})
for _ in range(12):
    rig.step(np.array([5.2, 0.0]))
os.killpg(0, signal.SIGKILL)
"""


def test_the_guard_outlives_a_kill_and_leaves_the_drives_damping(rig_file, wire):
    command = [sys.executable, "-c", _VICTIM, rig_file(guard="process")]
    done = subprocess.run(command, capture_output=True, text=True, start_new_session=True, check=False)
    assert (done.returncode, done.stderr.strip()) == (-signal.SIGKILL, "Safe state. controller: its process died.")
    wire.until(pushing)
    assert_safe(wire)
    wire.until(lambda frame: frame.drive == ELBOW and frame.damping > 3 and abs(frame.torque) < 1e-3)


def test_motors_stay_off_until_homed_and_armed_and_go_off_again(make, wire):
    env = make(lambda rig: rig["drives"].update(keeps_zero=False))
    # The wearer may still be taking up the robot's weight, and homing a sagging arm would spoil later tests.
    end = time.monotonic() + 60
    while np.abs(np.degrees(env.reset()[0]["q"]) - [90, 0]).max() > 5:
        assert time.monotonic() < end, "the joints never read their offsets"
        time.sleep(0.05)
    push(env)
    with pytest.raises(DeviceError, match="home"):
        env.arm()
    with pytest.raises(InputError, match="arm it first"):
        experiments.calibrate(controllers.create("power-assist"), env)
    env.home()
    env.arm()
    wire.until(lambda frame: frame.kind == "enable")
    neutral = wire.frames[-3:-1]
    assert {frame.kind for frame in wire.frames[:-3]} == {"disable", "zero"}
    assert [(frame.kind, frame.damping, round(frame.torque, 3)) for frame in neutral] == [("command", 0, 0)] * 2
    env.close()
    wire.until(lambda frame: frame.drive == ELBOW and frame.kind == "command" and frame.damping > 0)


def test_arming_again_needs_the_cause_to_be_gone(make, emulator, wire):
    env = start(make(), wire)
    emulator.inject("drive-error")
    while not push(env)[2]:
        pass
    with pytest.raises(DeviceError, match=r"cannot be armed.*over-temperature"):
        env.arm()
    emulator.inject("none")
    # Reports of the error may still be on their way.
    for _ in range(200):
        try:
            env.arm()
            break
        except DeviceError as error:
            assert "over-temperature" in str(error)
    assert not push(start(env, wire))[2]


class NeedsEeg(controllers.Transparent):
    needs = ("FCz", "biceps_long")


class ReadsEeg(controllers.Transparent):
    def step(self, obs):
        return super().step(obs) + obs["eeg"][0, 0]


def test_a_controller_that_needs_what_the_rig_lacks_is_refused(make, rig_file):
    env = make()
    for controller, message in ((NeedsEeg(), "needs FCz, which this rig lacks"), (ReadsEeg(), "rig has no eeg")):
        with pytest.raises(InputError, match=message):
            env.arm(controller)
    assert env.report()["state"] == "off"
    env.close()
    with pytest.raises(InputError, match="lacks FCz"):
        gym.make("exolimb/PowerAssist-v0", backend=rig_file(), eeg_channels=["FCz"])


def test_the_emulated_rig_conforms(rig_file):
    check_backend(rig_file(), steps=10)


def test_calibration_prompts_the_wearer_and_uses_no_ground_truth(make, monkeypatch, capsys):
    for name, value in {"TOURS": 2, "TOUR_STOPS": 2, "LEG_S": 0.6}.items():
        monkeypatch.setattr(calibration, name, value)
    monkeypatch.setattr(calibration, "_USUAL_DEG", {"elbow_flexion": (50, 52), "wrist_flexion": (0, 2)})
    env = make(cuff_force_n=600, overtravel_deg=90)
    env.arm()
    trials = calibration.CalibrationSession(env).trials(["fresh"])
    assert [(len(trial), trial.load_kg[0]) for trial in trials] == [(75, 0.5), (75, 1.5)]
    assert "Wearer: Hold 1.5 kg. Move slowly" in capsys.readouterr().err
    assert env.report()["state"] == "holding"


def test_a_driven_run_replays_bit_for_bit(cli, rig_file, tmp_path):
    arguments = "--controller tracker --option assist=0.3 --task elbow-hold --duration-s 0.6 --record a.exorun"
    done = cli("drive", "--backend", rig_file(cuff_force_n=600), "--arm", "--json", *arguments.split())
    assert done.returncode == 0, done.stderr
    report = json.loads(done.stdout)["hardware"]
    assert (report["steps"], report["streams"]["emg"]["dropped"]) == (75, 0)
    assert report["emg_latency_ms"]["median"] > 0
    run = read_run(tmp_path / "a.exorun")
    assert (run.complete, run.episodes[0].truth, run.settings["rig"]["emg"]["driver"]) == (True, {}, "trigno")
    assert "All 75 commands of tracker match" in cli("replay", "a.exorun").stdout
    assert not rerun(tmp_path / "a.exorun", None, {"assist": 0.6})["identical"]


def test_the_emulators_rig_file_describes_the_simulators_device(emulator):
    wired = read_rig(emulator.rig_file)[1]
    simulated = assemble(Rig(subject=load_subject(100), task=TASKS["elbow-hold"], joints=wired.joints))[2]
    for name in ("dt", "joints", "cuffs", "emg_channels", "emg_rate", "mains_hz"):
        assert getattr(wired, name) == getattr(simulated, name)
    np.testing.assert_array_equal(astuple(wired.limits), astuple(simulated.limits))
    for chain in ("kinematics", "arm"):
        torques = [getattr(device, chain).gravity_torque([1, 0.5], 2) for device in (wired, simulated)]
        np.testing.assert_allclose(*torques, rtol=0.002)
