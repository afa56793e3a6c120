import numpy as np
import pytest
from exolimb.controllers import Transparent
from exolimb.core import InputError
from exolimb.core.montage import eeg_montage, electrode_positions
from exolimb.experiments.protocols.bout import REMOTE, open_env, run_bout
from exolimb.experiments.protocols.wrist_sessions import WRIST, record_trial
from exolimb.models import Subject
from exolimb.models.brain.head import ERROR, dipole_potential, lead_field
from scipy.signal import welch
from scipy.special import eval_legendre

CLEAN = Subject(eeg_background=0, mains_v=0)


def test_montages_have_their_size_and_the_10_20_geometry():
    for count in (8, 64, 256):
        assert len(set(eeg_montage(count))) == count
        assert {"FCz", "Cz"} <= set(eeg_montage(count))
    at = electrode_positions()
    np.testing.assert_allclose(np.linalg.norm(list(at.values()), axis=1), 1)
    for name, degrees in {"FCz": 18, "Fz": 36, "C3": 36, "T8": 72, "Oz": 72}.items():
        assert np.degrees(np.arccos(at[name] @ at["Cz"])) == pytest.approx(degrees)
    assert at["F3"][0] > 0 and at["F3"][1] > 0 > at["P4"][1]
    with pytest.raises(InputError, match="0, 8, 64, 256"):
        eeg_montage(32)


def test_a_dipole_matches_the_legendre_series():
    electrodes, depth = np.array(list(electrode_positions().values())), 0.6
    series = sum((2 * n + 1) * depth ** (n - 1) * eval_legendre(n, electrodes[:, 2]) for n in range(1, 60))
    np.testing.assert_allclose(
        dipole_potential(electrodes, np.array([0, 0, depth]), np.array([0, 0, 1.0])), series, atol=1e-6
    )


def test_the_error_source_is_fronto_central_and_neighbours_share_background():
    names = eeg_montage(64)
    field = lead_field(Subject(), names)
    assert names[field[ERROR].argmax()] in {"FCz", "Cz", "FC1", "FC2"}
    shared = np.corrcoef(field[:48].T)[names.index("FCz")]
    assert shared[names.index("Fz")] > 0.6 > shared[names.index("PO8")]


def test_the_background_measures_like_real_eeg():
    with open_env(REMOTE, joints=["elbow_flexion"], duration_s=40) as env:
        bout = run_bout(env, Transparent(), 0)
    eeg, at = bout.signals["eeg"].reshape(-1, 8), bout.device.eeg_channels.index
    frequencies, power = welch(eeg, 250, nperseg=500, axis=0)
    band = (frequencies >= 2) & (frequencies <= 40)
    assert -1.6 < np.polyfit(np.log(frequencies[band]), np.log(power[band, at("Cz")]), 1)[0] < -0.5
    assert 8e-6 < np.sqrt(0.5 * power[(frequencies >= 1) & (frequencies <= 10), at("Cz")].sum()) < 14e-6
    assert power[20, at("Oz")] > 2 * power[14, at("Oz")]
    assert power[100, at("Cz")] > 3 * power[90, at("Cz")]
    assert eeg[:, at("Fpz")].max() > 100e-6 > eeg[:, at("Pz")].max()


def fcz_after_push(subject, wrong, trials=12):
    with open_env(WRIST, subject=subject) as env:
        epochs = [record_trial(env, Transparent(), seed, wrong) for seed in range(trials)]
    return np.mean([epoch.eeg[:, 2] for epoch in epochs], axis=0)[120:]


def test_a_wrong_push_adds_an_error_potential_to_the_evoked_response():
    right, wrong = fcz_after_push(CLEAN, False), fcz_after_push(CLEAN, True)
    smooth = np.convolve(wrong - right, np.ones(5) / 5, "same")
    assert 0.17 < smooth[:100].argmax() / 250 < 0.28 < smooth.argmin() / 250 < 0.42
    assert smooth.min() < -5e-6
    assert right[:100].max() > 1.2e-6


def test_the_potential_needs_a_felt_push_not_a_label():
    def run(push):
        with open_env(WRIST, push_nm=0) as env:
            return run_bout(
                env, Transparent(), 1, options={"push": push, "cue": "left"}, until=lambda info: info["time_s"] > 4.5
            )

    np.testing.assert_array_equal(run("with").signals["eeg"], run("against").signals["eeg"])


def test_rare_errors_evoke_more():
    def trough(error_rate):
        with open_env(WRIST, subject=Subject(eeg_background=0, error_potential=5)) as env:
            options = {"push": "against", "error_rate": error_rate}
            return (
                run_bout(env, Transparent(), 0, options=options, until=lambda info: info["time_s"] > 4.2)
                .signals["eeg"][440:, :, 2]
                .min()
            )

    assert trough(0.05) < 1.4 * trough(0.9) < 0


def test_the_wearer_goes_along_with_a_right_push_and_resists_a_wrong_one():
    def change(wrong):
        with open_env(WRIST, eeg_channels=0) as env:
            bouts = [
                run_bout(
                    env,
                    Transparent(),
                    seed,
                    options={"push": wrong, "cue": "left", "error_rate": 0},
                    until=lambda info: info["time_s"] > 4.4,
                )
                for seed in range(5)
            ]
        return np.median([bout.signals["emg"][480:, :, 0].std() for bout in bouts])

    with open_env(WRIST, eeg_channels=0, push_nm=0) as env:
        options = {"cue": "left", "error_rate": 0}
        unpushed = np.median(
            [run_bout(env, Transparent(), s, options=options).signals["emg"][480:550, :, 0].std() for s in range(5)]
        )
    assert change("with") < 0.9 * unpushed < 1.3 * unpushed < change("against")
