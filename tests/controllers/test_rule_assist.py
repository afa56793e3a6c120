from dataclasses import replace

import numpy as np
import pytest
from exolimb import controllers
from exolimb.controllers.fuzzy_neuro import _membership
from exolimb.controllers.rules import Sueful6, WExos
from exolimb.controllers.rules.inference import Wiring
from exolimb.controllers.rules.rule_base import SENSOR, SUEFUL_6, W_EXOS
from exolimb.core import JOINTS, InputError
from exolimb.experiments.measures import delivered_share, during, emg_rms, tracking_rms_deg
from exolimb.experiments.protocols import calibration
from exolimb.experiments.protocols.bout import REMOTE, WORN, device_of, open_env, run_bout
from exolimb.experiments.studies.rules.tasks import DRINK
from hypothesis import given, settings
from hypothesis import strategies as st

SIX = {"subject": 0, "task": DRINK, "joints": list(SUEFUL_6), "load_kg": 1, "eeg_channels": 0}
EXTENSORS = ("extensor_carpi_radialis", "extensor_carpi_ulnaris")


@pytest.fixture(scope="module")
def rig():
    with open_env(WORN, eeg_channels=0) as env:
        return device_of(env), env.reset(seed=0)[0]


@pytest.fixture(scope="module")
def trials():
    with pytest.MonkeyPatch.context() as patch, open_env(WORN, **SIX) as env:
        patch.setattr(calibration, "TOURS", 4)
        return calibration.CalibrationSession(env).trials(["fresh"])


def drink(controller):
    with open_env(WORN, duration_s=8, **SIX) as env:
        return run_bout(env, controller, 0)


def output(wiring, joint, sensed=0.0, **levels):
    """With the printed commands: 1 for small and 2 for big."""
    rules, row = wiring.joints[joint].rules, np.array([[levels.get(name, 0.0) for name in wiring.channels]])
    shares = wiring.shares(row, sensed)[0, list(wiring.joints).index(joint)]
    return shares[: len(rules)] @ [rule.command * rule.motion.direction for rule in rules]


def help_given(controller, device, obs, volts):
    """Torque beyond the transparent robot's, after 3 s of these steady levels."""
    follower, samples = controllers.Transparent(), round(device.dt * device.emg_rate)
    controller.reset(device)
    follower.reset(device)
    wave = np.sqrt(2) * np.sin(2 * np.pi * 120 * np.arange(3 * device.emg_rate) / device.emg_rate)
    for block in np.outer(wave, [volts.get(name, 0) for name in device.emg_channels]).reshape(-1, samples, 16):
        ours, plain = (one.step(obs | {"emg": block, "cuff": 0 * obs["cuff"]}) for one in (controller, follower))
    return ours - plain


def test_the_rule_counts_are_the_published_ones():
    counts = {joint: len(rules.rules) for joint, rules in W_EXOS.items()}
    assert counts["wrist_deviation"] == 18
    assert counts["forearm_pronation"] + counts["wrist_flexion"] == 27


@settings(max_examples=15, deadline=None, derandomize=True)
@given(st.lists(st.floats(0, 4), min_size=14, max_size=14), st.floats(-3, 3))
def test_the_output_is_the_weighted_mean_of_product_rules(rig, values, sensed):
    wiring = Wiring("test", SUEFUL_6, rig[0])

    def by_hand(rules, levels, sensed):
        def holds(name, sets):
            position, count = (sensed + 2, 5) if name == SENSOR else (levels[name], 3)
            degrees = np.array([_membership(position, k, count) for k in range(count)])
            return degrees[list(sets)].sum() / degrees.sum()

        fitness = [np.prod([holds(*condition) for condition in rule.when.items()]) for rule in rules]
        kept = [max(0, 1 - levels[rule.damped_by] / 2) if rule.damped_by else 1 for rule in rules]
        return np.average(np.multiply(kept, [rule.command * rule.motion.direction for rule in rules]), weights=fitness)

    levels = dict(zip(wiring.channels, values, strict=True))
    for joint, base in SUEFUL_6.items():
        expected = by_hand(base.rules, levels, sensed) - by_hand(base.rules, dict.fromkeys(levels, 0.0), 0.0)
        assert output(wiring, joint, sensed, **levels) == pytest.approx(expected, abs=1e-12)


def test_a_wrist_motion_needs_both_of_its_muscles(rig):
    wiring = Wiring("test", W_EXOS, rig[0])
    one, mixed, both = (
        output(wiring, "wrist_flexion", **dict(zip(EXTENSORS, levels, strict=True)))
        for levels in ((3, 0), (3, 1), (3, 3))
    )
    assert both < -0.9
    assert mixed / both == pytest.approx(0.5, abs=0.03)
    assert abs(one) < 0.05


def test_the_sensor_leads_only_until_the_muscle_is_big(rig):
    wiring, strong = Wiring("test", W_EXOS, rig[0]), dict.fromkeys(EXTENSORS, 3)
    assert output(wiring, "wrist_flexion", -1.0) < -0.25 < 0.25 < output(wiring, "wrist_flexion", 1.0)
    assert output(wiring, "wrist_flexion", -1.0, **strong) == pytest.approx(
        output(wiring, "wrist_flexion", 0.0, **strong), abs=0.07
    )


def test_the_pronator_cancels_supination_in_elbow_flexion(rig):
    wiring, supinating = Wiring("test", SUEFUL_6, rig[0]), {"supinator": 3, "biceps_long": 3}
    assert output(wiring, "forearm_pronation", **supinating) < -0.9
    assert output(wiring, "forearm_pronation", pronator_teres=2, **supinating) == pytest.approx(
        output(wiring, "forearm_pronation", pronator_teres=2), abs=0.07
    )


@pytest.mark.parametrize(("name", "covered"), [("w-exos", W_EXOS), ("sueful-6", SUEFUL_6)])
def test_other_joints_stay_transparent_and_silence_gives_no_help(rig, name, covered):
    device, obs = rig
    assert help_given(controllers.create(name), device, obs, {}) == pytest.approx(0, abs=1e-12)
    active = dict.fromkeys(["deltoid_anterior", "deltoid_posterior", "pectoralis_clavicular"], 2e-4)
    active |= dict.fromkeys(["biceps_long", "biceps_short", "pronator_teres", "flexor_carpi_radialis"], 2e-4)
    active |= dict.fromkeys(["flexor_carpi_ulnaris", "extensor_carpi_ulnaris", "infraspinatus"], 2e-4)
    helped = help_given(controllers.create(name), device, obs, active) != 0
    assert helped.tolist() == [joint in covered for joint in JOINTS]


def test_help_is_bounded_and_needs_no_particular_rate_or_order(rig):
    device, obs = rig
    other = replace(device, emg_channels=device.emg_channels[::-1], emg_rate=1000.0, dt=0.004)
    usual, large, huge, elsewhere = (
        help_given(WExos(), one, obs, dict.fromkeys(EXTENSORS, volts))[5]
        for one, volts in ((device, 6e-5), (device, 4e-4), (device, 4e-3), (other, 6e-5))
    )
    assert large < usual < 0
    assert huge == pytest.approx(large, rel=1e-3)
    assert elsewhere == pytest.approx(usual, rel=0.03)


def test_adaptation_brings_the_share_to_its_setting_and_saves_emg(trials):
    controller = Sueful6(0.3)
    alone, before = drink(controllers.Transparent()), drink(controller)
    controller.calibrate(trials)
    after, steps = drink(controller), during(alone, 3)
    assert 0.03 < delivered_share(before, steps) < 0.22
    assert delivered_share(after, steps) == pytest.approx(0.3, abs=0.06)
    assert emg_rms(after, steps, ["deltoid_anterior"]) < 0.8 * emg_rms(alone, steps, ["deltoid_anterior"])
    assert tracking_rms_deg(after, steps) < 4


def test_w_exos_helps_the_wrist_and_not_the_shoulder(trials, rig):
    controller = WExos(0.3)
    controller.calibrate(trials)
    truth = drink(controller).truth
    given, own = (truth[key][400:] for key in ("assist_torque", "muscle_torque"))
    share = dict(zip(JOINTS, np.sum(given * (given + own), 0) / (np.sum((given + own) ** 2, 0) + 1e-9), strict=True))
    assert share["wrist_deviation"] > 0.15
    assert abs(share["shoulder_flexion"]) < 0.03
    with pytest.raises(InputError, match="Calibrate on this rig"):
        controller.reset(rig[0])


@pytest.mark.parametrize(
    ("env_id", "keywords", "message"),
    [
        (REMOTE, {}, "needs a worn robot"),
        (WORN, {"joints": ["elbow_flexion"]}, "this rig has only elbow_flexion"),
        (WORN, {"emg_channels": EXTENSORS}, "needs EMG from flexor_carpi_radialis"),
    ],
)
def test_a_rig_that_does_not_fit_is_explained(env_id, keywords, message):
    with open_env(env_id, eeg_channels=0, **keywords) as env, pytest.raises(InputError, match=message):
        WExos().reset(device_of(env))


def test_bad_use_is_explained(trials, rig):
    dead = replace(trials[0], signals=trials[0].signals | {"emg": trials[0].signals["emg"] * (np.arange(16) != 9)})
    with pytest.raises(InputError, match="no EMG from supinator in"):
        WExos().calibrate([dead])
    with pytest.raises(InputError, match="got none"):
        WExos().calibrate([])
    with pytest.raises(InputError, match="before step"):
        WExos().step(rig[1])
    with pytest.raises(InputError, match="assist must be"):
        Sueful6(assist=20)
