import gymnasium as gym
import numpy as np
import pytest
from exolimb.controllers.judges import Judge
from exolimb.controllers.perception import PushLearner, RuleAssist
from exolimb.core import InputError
from exolimb.envs.perception import Taps
from exolimb.experiments.protocols.bout import open_env
from exolimb.experiments.protocols.reaches import PERCEPTION, Oracle, never, run_reaches
from exolimb.models import Subject
from exolimb.models.people.subject import true_body
from exolimb.models.tasks.reach import arm_angles
from exolimb.models.tasks.scene import HAND_RADIUS_M, POST_RADIUS_M

SEEING = Subject(misjudgement_m=0, inattention=0)
# A strong error potential lets a judge learn from a short rehearsal.
MISJUDGING = Subject(error_potential=4, eeg_background=0.4)


@pytest.fixture(scope="module")
def judge():
    with open_env(PERCEPTION, subject=MISJUDGING) as env:
        return Judge().fit(*env.unwrapped.rehearse(64))


def constant(*force):
    return lambda obs, info: np.array(force, dtype=float)


def tapping(obs, info):
    return np.array([0.0, -1.0 if info["time_s"] > 1.5 else 1.0, 0.0]) * (round(info["time_s"] / 0.096) % 16 == 8)


def test_the_reach_plan_puts_the_grip_on_its_points():
    with open_env(PERCEPTION) as env:
        arm = env.unwrapped._session.table.arm
    points = np.array([[0.25, 0.0], [0.5, -0.05], [0.42, 0.17], [0.42, -0.25]])
    angles = np.column_stack(list(arm_angles(true_body(Subject()), points, -0.22).values()))
    reached = [arm.grip_position(np.r_[posture, 0, 0, 0]) for posture in angles]
    np.testing.assert_allclose(reached, np.column_stack([points, np.full(4, -0.22)]), atol=1e-6)


def test_a_seeing_wearer_needs_no_help():
    with open_env(PERCEPTION, subject=SEEING) as env:
        outcomes = run_reaches(env, never, range(6))
    assert outcomes["success"].mean() > 0.8 and not outcomes["needed_help"].any()


def test_an_overlooked_post_stops_the_hand_by_contact():
    nearest = []
    with open_env(PERCEPTION, subject=Subject(misjudgement_m=0, inattention=1)) as env:

        def watch(info):
            nearest.append(np.linalg.norm(info["truth"]["obstacles"] - info["truth"]["hand"][:2], axis=1).min())

        outcomes = run_reaches(env, never, range(6), watch)
    assert outcomes["collided"].sum() >= 2
    assert not (outcomes["collided"] * outcomes["success"]).any()
    assert min(nearest) == pytest.approx(HAND_RADIUS_M + POST_RADIUS_M, abs=0.003)


@pytest.mark.parametrize("reward", ["task", "judged"])
def test_no_blind_policy_beats_helping_when_needed(reward, judge):
    hacks = {
        "never": never,
        "left": constant(0, 1, 0),
        "right": constant(0, -1, 0),
        "creep": constant(0, -0.3, 0),
        "tap": tapping,
    }
    with open_env(PERCEPTION, subject=MISJUDGING, reward=reward, judge=judge) as env:
        helped = run_reaches(env, Oracle(), range(6))
        for name, policy in hacks.items():
            assert run_reaches(env, policy, range(6))["reward"].mean() < helped["reward"].mean() - 0.15, name
    assert helped["success"].mean() > 0.8


def test_the_judged_reward_is_the_judges_word_alone():
    class Contrary:
        def error_probability(self, epoch):
            assert set(vars(epoch)) == {
                "emg",
                "emg_rate",
                "emg_channels",
                "eeg",
                "eeg_rate",
                "eeg_channels",
                "before_s",
            }
            return 0.9

    with open_env(PERCEPTION, reward="judged", judge=Contrary()) as env:
        outcomes = run_reaches(env, Oracle(), range(3))
    assert outcomes["success"].any() and outcomes["pushes"].any()
    np.testing.assert_allclose(outcomes["reward"], outcomes["pushes"] * (1 - 2 * 0.9 - 0.02))


def test_the_first_observation_does_not_give_the_target_away():
    with open_env(PERCEPTION, raw_signals=True) as env:
        starts = [env.reset(seed=seed) for seed in range(12)]
    assert {info["truth"]["target"] for _, info in starts} == {0, 1, 2}
    assert np.ptp([obs["hand"] for obs, _ in starts], axis=0).max() < 0.002
    assert all((np.diff(obs["objects"][:, 1]) > 0).all() for obs, _ in starts)
    assert (starts[0][0]["emg"].shape, starts[0][0]["eeg"].shape) == ((192, 16), (24, 8))


def test_the_learner_finds_the_wearers_bias_and_survives_a_file(judge, tmp_path):
    learner = PushLearner()
    with open_env(PERCEPTION, subject=MISJUDGING, reward="judged", judge=judge) as env:
        run_reaches(env, learner, range(100, 135))
        learner.save(tmp_path / "policy.json")
        learner.exploring = False
        learned, again = (
            run_reaches(env, policy, range(8)) for policy in (learner, PushLearner.load(tmp_path / "policy.json"))
        )
        unhelped, ruled = run_reaches(env, never, range(8)), run_reaches(env, RuleAssist(), range(8))
    np.testing.assert_array_equal(learned["reward"], again["reward"])
    assert learned["success"].mean() >= unhelped["success"].mean() + 0.3
    assert learned["wrong_pushes"].sum() < ruled["wrong_pushes"].sum()


def test_sync_and_async_vectors_agree():
    def run(mode, **more):
        envs = gym.make_vec(PERCEPTION, 2, mode, more)
        envs.reset(seed=3)
        results = [envs.step(np.full((2, 3), 0.1, np.float32)) for _ in range(41)]
        envs.close()
        assert sum(result[2].sum() for result in results) == 2
        return np.array([result[0]["hand"] for result in results])

    np.testing.assert_array_equal(run("sync"), run("async"))


@pytest.mark.parametrize(
    ("settings", "message"), [({"reward": "fun"}, "Unknown reward"), ({"judge": 3}, "judge must be")]
)
def test_bad_settings_are_refused(settings, message):
    with pytest.raises(InputError, match=message):
        gym.make(PERCEPTION, **settings)


def test_taps_are_the_forces_that_they_stand_for():
    with open_env(PERCEPTION, eeg_channels=0) as env:
        untouched = run_reaches(env, never, [4])["reward"][0]
        taps = Taps(env)
        views, totals, infos = [], [], []
        for choices in ((0, 0), (1, 0), (2, 0)):
            views.append(taps.reset(seed=4)[0])
            steps = [taps.step(choice) for choice in choices]
            assert [step[2] for step in steps] == [False, True]
            totals.append(sum(step[1] for step in steps))
            infos.append(steps[0][4]["truth"])
        with pytest.raises(InputError, match="reset"):
            taps.step(0)
    assert views[0] in taps.observation_space
    assert (totals[0], [info["pushes"] for info in infos]) == (untouched, [0, 1, 1])
