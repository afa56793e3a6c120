import json

import numpy as np
import pytest
from exolimb.controllers import Transparent
from exolimb.core import InputError
from exolimb.experiments.fit import fitting
from exolimb.experiments.fit.report import write_fit
from exolimb.experiments.fit.target import find_target
from exolimb.experiments.protocols.bout import REMOTE, open_env, run_bout
from exolimb.experiments.recorded.analysis import analyze
from exolimb.models import MUSCLE_NAMES, MuscleTraits, Subject, load_subject, save_subject
from exolimb.recordings import Recording, read


def simulate(subject, channels=("biceps_long",), **work):
    with open_env(REMOTE, subject=subject, emg_channels=channels, eeg_channels=0, **work) as env:
        bout = run_bout(env, Transparent(), 77)
    return Recording(bout.emg, bout.device.emg_rate, channels, ["V"] * len(channels))


def test_known_parameters_are_recovered(tmp_path, monkeypatch):
    monkeypatch.setattr(fitting, "ROUNDS", 3)
    monkeypatch.setattr(fitting, "CHECKS", 1)
    traits = MuscleTraits(frequency=1.3, spectral_drift=1.5)
    true = Subject(emg_gain=1.8, burstiness=0.4, mains_v=0, muscles=dict.fromkeys(MUSCLE_NAMES, traits))
    recording = simulate(true, ("triceps_lateral", "biceps_long"), task="elbow-hold", load_kg=6, duration_s=25)
    found = fitting.fit_subject(recording, "<b>ann</b>", load_kg=6)
    fitted = found.subject.traits("biceps_long")
    assert found.work.task == "elbow-hold"
    assert (found.subject.emg_gain, fitted.frequency) == pytest.approx((1.8, 1.3), rel=0.08)
    assert found.subject.burstiness == pytest.approx(0.4, abs=0.25)
    # In so short a bout only the product shows, and the fit says so.
    assert found.subject.fatigability * fitted.spectral_drift == pytest.approx(1.5, rel=0.3)
    assert "spectral_drift" in " ".join(found.undetermined) and "holds no rest" in " ".join(found.undetermined)
    page, _ = write_fit(found, tmp_path / "ann.toml", "<b>ann</b>.csv")
    assert "<b>" not in page.read_text()
    json.dumps(found.to_dict(), allow_nan=False)


def test_the_saved_subject_tires_as_the_real_person_did(real_data, tmp_path, monkeypatch):
    monkeypatch.setattr(fitting, "ROUNDS", 4)
    monkeypatch.setattr(fitting, "CHECKS", 2)
    real = read(real_data / "plux_biceps_cyclic_fatigue.h5")
    found = fitting.fit_subject(real, "plux")
    assert "not in volts" in found.undetermined[0]
    save_subject(found.subject, tmp_path / "plux.toml")
    assert load_subject(tmp_path / "plux.toml") == found.subject
    bouts = [Recording(c.profiles["biceps_long"].signal[:, None], 1000, ["biceps"], ["V"]) for c in found.checks]
    wanted, *made = (analyze(recording).to_dict()["channels"][0] for recording in (real, *bouts))
    for name, tolerance in (("mpf_start_hz", 0.05), ("mpf_end_hz", 0.05), ("rms_ratio", 0.1)):
        assert np.mean([bout[name] for bout in made]) == pytest.approx(wanted[name], rel=tolerance)


def test_noise_and_hum_are_read_from_the_rests():
    rng, time = np.random.default_rng(0), np.arange(40000) / 2000
    signal = rng.normal(size=len(time)) * np.where(time % 4 < 2, 300e-6, 8e-6) + 30e-6 * np.sin(2 * np.pi * 60 * time)
    target = find_target(Recording(signal[:, None], 2000, ["BB"], ["V"]), {})
    assert target.mains_hz == 60
    assert target.noise["biceps_long"] == pytest.approx(8e-6, rel=0.15)
    assert target.hum["biceps_long"] == pytest.approx(30e-6 / np.sqrt(2), rel=0.25)


@pytest.mark.parametrize(
    ("seconds", "names", "options", "cause"),
    [
        (2, ["biceps"], {}, "at least 4 s"),
        (5, ["a", "b"], {}, "--channel 'a=biceps'"),
        (5, ["L biceps", "R biceps"], {}, "Two channels"),
        (5, ["a"], {"chosen": {"a": "bicepz"}}, "Unknown muscle"),
        (5, ["teres major"], {"task": "elbow-hold"}, "hardly uses teres_major"),
        (5, ["biceps"], {"load_kg": -1}, "load_kg"),
    ],
)
def test_refusals_name_their_cause(seconds, names, options, cause):
    noise = np.random.default_rng(0).normal(0, 1e-4, (1000 * seconds, len(names)))
    with pytest.raises(InputError, match=cause):
        fitting.fit_subject(Recording(noise, 1000, names, ["V"] * len(names)), "x", **options)
