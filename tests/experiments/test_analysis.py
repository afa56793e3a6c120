import json
from pathlib import Path

import numpy as np
import pytest
from exolimb.experiments.recorded.analysis import analyze, find_active_part, word_verdict
from exolimb.experiments.recorded.analysis_report import write_report
from exolimb.recordings import Recording, read
from PIL import Image

PLUX = Path(__file__).resolve().parents[3] / "shared" / "data" / "plux_biceps_cyclic_fatigue.csv"
RATE = 1000
TIME = np.arange(20 * RATE) / RATE
NOISE = np.random.default_rng(0).normal(0, 1e-4, len(TIME))
HUM = 1e-4 * np.sin(2 * np.pi * 60 * TIME)
pytestmark = pytest.mark.filterwarnings("error")


def summary(samples, rate=RATE, unit="V", **options):
    result = analyze(Recording(np.c_[samples], rate, ("biceps",), (unit,)), **options).to_dict()
    return json.loads(json.dumps(result, allow_nan=False))["channels"][0]


@pytest.mark.skipif(not PLUX.exists(), reason="the public recordings are not in ../shared/data")
def test_real_curls_show_fatigue():
    result = analyze(read(PLUX)).to_dict()
    (biceps,) = result["channels"]
    assert (result["rate_hz"], result["duration_s"]) == (1000, 126.9)
    assert biceps["rms_ratio"] == pytest.approx(1.5, abs=0.03)
    assert [biceps["mpf_start_hz"], biceps["mpf_end_hz"]] == pytest.approx([83, 65], abs=1)
    assert [biceps["active_start_s"], biceps["active_end_s"]] == pytest.approx([1, 121], abs=0.3)
    assert biceps["verdict"].startswith("Signs of fatigue")


def test_known_changes_are_recovered_between_rests():
    tones = np.where(TIME < 10, np.sin(2 * np.pi * 110 * TIME), 2 * np.sin(2 * np.pi * 80 * TIME))
    found = summary(2048 + tones * ((TIME >= 3) & (TIME < 16)) + NOISE, unit="counts")
    assert [found["active_start_s"], found["active_end_s"]] == pytest.approx([3, 16], abs=0.1)
    assert [found["rms_ratio"], found["mpf_start_hz"], found["mpf_end_hz"]] == pytest.approx([2, 110, 80], 0.01)


def test_a_knock_is_not_activity():
    gain = np.full(len(TIME), 0.02)
    gain[1000:1100], gain[5000:9000], gain[12000:15000] = 50, 1, 1
    assert find_active_part(NOISE * gain, RATE) == slice(5000, 15000)
    assert find_active_part(0 * NOISE, RATE) == slice(0, 0)


def test_a_steady_signal_is_not_called_fatigue():
    found = summary(NOISE)
    assert found["verdict"].startswith("No sign")
    assert found["warnings"] == []


@pytest.mark.parametrize(
    ("rms", "mpf", "opening"), [(0.5, -0.2, "Signs"), (-0.5, -0.2, "Possible"), (0.5, 0.1, "No sign")]
)
def test_the_verdict_rests_on_the_spectrum(rms, mpf, opening):
    assert word_verdict(rms, mpf).startswith(opening)


@pytest.mark.parametrize(
    ("samples", "options", "cause", "measured"),
    [
        (0 * NOISE + 0.1, {}, "flat", False),
        (NOISE[:2], {}, "too short", False),
        (NOISE[:2000], {}, "too short", False),
        (NOISE, {"rate": 50}, "too low", False),
        (NOISE, {"unit": "deg"}, "'deg'", False),
        (NOISE[:5000], {}, "short", True),
        (NOISE, {"rate": 250}, "too low", True),
        (NOISE.clip(-2e-4, 2e-4), {}, "clipped", True),
        (NOISE + HUM, {}, "60 Hz", True),
        (NOISE * (np.abs(TIME - 2) > 0.25), {}, "drops out for 0.50 s", True),
        (NOISE + np.sin(TIME) ** 2, {}, "envelope", True),
    ],
)
def test_faults_are_named(samples, options, cause, measured):
    found = summary(samples, **options)
    assert cause in " ".join(found["warnings"])
    assert (found["rms_ratio"] is not None) == (found["mpf_end_hz"] is not None) == measured


def test_hum_can_be_filtered_out():
    found = summary(NOISE + HUM, mains_hz=60)
    assert found["warnings"] == []
    assert found["mpf_start_hz"] == pytest.approx(summary(NOISE)["mpf_start_hz"], rel=0.03)


def test_the_report_covers_the_chosen_channels(tmp_path):
    names = ("$\\bad{$ <b>", "unplugged", "unwanted")
    recording = Recording(np.c_[NOISE, 0 * NOISE, NOISE], RATE, names, ("V",) * 3, ("One gap.",))
    page, picture = write_report(analyze(recording, names[:2]), tmp_path / "out", "trial.csv")
    text = page.read_text("utf-8")
    assert all(part in text for part in ("trial.csv", "&lt;b&gt;", "One gap.", "flat"))
    assert "unwanted" not in text
    with Image.open(picture) as image:
        assert image.format == "PNG"
