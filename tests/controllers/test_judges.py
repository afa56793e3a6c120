from dataclasses import replace

import numpy as np
import pytest
from exolimb.controllers import Transparent
from exolimb.controllers.judges import EegJudge, Epoch, EpochRecorder, Judge, VotingJudge
from exolimb.controllers.judges.published import SEARCHED_WINDOWS_S
from exolimb.core import InputError
from exolimb.experiments.protocols.bout import open_env
from exolimb.experiments.protocols.wrist_sessions import WRIST, record_trial
from exolimb.models import Subject
from sklearn.metrics import roc_auc_score

WRONG, TRAINED = np.arange(80) % 2 == 0, 40


@pytest.fixture(scope="module")
def epochs():
    # Clear reactions, so that few trials show whether each judge works.
    with open_env(WRIST, eeg_channels=64, subject=Subject(error_potential=3, eeg_background=0.4, resistance=10)) as env:
        return [record_trial(env, Transparent(), seed, wrong) for seed, wrong in enumerate(WRONG)]


@pytest.fixture(scope="module")
def judge(epochs):
    return Judge().fit(epochs[:TRAINED], WRONG[:TRAINED])


def accuracy(fitted, epochs):
    return np.mean(fitted.predict(epochs[TRAINED:]) == WRONG[TRAINED:])


def separation(fitted, epochs):
    return roc_auc_score(WRONG[TRAINED:], [fitted.error_probability(epoch) for epoch in epochs[TRAINED:]])


def test_the_published_judges_learn(epochs):
    seen = epochs[:TRAINED], WRONG[:TRAINED]
    assert accuracy(VotingJudge().fit(*seen), epochs) >= 0.65
    assert accuracy(VotingJudge(with_eeg=True).fit(*seen), epochs) >= 0.65
    alone = EegJudge().fit(*seen, np.arange(TRAINED) // 20)
    assert accuracy(alone, epochs) >= 0.65
    assert alone.window_s[0] <= 0.3 <= alone.window_s[1]


def test_the_published_windows(epochs):
    assert [rows.shape[1] for rows in VotingJudge(with_eeg=True)._inputs(epochs[:2])] == [10] * 5
    assert len(SEARCHED_WINDOWS_S) == 55


def test_a_burst_lands_in_the_right_rows():
    emg = np.zeros((2560, 1))
    emg[960 + 400 : 960 + 700, 0] = np.sin(np.arange(300) * 0.3)
    epoch = Epoch(emg, 2000, ("x",), np.zeros((320, 0)), 250, ())
    assert epoch.emg_rms[epoch.span(0.24, 0.32)].min() > 0.6
    assert epoch.emg_rms[epoch.span(0, 0.16)].max() < 0.05 > epoch.emg_rms[epoch.span(0.44, 0.8)].max()


@pytest.mark.parametrize("lost", ["emg", "eeg"])
def test_the_judge_carries_on_without_a_signal(judge, epochs, lost):
    assert separation(judge, epochs) > 0.8
    absent = [replace(e, **{lost: getattr(e, lost)[:, :0], f"{lost}_channels": ()}) for e in epochs]
    assert separation(judge, absent) > 0.7
    for fault in (0.0, np.nan):
        broken = replace(epochs[-1], **{lost: np.full_like(getattr(epochs[-1], lost), fault)})
        assert judge.error_probability(broken) == judge.error_probability(absent[-1]) != 0.5


def test_a_judge_trained_on_noise_stays_unsure(epochs):
    fitted = Judge().fit(epochs[:TRAINED], np.arange(TRAINED) % 4 < 2)
    assert np.mean([abs(fitted.error_probability(epoch) - 0.5) for epoch in epochs[TRAINED:]]) < 0.2


def test_a_saved_judge_says_the_same(judge, epochs, tmp_path):
    judge.save(tmp_path / "judge.json")
    assert Judge.load(tmp_path / "judge.json").error_probability(epochs[-1]) == judge.error_probability(epochs[-1])


def test_epochs_are_cut_causally():
    with open_env(WRIST) as env:
        recorder, found = EpochRecorder(env.unwrapped.device), {}
    for step in range(300):
        if step in (10, 80, 100):
            assert recorder.mark_push() == (step > 10)
        if epoch := recorder.add({"emg": np.full((16, 2), step), "eeg": np.full((2, 8), step)}):
            found[step] = epoch.emg[round(epoch.before_s * 2000), 0], epoch.emg[-1, 0]
    assert found == {179: (80, 179), 199: (100, 199)}


def test_misuse_is_explained(epochs):
    with pytest.raises(InputError, match="has not been fitted"):
        Judge().error_probability(epochs[0])
    with pytest.raises(InputError, match="at least 4 wrong"):
        Judge().fit(epochs[:10], [False] * 10)
