from dataclasses import replace

import numpy as np
import pytest
from exolimb.controllers.motion import GatedReference
from exolimb.controllers.motion.intention import Effort
from exolimb.core import InputError, Trial
from exolimb.experiments.studies.motion.efforts import efforts, lift, switchings
from exolimb.experiments.studies.motion.rigs import BICEPS, DT, run_on, simulator
from exolimb.models import MUSCLE_NAMES, Subject
from exolimb.models.tasks.library import hold
from exolimb.models.tasks.task import in_sequence
from exolimb.sim.fittings.actuators import ShapeMemoryWire
from exolimb.sim.rig import Rig, assemble
from scipy import signal


@pytest.fixture(scope="module")
def device():
    subject = Subject(stature_m=1.73, mass_kg=70)
    return assemble(Rig(subject=subject, task=hold("still"), joints=("elbow_flexion",), emg_channels=(BICEPS,)))[2]


def observe(volts, press_n=0.0, angle_deg=30.0):
    cuff = np.zeros((3, 6))
    cuff[1, 0] = press_n
    emg = volts * np.sin(2 * np.pi * np.arange(16) / 16)[:, np.newaxis]
    return {"emg": emg, "cuff": cuff, "q": np.radians([angle_deg]), "qd": np.zeros(1)}


def calibrated(device, volts=1e-3, **options):
    seen = [observe(0.0)] * 270 + [observe(volts, 20.0)] * 40
    signals = {key: np.array([obs[key] for obs in seen]) for key in seen[0]}
    gate = GatedReference(**options)
    gate.calibrate([Trial("fresh", device, signals, np.zeros(len(seen)))])
    gate.reset(device)
    return gate


def test_the_envelope_is_the_published_chain_of_filters(device):
    emg = np.r_[0, np.random.default_rng(0).normal(0, 1e-4, 799)]
    band = signal.sosfilt(signal.butter(4, (20, 480), "bandpass", fs=1000, output="sos"), emg)
    expected = signal.sosfilt(signal.butter(10, 20, fs=1000, output="sos"), np.abs(band))[7::8]
    effort = Effort(replace(device, emg_rate=1000.0), BICEPS)
    found = [effort.read(observe(0.0) | {"emg": block})[0] for block in emg.reshape(-1, 8, 1)]
    np.testing.assert_allclose(found, expected, atol=1e-12)


def test_the_reference_catches_up_leads_and_falls(device):
    gate, rows = calibrated(device), []
    for volts in [5e-4] * 1250 + [0.0] * 200:
        torque = gate.step(observe(volts))
        rows.append((np.degrees(gate.reference), torque[0]))
    reference, torque = np.transpose(rows)
    np.testing.assert_allclose(np.diff(reference)[[20, 200, 1300]] / DT, [100, 10, -100])
    assert (reference.max(), reference[-1]) == pytest.approx((120, 0))
    assert (torque.min(), torque.max(), torque[1300]) == (0, 7, 0)


@pytest.mark.parametrize(("logic", "expected"), [("emg", [0, 0, 1, 1]), ("and", [0, 0, 0, 1]), ("or", [0, 1, 1, 1])])
def test_the_logic_joins_emg_and_pressure(device, logic, expected):
    gate, found = calibrated(device, logic=logic), []
    for volts, press_n in [(0.0, -10), (0.0, 10), (5e-4, -10), (5e-4, 10)]:
        for _ in range(30):
            gate.step(observe(volts, press_n))
        found.append(gate.intention)
    assert found == expected


def test_the_torque_reference_is_a_share_of_the_forearms_weight(device):
    gate = calibrated(device, assist=0.5)
    for _ in range(40):
        gate.step(observe(2e-3, angle_deg=90))
    assert gate.torque_reference == pytest.approx(0.5 * 2.6, rel=0.1)


def test_without_trials_it_stays_off_while_it_calibrates(device):
    slow, gate = replace(device, dt=0.1, emg_rate=160.0), GatedReference()
    gate.reset(slow)
    assert not any(gate.step(observe(1e-3 * (step > 100) * (-1) ** step))[0] for step in range(200))
    gate.step(observe(1e-3))
    assert gate.intention


def test_a_flat_calibration_is_refused(device):
    with pytest.raises(InputError, match="flat"):
        calibrated(device, volts=0.0)
    with pytest.raises(InputError, match="fresh"):
        GatedReference().calibrate([])


@pytest.mark.parametrize(
    ("on_s", "off_s", "blip", "in_time"),
    [(0.1, 0.2, 0, True), (0.2, 0.2, 0, False), (0.1, 0.4, 0, False), (0.1, 0.2, 1, False), (9, 0, 0, False)],
)
def test_the_score_counts_late_and_spurious_switching(on_s, off_s, blip, in_time):
    time = np.arange(0, 11, DT)
    gate = ((time >= 1 + on_s) & (time < 4 + off_s)) + blip * (np.abs(time - 8) < 0.01)
    (found,) = switchings(0.3 * ((time >= 1) & (time < 4)), gate)
    assert found.in_time == in_time


def test_a_lift_raises_the_wire_elbow_and_cooling_lowers_it():
    person, gate = Subject(), GatedReference()
    hard = in_sequence("hard", [(hold("rest", 2.5), 1, 0.0), (lift(120, 1, 0.5, 1), 1, 10.0)])
    gate.calibrate([run_on(ShapeMemoryWire(simulator(person, hard, wearer="remote")), gate, 0, 5)[0].as_trial("fresh")])
    wire = ShapeMemoryWire(simulator(person, efforts(person, 0.225, 1), wearer="remote"))
    bout, on = run_on(wire, gate, 1, 11, lambda: gate.intention)
    (found,) = switchings(bout.truth["activation"][:, MUSCLE_NAMES.index(BICEPS)], on)
    assert found.in_time
    angle = np.degrees(bout.signals["q"][:, 0])
    assert angle.max() == pytest.approx(30, abs=5)
    assert angle[-1] / angle.max() == pytest.approx(np.exp(-7 / (14 / 3)), abs=0.08)
