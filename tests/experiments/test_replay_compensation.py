import numpy as np
import pytest
from exolimb.controllers.fatigue.steady_work import trend
from exolimb.experiments.cohort import Recipe
from exolimb.experiments.recorded.prepared import prepare
from exolimb.experiments.recorded.replay import Replay, play, replay
from exolimb.experiments.recorded.replay_report import torque_rows
from exolimb.recordings import Recording, read
from scipy.signal import butter, sosfilt


def steady_hold(seconds=20, rise=1.5):
    time = np.arange(1000 * seconds) / 1000
    noise = sosfilt(
        butter(2, [30, 120], "band", fs=1000, output="sos"), np.random.default_rng(0).normal(size=len(time))
    )
    return Recording((2e-4 * noise * rise ** (time / seconds))[:, None], 1000, ["CH1"], ["V"])


def test_the_trend_passes_over_single_lifts():
    time = np.arange(0, 100, 0.008)
    np.testing.assert_allclose(trend(np.sin(time) ** 2 * (1 + time / 200), 0.008), 1 + time / 200, rtol=0.05)


def test_a_hold_without_a_rest_drifts_as_its_emg_does():
    found = replay(prepare(steady_hold(), {}), Recipe("power-assist")).to_dict()
    assert found["channels"] == {"CH1": "biceps_long"}
    assert found["torque"][0]["drift_pct"] == pytest.approx(100 * (1.5**0.85 - 1), abs=8)


def test_calibration_cannot_see_the_stretch_that_is_called_held_out():
    usual = steady_hold(12)
    louder = Recording(usual.data * np.where(np.arange(12000) > 7000, 2, 1)[:, None], 1000, ["CH1"], ["V"])
    one, other = (replay(prepare(recording, {}), Recipe("fuzzy")) for recording in (usual, louder))
    assert [row["held_out"] for row in one.to_dict()["torque"]] == [True, True, False]
    np.testing.assert_allclose(one.played.torque[100:800], other.played.torque[100:800], rtol=1e-3)
    assert not np.allclose(one.hindsight.torque[100:800], other.hindsight.torque[100:800], rtol=1e-2)


def test_a_controller_without_an_estimate_still_replays():
    played = replay(prepare(steady_hold(4), {}), Recipe("transparent"))
    assert torque_rows(played) == [] and "estimated_torque" in played.prepared.notes[-1]


def test_real_drift_is_reduced_where_calibration_did_not_look(real_data):
    prepared = prepare(read(real_data / "plux_biceps_cyclic_fatigue.csv"), {})
    first_half = slice(prepared.work.start, prepared.work.stop // 2)
    none, *compensated = (play(prepared, Recipe(name), first_half) for name in ("power-assist", "fuzzy", "tracker"))
    for one in compensated:
        usual, held_out = Replay(prepared, one, none).to_dict()["torque"]
        assert usual["drift_pct"] == pytest.approx(50, abs=4)
        assert held_out["held_out"] and held_out["removed_pct"] > 25
