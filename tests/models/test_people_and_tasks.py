import numpy as np
import pytest
from exolimb.core import InputError
from exolimb.models import MuscleTraits, Subject, Task, another_day, load_subject, save_subject
from exolimb.models.tasks.library import TASKS, load_task
from exolimb.models.tasks.task import follow, in_sequence, task_table
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.interpolate import CubicSpline


@settings(max_examples=20, deadline=None, derandomize=True)
@given(st.integers(0, 10**9))
def test_any_number_is_a_possible_person_who_survives_a_file(tmp_path_factory, number):
    subject, path = another_day(load_subject(number)), tmp_path_factory.mktemp("people") / "one.toml"
    save_subject(subject, path)
    assert load_subject(path) == subject == another_day(load_subject(str(number)))


def test_people_differ_and_keep_their_body_from_day_to_day():
    people = [load_subject(number) for number in range(30)]
    for name in ("stature_m", "strength", "fatigability", "emg_gain"):
        assert 0.02 < np.std([getattr(person, name) for person in people]) < 0.6
    before, after = people[0].traits("biceps_long"), another_day(people[0]).traits("biceps_long")
    assert after.strength == before.strength
    assert after.emg_gain != before.emg_gain


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: Subject(mass_kg=-70), "mass_kg must be a number from 30 to 180, got -70"),
        (lambda: Subject(strength=float("nan")), "strength"),
        (lambda: Subject(stature_m=2.2, mass_kg=31), "body mass index"),
        (lambda: Subject(muscles={"bicep_long": MuscleTraits()}), "Did you mean 'biceps_long'"),
        (lambda: load_subject(-1), "whole number from 0"),
        (lambda: load_subject(1.5), "whole number from 0"),
        (lambda: load_subject("eldery"), "Did you mean 'elderly'"),
        (lambda: load_subject("nobody.toml"), "Cannot read the subject file"),
        (lambda: load_task("curl"), "Unknown task 'curl'"),
        (lambda: Task.from_waypoints([0, 0], {}), "later than the one before"),
        (lambda: Task.from_waypoints([0, 1], {"elbow_flexion": [0, 1, 2]}), "one for each of the 2 times"),
        (lambda: Task.from_samples([0, 1], {"elbow_flexion": [0, 1]}, repeat=True), "must end in the posture"),
    ],
)
def test_the_impossible_is_refused(make, message):
    with pytest.raises(InputError, match=message):
        make()


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("strenght = 0.5", "Did you mean 'strength'"),
        ('strength = "low"', "strength must be a number"),
        ("[muscles.supinator]\nfrequency = 9", r"muscles.supinator.*frequency"),
        ("strength = ", "not UTF-8 TOML"),
    ],
)
def test_a_mistake_in_a_subject_file_is_named(tmp_path, text, message):
    (tmp_path / "one.toml").write_text(f'format = "exolimb-subject"\nversion = 1\n{text}\n')
    with pytest.raises(InputError, match=message):
        load_subject(tmp_path / "one.toml")


def intent(task, time):
    state = np.zeros((3, 7))
    return follow(task_table(task, 1.0), time, state), state[:, 3]


def test_waypoints_are_joined_with_minimum_jerk():
    task = Task.from_waypoints([0, 2], {"elbow_flexion": [0.0, 1.0]})
    np.testing.assert_allclose(intent(task, 1.0)[1], [0.5, 1.875 / 2, 0], atol=1e-12)
    np.testing.assert_allclose(intent(task, 9.0)[1], [1, 0, 0], atol=1e-12)


def test_samples_follow_scipys_spline():
    times, angles = np.array([0, 0.4, 1, 1.3, 2]), np.array([0, 0.3, 1, 0.8, 0])
    task, spline = (
        Task.from_samples(times, {"elbow_flexion": angles}, repeat=True),
        CubicSpline(times, angles, bc_type="clamped"),
    )
    np.testing.assert_allclose(intent(task, 4.7)[1], [spline(0.7, order) for order in range(3)])


def test_a_sequence_changes_load_and_never_jumps():
    task = in_sequence("two", [(TASKS["elbow-curl"], 2, 3.0), (TASKS["elbow-hold"], 2, 0.5)])
    loads, states = zip(*(intent(task, time) for time in np.arange(0, task.duration_s, 0.02)), strict=True)
    assert (loads[0], loads[-1]) == (3.0, 0.5)
    assert np.abs(np.diff(np.array(states)[:, 0])).max() < 0.05


def test_a_trajectory_comes_from_a_file(tmp_path):
    (tmp_path / "lift.csv").write_text("time (s),elbow_flexion (deg)\n0,10\n1,50\n2,90\n")
    assert np.degrees(load_task(tmp_path / "lift.csv").posture(1.0)[3]) == pytest.approx(50)
    (tmp_path / "bare.csv").write_text("time (s),elbow_flexion\n0,10\n1,50\n2,90\n")
    with pytest.raises(InputError, match="unit"):
        load_task(tmp_path / "bare.csv")
