"""The vision methods with the simulated wearer."""

from dataclasses import replace
from types import SimpleNamespace

import numpy as np
import pytest
from exolimb.controllers.vision import EmgGrasp, GazeReach, Grasp
from exolimb.controllers.vision.guide import Guide
from exolimb.core.depth import moved, pose_of
from exolimb.experiments.cohort import enrol
from exolimb.experiments.protocols.bout import WORN, open_env, run_bout
from exolimb.experiments.studies.runner import write_result
from exolimb.experiments.studies.study import Case, Result
from exolimb.experiments.studies.vision import emg_grasp, gaze_reach
from exolimb.experiments.studies.vision.bench import run_at_desk
from exolimb.models import Subject
from exolimb.models.tasks.desk import draw_tableware
from exolimb.models.tasks.operating import Press
from exolimb.sim.scenes.desk import Desk
from exolimb.sim.scenes.desk_users import GazeDesk, GraspDesk

CASE = Case(enrol(1, 1)[0], None, "lab")


def test_gaze_reach(tmp_path):
    measured = gaze_reach.measure(CASE, scenes=3, rehearsals=8)
    assert measured.metrics["success_pct"] == measured.metrics["hand_arrived_pct"] > 60
    assert measured.metrics["calibration_error_mm"] < 2
    assert measured.metrics["hand_error_mm"] < 6
    report = write_result(Result("gaze-reach", gaze_reach.STUDY, [CASE], [measured]), tmp_path)
    assert "segmentation mask" in report.read_text()


def test_emg_grasp(tmp_path):
    measured = emg_grasp.measure(CASE, trials=1)
    error, miss = measured.traces["vision_only_outcomes"][0, :2]
    assert miss == pytest.approx(abs(error), abs=0.01)
    assert measured.traces["outcomes"][0, 1] < 0.02 < miss
    assert 15 < measured.metrics["flex_activation_pct"] < 27
    assert 55 < measured.metrics["grasp_activation_pct"] < 90
    report = write_result(Result("emg-grasp", emg_grasp.STUDY, [CASE], [measured]), tmp_path)
    assert report.read_text().count("<img") == 2


def test_a_veto_starts_over_and_a_far_object_is_refused():
    rng = np.random.default_rng(0)
    desk = GazeDesk(Subject(), rng)
    things = draw_tableware(rng, desk.scale)
    options, frame = {"things": things, "wanted": 1}, desk.camera.capture(things, rng)
    seen = moved(np.linalg.inv(desk.camera.pose), np.array([thing.centre for thing in things]))

    def wrong_then_right():
        x, y, z = seen[int(desk.time_s > 1.5)]
        return [(x / z, y / z)]

    verdicts = iter([0.9, 0.1])
    judge = SimpleNamespace(error_probability=lambda epoch: next(verdicts))
    with open_env(WORN, backend=desk) as env:
        reach = GazeReach(frame, desk.camera.pose, gaze_reach.MODELS, wrong_then_right, 1 / desk.device.dt, judge)
        bout = run_at_desk(env, desk, reach, 0, options, lambda: False)
        assert [(one.label, one.cancelled) for one in reach.selections] == [(0, True), (1, False)]
        assert bout.truth["pushes_felt"][round(reach.selections[1].time_s / desk.device.dt) + 50] == 2
        np.testing.assert_allclose(desk.hand, things[1].centre + np.array([0, 0, 0.12]), atol=0.005)

        far = pose_of(np.eye(3), (0.5, 0, 0)) @ desk.camera.pose
        reach = GazeReach(frame, far, gaze_reach.MODELS, wrong_then_right, 1 / desk.device.dt)
        run_at_desk(env, desk, reach, 0, options, lambda: False)
        assert reach.state == "out of reach"
        np.testing.assert_allclose(desk.hand, desk.home, atol=0.02)


def test_steps_halve_at_each_reversal_and_a_press_during_a_move_is_dropped():
    desk = GraspDesk(Subject(), np.random.default_rng(0))
    centre = np.array([0.45, 0.0, -0.2])
    grasp = Grasp(np.array([centre, centre]), centre, np.array([0, 0, 1.0]), np.array([1.0, 0, 0]))
    thresholds = emg_grasp.Thresholds(45e-6, 45e-6, 220e-6)
    with open_env(WORN, backend=desk) as env:
        controller = EmgGrasp(grasp, thresholds)
        cues = [(0.0, "extend"), (1.5, "flex"), (3.5, "extend"), (5.5, "flex"), (7.5, "grasp")]
        bout = run_at_desk(env, desk, controller, 0, {"cues": cues}, lambda: desk.time_s > 10)
        assert [name for _, name in controller.commands] == ["flex", "extend", "flex", "grasp"]
        np.testing.assert_allclose(desk.hand, centre + np.array([0, 0.05 - 0.025 + 0.0125, 0]), atol=0.004)
        # The presses are real: muscles pull, and the robot holds the wrist.
        assert bout.truth["muscle_torque"][:, 5].max() > 4
        assert np.abs(bout.signals["q"][:, -1]).max() < 0.3

        controller = EmgGrasp(replace(grasp, centre=2 * centre), thresholds)
        run_at_desk(env, desk, controller, 0, {}, lambda: False)
        assert controller.state == "out of reach"


@pytest.mark.parametrize("dt", [0.004, 0.016])
def test_the_guide_settles_on_seven_joints_at_any_step(dt):
    desk, guide, goal = Desk(Subject(), np.random.default_rng(0), dt=dt), Guide(), np.array([0.45, 0.1, -0.1])

    def lead(info):
        if not desk.lamp:
            desk.lamp = True
            guide.move(guide.posture(desk.home), guide.posture(goal), 1.0)

    with open_env(WORN, backend=desk, duration_s=2.0) as env:
        bout = run_bout(env, guide, 0, until=lead)
        np.testing.assert_allclose(desk.hand, goal, atol=0.005)
        assert np.abs(bout.signals["qd"][-10:]).max() < 0.1


def test_each_press_has_one_right_answer():
    presses = [Press(name, 0, start, start + 1) for name, start in (("flex", 0), ("extend", 3), ("grasp", 6))]
    assert emg_grasp.tally(presses, [(0.5, "flex"), (2.0, "flex"), (6.5, "flex")]) == (1, 2, 1)
