from dataclasses import replace

import numpy as np
import pytest
from exolimb import controllers
from exolimb.controllers.assist.remote import virtual_angle
from exolimb.controllers.registry import BUILT_IN
from exolimb.core import InputError
from exolimb.experiments.measures import delivered_share, during, tracking_rms_deg
from exolimb.experiments.protocols import elbow_cycles as cycles
from exolimb.experiments.protocols.bout import REMOTE, WORN, open_env, run_bout
from exolimb.experiments.protocols.calibration import CalibrationSession
from exolimb.experiments.protocols.playback import robot_angle
from exolimb.models import MUSCLE_NAMES, ElectrodeFault, Subject
from exolimb.models.tasks.task import in_sequence

# Tires three times as fast as usual, which keeps the bouts short.
QUICK = Subject(fatigability=3)
PERIOD_S = 2.5


@pytest.fixture(scope="module")
def worn_file(tmp_path_factory):
    controller, path = controllers.create("power-assist"), tmp_path_factory.mktemp("worn") / "calibration.json"
    with open_env(WORN, subject=100, eeg_channels=0) as env:
        CalibrationSession(env).calibrate(controller).save_calibration(path)
    return path


@pytest.fixture(scope="module")
def remote():
    with cycles.remote_env(QUICK, task=cycles.curls(PERIOD_S), duration_s=300) as env:
        session = CalibrationSession(env)
        made = {name: session.calibrate(controllers.create(name)) for name in ("power-assist", "fuzzy", "tracker")}
        return made, run_bout(env, controllers.Transparent(), 1, until=cycles.exhausted_after_a_cycle(PERIOD_S))


def worn_bout(controller, **settings):
    with open_env(WORN, subject=100, load_kg=1, duration_s=11, eeg_channels=0, **settings) as env:
        return run_bout(env, controller, 0)


def test_the_transparent_robot_neither_helps_nor_hinders():
    bout = worn_bout(controllers.create("transparent"))
    assert abs(delivered_share(bout, slice(None))) < 0.03
    assert bout.truth["assist_torque"][:, 3].std() < 0.4


@pytest.mark.parametrize(("assist", "most_error_deg"), [(0.2, 3), (0.45, 5), (0.8, 12)])
def test_the_robot_delivers_its_share_and_stays_stable(worn_file, assist, most_error_deg):
    bout = worn_bout(controllers.create("power-assist", assist=assist, calibration=worn_file), task="drink")
    assert delivered_share(bout, during(bout, 4)) == pytest.approx(assist, rel=0.15)
    assert tracking_rms_deg(bout, during(bout, 4)) < most_error_deg


def test_uncalibrated_it_is_cautious():
    bout = worn_bout(controllers.create("power-assist", assist=0.4))
    assert 0.1 < delivered_share(bout, during(bout, 4)) < 0.4


def test_channels_are_found_by_name(worn_file):
    usual = worn_bout(controllers.create("power-assist", calibration=worn_file))
    flipped = worn_bout(
        controllers.create("power-assist", calibration=worn_file), emg_channels=usual.device.emg_channels[::-1]
    )
    np.testing.assert_array_equal(flipped.signals["q"], usual.signals["q"])


def test_a_calibration_for_another_rig_is_refused(worn_file):
    controller = controllers.create("power-assist", calibration=worn_file)
    with open_env(REMOTE) as env, pytest.raises(InputError, match="is for a worn rig"):
        controller.reset(env.unwrapped.device)
    with open_env(WORN, emg_channels=["biceps_long"]) as env, pytest.raises(InputError, match="needs biceps_short"):
        controller.reset(env.unwrapped.device)
    with pytest.raises(InputError, match="was made with compensation=None"):
        controllers.create("tracker", calibration=worn_file)


def test_the_virtual_forearm_settles_where_its_spring_balances():
    assert virtual_angle(np.full(2000, 3.6), 0.008)[-1] == pytest.approx(0.5)


def overshoot(bout, controller, **more):
    robot = robot_angle(bout, QUICK, controller, **more)
    return cycles.peak_errors_deg(robot, cycles.wearer_elbow(bout.signals), bout.device.dt, PERIOD_S)


def test_fatigue_causes_overshoot_and_compensation_removes_it(remote):
    made, bout = remote
    none, fuzzy, tracker = (overshoot(bout, controller) for controller in made.values())
    assert none[-8:].mean() - none[:3].mean() > 10
    assert abs(fuzzy[-8:].mean()) < 0.5 * none[-8:].mean()
    assert abs(tracker[-8:].mean()) < 5
    truth = bout.truth["fatigue"][-1, MUSCLE_NAMES.index("biceps_long")]
    assert made["tracker"].fatigue["biceps_long"] == pytest.approx(truth, abs=0.06)
    assert made["tracker"].fatigue["triceps_lateral"] < 0.4 * truth


def test_the_tracker_follows_emg_not_the_persons_angle(remote):
    made, bout = remote
    peak = [np.degrees(robot_angle(bout, QUICK, made["tracker"], slice(1250), scale).max()) for scale in (1, 0.6, 0)]
    assert peak[1] / peak[0] == pytest.approx(0.6, abs=0.07)
    assert peak[2] < 1


def test_the_tracker_does_not_take_a_heavier_load_for_fatigue(remote):
    tracker, curls, estimates = remote[0]["tracker"], cycles.curls(PERIOD_S), []
    task = in_sequence("step", [(curls, 3, 1.0), (curls, 2, 4.0)])
    with cycles.remote_env(QUICK, task=task, duration_s=task.duration_s) as env:
        bout = run_bout(env, tracker, 0, until=lambda info: estimates.append(tracker.fatigue["biceps_long"]))
    assert bout.emg[-5000:, 1].std() > 1.8 * bout.emg[:5000, 1].std()
    assert estimates[-1] == pytest.approx(bout.truth["fatigue"][-1, MUSCLE_NAMES.index("biceps_long")], abs=0.02)


def test_whitening_does_not_magnify_an_electrode_that_lifts_off(remote):
    def estimates(name, faults):
        controller, torques = remote[0][name], []
        with cycles.remote_env(QUICK, task=cycles.curls(PERIOD_S), duration_s=7.5, electrode_faults=faults) as env:
            run_bout(env, controller, 0, until=lambda info: torques.append(controller.estimated_torque[0]))
        return np.reshape(torques[:936], (3, -1)).mean(axis=1)

    lifted = [ElectrodeFault("lift-off", "biceps_long", start_s=0.5, end_s=3.5)]
    plain, whitened = (estimates(name, lifted) - estimates(name, []) for name in ("power-assist", "tracker"))
    assert 0 < whitened[0] < 1.5 * plain[0]
    assert abs(whitened[2]) < 0.1 * plain[0]


@pytest.mark.parametrize("name", ["fuzzy", "tracker"])
def test_a_saved_calibration_gives_the_same_commands(remote, name, tmp_path):
    made, bout = remote
    made[name].save_calibration(tmp_path / "saved.json")
    loaded = controllers.create("power-assist", calibration=tmp_path / "saved.json")
    np.testing.assert_array_equal(*(robot_angle(bout, QUICK, one, slice(500)) for one in (made[name], loaded)))


def test_any_rate_and_block_size_will_do():
    with open_env(REMOTE) as env:
        device, (obs, _) = env.unwrapped.device, env.reset(seed=0)
    torques = []
    for rate, dt in ((2000, 0.008), (1000, 0.004), (1250, 0.02)):
        controller = controllers.create("power-assist")
        controller.reset(replace(device, emg_rate=rate, dt=dt))
        wave = 2e-4 * np.sin(2 * np.pi * 100 * np.arange(rate) / rate)[:, None] * [1, 1, 0, 0]
        for block in wave.reshape(-1, round(rate * dt), 4):
            controller.step(obs | {"emg": block})
        torques.append(controller.estimated_torque[0])
    assert torques == pytest.approx([68 / 600e-6 * 2e-4 / np.sqrt(2)] * 3, rel=0.02)


@pytest.mark.parametrize(
    ("name", "options", "message"),
    [
        ("power-asist", {}, "Did you mean 'power-assist'"),
        ("power-assist", {"assist": 20}, "assist must be a number from 0 to 0.8"),
        ("power-assist", {"gain": 1}, "Its options: assist"),
        ("mine.py", {}, "Name the class too"),
        ("missing.py:Mine", {}, "Cannot read the controller file"),
        ("no_such_package:Mine", {}, "Cannot import no_such_package"),
        ("collections:Nothing", {}, "has no class 'Nothing'"),
        ("collections:Counter", {}, "is not a controller"),
    ],
)
def test_a_bad_choice_of_controller_is_explained(name, options, message):
    with pytest.raises(InputError, match=message):
        controllers.create(name, **options)


def test_a_file_that_exits_as_it_is_imported_is_bad_input(tmp_path):
    (tmp_path / "script.py").write_text("import sys\nsys.exit(0)\n")
    with pytest.raises(InputError, match=r"SystemExit: 0 \(script.py, line 2\)"):
        controllers.create(f"{tmp_path / 'script.py'}:Mine")


@pytest.mark.parametrize("name", BUILT_IN)
def test_a_step_before_reset_is_explained(name):
    with pytest.raises(InputError, match="Call reset"):
        controllers.create(name).step({})


def test_reset_with_the_environment_is_explained():
    with open_env(REMOTE) as env, pytest.raises(InputError, match=r"env\.unwrapped\.device"):
        controllers.create("tracker").reset(env)
