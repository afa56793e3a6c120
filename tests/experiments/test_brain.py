"""The EEG sources and decoders in the closed loop, in short runs."""

from dataclasses import replace

import numpy as np
import pytest
from exolimb.controllers.brain import FlickerSelector, HybridEstimator, ImagerySelector, SelectedReach
from exolimb.controllers.brain.emg_motion import FOREARM
from exolimb.controllers.brain.fill_in import Network, fill_in
from exolimb.controllers.brain.hybrid import Senses, sampled
from exolimb.controllers.brain.imagery import mu_erd_pct
from exolimb.core import InputError
from exolimb.experiments.studies.brain import motor_imagery, ssvep
from exolimb.experiments.studies.brain import self_paced as loop
from exolimb.experiments.studies.brain.hybrid_motions import record, wandering
from exolimb.experiments.studies.brain.sessions import ELBOW, HOME_DEG, record_cues, rehearse, seated
from exolimb.models import Subject
from exolimb.models.brain.flicker import FlickerResponse
from exolimb.models.brain.mu import SUPPRESSION, MuRhythm
from exolimb.models.tasks.library import load_task
from exolimb.sim.rig import Rig
from exolimb.sim.scenes.cortex import CortexSimulator
from exolimb.sim.simulator import Simulator


def test_a_source_changes_only_the_eeg_and_a_reused_simulator_repeats():
    rig = Rig(subject=Subject(), task=load_task("elbow-curl"), joints=(ELBOW,), eeg_channels=("C3", "Oz"))

    def run(backend):
        backend.reset(np.random.default_rng(3), {})
        seen = [backend.step(np.zeros(1)).obs for _ in range(100)]
        return {key: np.concatenate([obs[key] for obs in seen]) for key in seen[0]}

    plain, with_mu = Simulator(rig), CortexSimulator(rig, MuRhythm(rig.subject))
    before, first, again = run(plain), run(with_mu), run(with_mu)
    plain.close(), with_mu.close()
    np.testing.assert_equal(first, again)
    added = (first.pop("eeg") - before.pop("eeg")).std(axis=0)
    assert added[0] > 3 * added[1] > 0
    np.testing.assert_equal(first, before)


def test_the_control_equals_a_run_without_erd():
    source, runs = motor_imagery.WithControl(Subject()), []
    for one in (source, MuRhythm(Subject(), depth=0)):
        with seated(Subject(), one, ["C3"], motor_imagery.imagine) as seat:
            runs.append(record_cues(seat, [(1.0, 0)], 0))
    assert np.abs(runs[0] - runs[1]).max() > 1e-6
    np.testing.assert_allclose(source.without_erd(runs[0], ["C3"]), runs[1], atol=1e-15)


def test_the_pilot_run_makes_up_for_a_shallow_suppression(monkeypatch):
    monkeypatch.setattr(motor_imagery, "CUES_IN_A_RUN", 2)
    usual = motor_imagery.depth_for_erd(Subject(), np.random.default_rng(0))
    monkeypatch.setattr("exolimb.models.brain.mu.SUPPRESSION", SUPPRESSION / 2)
    assert motor_imagery.depth_for_erd(Subject(), np.random.default_rng(1)) == pytest.approx(2 * usual, rel=0.25)


def test_the_error_potential_comes_from_unwanted_nudges_alone():
    def negativity_uv(subject):
        with seated(subject, FlickerResponse(subject, [30]), ["FCz"], lambda mind, choice: None) as seat:
            epochs, wrong = rehearse(seat, ssvep.REACHES, 10, 0)
        lowest = np.array([-1e6 * epoch.slow_eeg[epoch.span(0.25, 0.5)].min() for epoch in epochs])
        return np.median(lowest[wrong]) - np.median(lowest[np.logical_not(wrong)])

    quiet = Subject(eeg_background=0)
    assert negativity_uv(quiet) > 5 > 2 > abs(negativity_uv(replace(quiet, error_potential=0)))


class Verdict:
    def __init__(self, probability):
        self.error_probability = lambda epoch: probability


@pytest.mark.parametrize("doubt", [0.0, 1.0])
def test_a_flicker_takes_the_arm_to_its_target_unless_vetoed(doubt, monkeypatch):
    monkeypatch.setattr(loop, "REST_S", (5, 5))
    with ssvep.facing(Subject(), ssvep.HIGH_HZ, "green-blue") as seat:
        selector = FlickerSelector(ssvep.HIGH_HZ, ssvep.READ)
        selector.fit_idle(record_cues(seat, [(20, None)], 0), seat.device, 1e-4)
        session = loop.self_paced(seat, SelectedReach(selector, ssvep.REACHES, Verdict(doubt)), ssvep.REACHES, 0, 1)
        with pytest.raises(InputError, match="elbow_flexion in rad"):
            SelectedReach(selector, [{ELBOW: 90}]).reset(seat.device)
    first, moved_deg = session["requests"][0], np.abs(session["course"][:, 1] - HOME_DEG).max()
    assert first[loop.WANTED] == first[loop.CHOSEN]
    assert loop.outcome({"one": session}).metrics["wishes_met_pct_one"] == 100 * (1 - doubt)
    assert moved_deg < 15 if doubt else first[loop.MISS_DEG] < 4


def test_imagery_starts_a_reach(monkeypatch):
    monkeypatch.setattr(loop, "REST_S", (3, 3))
    monkeypatch.setattr("exolimb.models.brain.mu.SUPPRESSION", 2.0)
    source, reaches = motor_imagery.WithControl(Subject()), motor_imagery.REACHES
    with seated(Subject(), source, motor_imagery.CHANNELS, motor_imagery.imagine) as seat:
        run, control = motor_imagery.cued_run(seat, source, 6, np.random.default_rng(0))
        session = loop.self_paced(seat, SelectedReach(ImagerySelector().fit(*run), reaches), reaches, 0, 1)
    assert mu_erd_pct(*run) < mu_erd_pct(*control) - 30
    assert loop.outcome({"one": session}).metrics == {"false_starts_per_min_one": 0, "wishes_met_pct_one": 100}


@pytest.fixture(scope="module")
def moving():
    rng = np.random.default_rng(0)
    with pytest.MonkeyPatch.context() as patch:
        # Half a minute teaches nothing of potentials as weak as the calibrated ones.
        patch.setattr("exolimb.models.brain.slow_potentials.TUNED_V", 1e-4)
        return [record(Subject(), wandering(rng, seconds), seconds, seed) for seed, seconds in enumerate((40, 12))]


def test_eeg_fills_in_for_missing_emg_live_as_offline(moving):
    training, test = moving[:1], moving[1]
    senses = Senses(training, FOREARM)
    (seen, lacked), (new, lacking) = senses.examples(training), senses.examples([test])
    network = Network(seen.eeg, seen.torque, lacked)
    added, shuffled = (fill_in(new, network.predict(eeg, new.torque)) for eeg in (new.eeg, new.eeg[::-1]))
    assert np.linalg.norm(added - lacking) < 0.9 * np.linalg.norm(lacking) < np.linalg.norm(shuffled - lacking)

    estimator = HybridEstimator(FOREARM)
    estimator.calibrate(training)
    # The rig now lacks those channels, and lists the others backward.
    kept = [k for k, name in enumerate(test.device.emg_channels) if name not in FOREARM][::-1]
    estimator.reset(replace(test.device, emg_channels=tuple(test.device.emg_channels[k] for k in kept)))
    live = [estimator.push(obs | {"emg": obs["emg"][:, kept], "qd": 0 * obs["qd"]}) for obs in test.observations()]
    np.testing.assert_allclose(live[sampled(test)], new.velocity + added, atol=1e-8)


def test_the_estimator_names_what_it_lacks(moving):
    long, short = moving
    with pytest.raises(InputError, match="20 s or more"):
        HybridEstimator().calibrate([short])
    with pytest.raises(InputError, match="No joint"):
        HybridEstimator(long.device.emg_channels).calibrate([long])
    with pytest.raises(InputError, match="40 or more live"):
        HybridEstimator().calibrate([replace(long, signals=long.signals | {"eeg": 0 * long.signals["eeg"]})])
    with pytest.raises(InputError, match="not been calibrated"):
        HybridEstimator().reset(long.device)
