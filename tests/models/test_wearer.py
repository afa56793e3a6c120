"""The wearer in the closed loop."""

import numpy as np
import pytest
from exolimb.controllers import Transparent
from exolimb.core import JOINTS
from exolimb.experiments.measures import clean_emg, during, tracking_rms_deg
from exolimb.experiments.protocols.bout import REMOTE, WORN, open_env, run_bout
from exolimb.experiments.protocols.loads import load_for_effort
from exolimb.models import MUSCLE_NAMES, MuscleTraits, Subject, Task
from exolimb.models.emg import ADC_RANGE_V, ADC_STEP_V, FULL_DRIVE_V
from exolimb.models.tasks.library import TASKS, hold
from exolimb.signals.spectra import mean_frequency, welch_spectrum
from scipy.signal import welch

BICEPS = MUSCLE_NAMES.index("biceps_long")


def bout(env_id=WORN, controller=None, options=None, **settings):
    with open_env(env_id, eeg_channels=0, **settings) as env:
        return run_bout(env, controller or Transparent(), 0, options=options)


def elbow_hold(seconds, load_kg, subject="reference", **more):
    return bout(
        REMOTE,
        subject=subject,
        task="elbow-hold",
        joints=["elbow_flexion"],
        load_kg=load_kg,
        duration_s=seconds,
        **more,
    )


def biceps(recorded, start_s, end_s=np.inf):
    return clean_emg(recorded, ["biceps_long"])[during(recorded, start_s, end_s)].ravel()


def mpf(signal):
    return mean_frequency(*welch_spectrum(signal, 2000))


@pytest.mark.parametrize("task", TASKS)
def test_every_task_is_followed(task):
    done = bout(task=task, load_kg=1, duration_s=max(2, TASKS[task].duration_s))
    assert not done.gave_up
    assert max(tracking_rms_deg(done, slice(None), [joint]) for joint in JOINTS) < 3.5


@pytest.mark.parametrize("env_id", [WORN, REMOTE])
def test_the_shoulder_behaves_at_a_right_angle_of_abduction(env_id):
    angles = {
        "shoulder_abduction": np.radians([60, 90, 90, 90, 105]),
        "elbow_flexion": np.radians([20, 20, 20, 70, 20]),
    }
    done = bout(env_id, task=Task.from_waypoints([0, 1, 2, 4, 6], angles), load_kg=0.5, duration_s=7)
    assert np.degrees(np.abs(done.truth["arm_q"] - done.truth["intent"]).max()) < 8


class Lifting(Transparent):
    def step(self, obs):
        return super().step(obs) + 8.0


def test_the_wearer_eases_off_when_helped():
    settings = {"task": "elbow-hold", "joints": ["elbow_flexion"], "load_kg": 2, "duration_s": 8}
    alone, helped = bout(**settings), bout(controller=Lifting(), **settings)
    late = during(helped, 6)
    share = helped.truth["assist_torque"][late, 3].mean() / alone.truth["muscle_torque"][late, 3].mean()
    assert 0.3 < share < 0.6
    assert biceps(helped, 6).std() / biceps(alone, 6).std() == pytest.approx(1 - share, abs=0.08)
    assert tracking_rms_deg(helped, late, ["elbow_flexion"]) < 1.5


def test_a_hard_hold_tires_and_then_fails():
    held = elbow_hold(200, load_for_effort(Subject(), 0.7))
    formula = -np.log(1 - 0.00094 * 0.3 / (0.00912 * 0.7)) / 0.00094
    assert held.gave_up
    assert 0.7 * formula < held.time[-1] < 1.6 * formula
    assert np.degrees(held.truth["arm_q"][-1, 3]) < 75
    assert mpf(biceps(held, held.time[-1] - 8)) < 0.88 * mpf(biceps(held, 0, 5))


def test_emg_follows_drive_and_rises_with_fatigue():
    quiet = Subject(crosstalk=0, fatigability=0)
    light, heavy, tired = (
        elbow_hold(8, 1, quiet),
        elbow_hold(8, 7, quiet),
        elbow_hold(8, 1, quiet, options={"fatigue": 0.3}),
    )
    for held in (light, heavy):
        drive = held.truth["activation"][:, BICEPS].mean()
        assert held.emg[:, 1].std() == pytest.approx(FULL_DRIVE_V * drive, rel=0.12)
    assert biceps(tired, 0).std() / biceps(light, 0).std() == pytest.approx(1 / 0.7, rel=0.1)
    assert mpf(biceps(tired, 0)) < 0.85 * mpf(biceps(light, 0))
    # The same noise drives both, so the confound with force shows clearly.
    assert mpf(biceps(heavy, 0)) > 1.02 * mpf(biceps(light, 0))


def test_the_spectrum_shifts_with_muscle_length():
    frequencies = [
        mpf(biceps(bout(REMOTE, task=hold("x", elbow_flexion=angle), joints=["elbow_flexion"], duration_s=4), 0))
        for angle in (30, 120)
    ]
    assert frequencies[1] > 1.05 * frequencies[0]


def test_rms_falls_in_a_maximal_effort():
    class Pinning(Transparent):
        def step(self, obs):
            return 150 * (np.radians(82) - obs["q"]) - 2 * obs["qd"]

    straining = bout(
        controller=Pinning(),
        subject=Subject(strength=0.15),
        task="elbow-hold",
        joints=["elbow_flexion"],
        load_kg=3,
        duration_s=22,
    )
    assert straining.truth["activation"][during(straining, 3), BICEPS].mean() > 0.9
    assert 0.35 < biceps(straining, 20).std() / biceps(straining, 1, 3).std() < 0.7


def test_emg_is_continuous_across_steps():
    jumps = np.abs(np.diff(elbow_hold(8, 3).emg[16:, 1], prepend=0)).reshape(-1, 16).mean(axis=0)
    assert jumps.max() / jumps.min() < 1.25


def test_mains_noise_crosstalk_and_the_adc():
    rest = {"task": hold("hanging"), "joints": ["elbow_flexion"], "load_kg": 0, "duration_s": 4}
    hum = bout(REMOTE, subject=Subject(mains_v=1e-4, mains_hz=60), **rest).emg
    frequencies, power = welch(hum, 2000, nperseg=2000, axis=0)
    assert frequencies[power.sum(axis=1).argmax()] == 60
    floor = bout(REMOTE, subject=Subject(mains_v=0, emg_gain=0.01, artefact_v=0, noise_floor_v=2e-5), **rest).emg
    assert floor.std() == pytest.approx(2e-5, rel=0.03)
    triceps = [elbow_hold(2, 6, Subject(crosstalk=leak, cocontraction=0)).emg[:, 2].std() for leak in (0, 0.2)]
    assert triceps[1] > 4 * triceps[0]
    loud = elbow_hold(1, 6, Subject(emg_gain=20, muscles={"biceps_long": MuscleTraits(emg_gain=3)})).emg
    assert loud.max() == -loud.min() == pytest.approx(ADC_RANGE_V)
    np.testing.assert_allclose(loud / ADC_STEP_V, np.rint(loud / ADC_STEP_V), atol=1e-6)


def test_movement_adds_a_slow_artefact():
    slow = [
        np.abs(
            bout(REMOTE, subject=Subject(artefact_v=volts), duration_s=4).emg[:, 1].reshape(-1, 400).mean(axis=1)
        ).max()
        for volts in (0, 2e-4)
    ]
    assert slow[1] > 10 * slow[0]


def test_presets_show_their_condition():
    def shake_and_effort(subject):
        held = bout(REMOTE, subject=subject, task="elbow-hold", load_kg=0.5, duration_s=5)
        frequencies, power = welch(held.truth["arm_q"][:, 5], 125, nperseg=250)
        return power[(frequencies > 4) & (frequencies < 6)].sum(), held.truth["activation"][:, BICEPS].mean()

    usual, weak, elderly, tremulous = map(shake_and_effort, ("reference", "weak", "elderly", "tremulous"))
    assert tremulous[0] > 30 * usual[0]
    assert weak[1] > elderly[1] > 1.3 * usual[1]
