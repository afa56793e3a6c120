"""The parts of the vision methods, on PyBullet's depth images and on closed forms."""

import numpy as np
import pytest
from exolimb.controllers.vision import (
    CommandDecoder,
    DepthFrame,
    Thresholds,
    calibrate_camera,
    estimate_pose,
    plan_grasp,
)
from exolimb.controllers.vision.dwell import DwellSelector
from exolimb.controllers.vision.registration import locate_ball
from exolimb.core import InputError
from exolimb.core.depth import moved, pose_of
from exolimb.experiments.studies.vision.pose_scores import pose_scores
from exolimb.models.tasks import desk
from exolimb.sim.scenes.camera import DepthCamera
from exolimb.urdf.solids import Solid
from hypothesis import assume, given, settings
from hypothesis import strategies as st
from scipy.spatial.transform import Rotation

SEEDS = st.integers(0, 2**31)
QUICK = settings(max_examples=6, deadline=None, derandomize=True)
LEVELS = Thresholds(flex_v=40e-6, extend_v=40e-6, grasp_v=200e-6)


@pytest.fixture(scope="module")
def camera():
    made = DepthCamera(desk.draw_mount(np.random.default_rng(0), 1.0), desk.DESK_TOP_M)
    yield made
    made.close()


def random_pose(rng, around):
    return pose_of(Rotation.from_quat(rng.normal(size=4)).as_matrix(), around + rng.uniform(-0.05, 0.05, 3))


def test_pixels_go_back_to_the_surfaces_that_were_drawn(camera):
    rng, box = np.random.default_rng(0), Solid("box", (0.1, 0.06, 0.04))
    thing = desk.Thing(box, random_pose(rng, desk.HOME + np.array([0.1, 0, 0])))
    frame = camera.capture([thing], rng, noise_m=0)
    local = moved(np.linalg.inv(thing.pose) @ camera.pose, frame.points(0))
    np.testing.assert_allclose((np.abs(local) - np.array(box.size_m) / 2).max(axis=1), 0, atol=1e-4)
    heights = moved(camera.pose, camera.capture([], rng).points())[:, 2] - desk.DESK_TOP_M
    assert abs(heights.mean()) < 1e-4
    assert 0.001 < heights.std() < 0.002


def test_no_tableware_hides_another(camera):
    rng = np.random.default_rng(1)
    for _ in range(4):
        things = desk.draw_tableware(rng, 1.0)
        together = camera.capture(things, rng)
        for label, thing in enumerate(things):
            assert len(together.points(label)) == len(camera.capture([thing], rng).points(0)) > 100


def test_the_marker_is_found_at_its_centre(camera):
    frame = camera.capture([desk.Thing(desk.MARKER, pose_of(np.eye(3), desk.HOME))], np.random.default_rng(0))
    assert np.linalg.norm(moved(camera.pose, locate_ball(frame.points(0), 0.02)) - desk.HOME) < 0.0015


@QUICK
@given(SEEDS, st.integers(3, 10))
def test_calibration_recovers_any_pose(seed, count):
    rng = np.random.default_rng(seed)
    pose, seen = random_pose(rng, np.ones(3)), rng.normal(size=(count, 3))
    np.testing.assert_allclose(calibrate_camera(seen, moved(pose, seen)), pose, atol=1e-8)


@pytest.mark.parametrize("solid", [desk.TABLEWARE["bottle"], Solid("box", (0.12, 0.07, 0.04))])
@QUICK
@given(seed=SEEDS)
def test_icp_finds_an_object_turned_any_way(camera, solid, seed):
    rng = np.random.default_rng(seed)
    thing = desk.Thing(solid, random_pose(rng, np.array([0.4, 0, -0.15])))
    # One face alone would fit anywhere on a larger one.
    assume(np.sort(np.abs(moved(np.linalg.inv(thing.pose), camera.pose[:3, 3])))[1] > 0.12)
    scores = pose_scores(thing, camera.pose @ estimate_pose(camera.capture([thing], rng).points(0), solid.surface))
    assert scores["pose_error_mm"] < 6
    assert scores["pose_error_deg"] < 3


def test_pose_scores_forgive_symmetry_and_nothing_else():
    def scores(name, axis, degrees, shift=(0, 0, 0)):
        turn = Rotation.from_euler(axis, degrees, degrees=True).as_matrix()
        return list(pose_scores(desk.Thing(desk.TABLEWARE[name], np.eye(4)), pose_of(turn, shift)).values())

    assert scores("glass", "z", 77) == scores("fork", "y", 180) == pytest.approx([100, 100, 0, 0], abs=1e-5)
    assert scores("fork", "z", 90) == pytest.approx([0, 0, 0, 90])
    assert scores("glass", "x", 0, (0.04, 0, 0)) == pytest.approx([0, 100, 40, 0])


@pytest.mark.parametrize("orientation", desk.LEANS_DEG)
def test_the_grasp_spans_the_middle_of_the_largest_object(camera, orientation):
    rng = np.random.default_rng(2)
    can, clutter = desk.draw_can(rng, orientation, 1.0), desk.Thing(desk.MARKER, pose_of(np.eye(3), (0.3, -0.2, -0.29)))
    grasp = plan_grasp(camera.capture([clutter, can], rng).points(), camera.pose)
    local = moved(np.linalg.inv(can.pose), grasp.contacts)
    np.testing.assert_allclose(np.hypot(*local[:, :2].T), 0.04, atol=0.006)
    assert np.linalg.norm(local[0] - local[1]) > 0.065
    assert np.linalg.norm(grasp.centre - can.centre) < 0.015
    assert abs(grasp.axis @ can.pose[:3, 2]) > 0.98
    assert grasp.approach @ (can.centre - camera.pose[:3, 3]) > 0


def test_an_empty_desk_has_no_grasp(camera):
    with pytest.raises(InputError, match="No object"):
        plan_grasp(camera.capture([], np.random.default_rng(0)).points(), camera.pose)


@pytest.mark.parametrize(
    ("looks", "selected"),
    [
        ([(0.5, 100)], 7),
        ([(0.5, 99)], None),
        ([(0.5, 60), (9.0, 2), (0.5, 40)], 7),
        ([(0.5, 60), (9.0, 10), (0.5, 60)], None),
        ([(0.5, 60), (np.nan, 20), (0.5, 40)], 7),
        ([(0.5, 60), (np.nan, 40), (0.5, 60)], None),
        ([(0.95, 100)], 8),
        ([(9.0, 300)], None),
    ],
)
def test_a_dwell_outlasts_spikes_and_blinks_but_not_glances(looks, selected):
    boxes = {7: np.array([[0, 0], [1, 1]]), 8: np.array([[0.9, 0], [1.3, 1]])}
    samples = np.array([(x, 0.5) for x, count in looks for _ in range(count)])
    assert DwellSelector(boxes, 100).push(samples) == selected


def tones(rate, *levels_uv):
    """A quarter of a second for each pair of mean rectified levels."""
    amplitude = np.repeat(np.array(levels_uv) * 1e-6 * np.pi / 2, round(rate / 4), axis=0)
    return amplitude * np.sin(2 * np.pi * 131 * np.arange(len(amplitude)) / rate)[:, None]


@pytest.mark.parametrize(("rate", "block"), [(2000, 16), (1500, 7), (1000, 5000)])
def test_only_the_published_rule_takes_a_rising_grasp_for_a_step(rate, block):
    emg = tones(rate, (5, 5), (5, 5), (80, 5), (80, 5), (5, 80), (5, 80), (5, 5), (120, 5), (300, 60), (300, 60))
    for steady, rising in ((True, "rest"), (False, "flex")):
        decoder = CommandDecoder(LEVELS, rate, steady=steady)
        decisions = [name for start in range(0, len(emg), block) for name in decoder.push(emg[start : start + block])]
        assert decisions == ["rest", "flex", "extend", rising, "grasp"]


def test_thresholds_lie_midway_and_swapped_channels_are_refused():
    emg = tones(2000, *np.repeat([(10, 10), (90, 10), (10, 50), (310, 30)], 4, axis=0))
    spans = {name: [(start + 0.2, start + 1)] for start, name in enumerate(("rest", "flex", "extend", "grasp"))}
    learned = Thresholds.learn(emg, 2000, spans)
    np.testing.assert_allclose([learned.flex_v, learned.extend_v, learned.grasp_v], [50e-6, 30e-6, 200e-6], rtol=0.02)
    with pytest.raises(InputError, match="order of the channels"):
        Thresholds.learn(emg[:, ::-1], 2000, spans)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: calibrate_camera(*2 * [np.outer(range(5), [1, 2, 3])]), "one line"),
        (lambda: calibrate_camera(np.eye(3), np.eye(4, 3)), "pair up"),
        (lambda: estimate_pose(np.full((30, 3), np.nan), desk.MARKER.surface), "NaN"),
        (lambda: estimate_pose(np.ones((30, 3)), np.ones((30, 3))), "rows of 6"),
        (lambda: plan_grasp(np.ones((99, 3)), 2 * np.eye(4)), "rotation"),
        (lambda: DepthFrame(np.ones((4, 4), np.uint16), 100, (2, 2)), "metres"),
        (lambda: DepthFrame(np.ones((4, 4)), 100, (2, 2)).boxes(), "no labels"),
        (lambda: Thresholds(2e-4, 1e-4, 1e-4), "grasp_v"),
        (lambda: Thresholds.learn(np.zeros((4000, 2)), 2000, {}), "'rest'"),
    ],
)
def test_bad_input_is_named(call, message):
    with pytest.raises(InputError, match=message):
        call()


def test_the_example_in_the_docs_grasps_the_block(root):
    names = {}
    exec((root / "docs/methods/vision.md").read_text().split("```python\n")[1].split("```")[0], names)
    np.testing.assert_allclose(np.sort(names["grasp"].contacts[:, 0]), [0.375, 0.4275], atol=0.007)
    np.testing.assert_allclose(names["grasp"].centre, [0.4, 0, -0.262], atol=0.008)
