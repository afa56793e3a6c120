import numpy as np
import pytest
from exolimb.core import JOINTS, InputError
from exolimb.models import Subject
from exolimb.models.people.subject import true_body
from exolimb.models.tasks.library import load_task
from exolimb.urdf.skeleton import joint_layout
from scipy.spatial.transform import Rotation


@pytest.fixture
def motion(tmp_path):
    def load(in_degrees="yes", times=None, **columns):
        rows = np.column_stack(np.broadcast_arrays(*columns.values()))
        times = np.arange(len(rows)) / 100 if times is None else times
        header = f"Coordinates\ninDegrees={in_degrees}\nendheader\n" + "\t".join(["time", *columns])
        np.savetxt(tmp_path / "move.mot", np.column_stack([times, rows]), delimiter="\t", header=header, comments="")
        return load_task(tmp_path / "move.mot")

    return load


def degrees(task, time_s):
    return dict(zip(JOINTS, np.degrees(task.posture(time_s)), strict=True))


@pytest.mark.parametrize(("plane", "joint"), [(0, "shoulder_abduction"), (90, "shoulder_flexion")])
def test_elevation_in_a_plane_moves_one_joint_past_the_horizontal(motion, plane, joint):
    task = motion(shoulder_elv=np.arange(121.0), elv_angle=plane, shoulder_rot=20, elbow_flexion=45)
    for angle in (30, 90, 120):
        expected = dict.fromkeys(JOINTS, 0) | {joint: angle, "shoulder_rotation": 20, "elbow_flexion": 45}
        assert degrees(task, angle / 100) == pytest.approx(expected, abs=0.01)


def test_our_skeleton_points_the_arm_where_opensim_does(motion):
    axes = [np.array(axis) for _, axis in list(joint_layout(true_body(Subject())).values())[:3]]
    for plane, elevation, twist in np.random.default_rng(0).uniform([-20, 0, -60], [120, 85, 60], (10, 3)):
        angles = motion(shoulder_elv=[elevation] * 2, elv_angle=plane, shoulder_rot=twist).posture(0)
        first, second, third = (Rotation.from_rotvec(axis * angle) for axis, angle in zip(axes, angles, strict=False))
        plane, elevation = np.radians([plane, elevation])
        forward_left_up = [np.sin(elevation) * np.sin(plane), -np.sin(elevation) * np.cos(plane), -np.cos(elevation)]
        np.testing.assert_allclose((first * second * third).apply([0, 0, -1]), forward_left_up, atol=1e-9)


def test_radians_and_an_integrators_steps(motion):
    times = np.cumsum(np.random.default_rng(0).uniform(0.0001, 0.004, 90) * np.repeat([1, 0.1, 2], 30))
    task = motion("no", times, **{"/jointset/r_elbow/r_elbow_flex/value": 1 + times - times[0]})
    assert task.posture(0.1)[JOINTS.index("elbow_flexion")] == pytest.approx(1.1)


def test_a_real_lift_reaches_forward_and_draws_the_box_in(real_data):
    task = load_task(real_data / "opensim_arm_ik.mot")
    first, last = degrees(task, 0), degrees(task, task.duration_s)
    assert (first["elbow_flexion"], last["elbow_flexion"]) == pytest.approx((42.066, 127.679), abs=0.01)
    assert first["shoulder_flexion"] > 40 and abs(last["shoulder_flexion"]) < 15
    with pytest.raises(InputError, match="joint moments"):
        load_task(real_data / "opensim_arm_id.sto")
