"""The chain's own kinematics and dynamics, against PyBullet's."""

import xml.etree.ElementTree as ET

import numpy as np
import pytest
from exolimb.core import JOINTS, InputError
from exolimb.core.mechanics import description
from exolimb.sim.physics import Physics, pybullet
from exolimb.urdf.anthropometry import scale_body
from exolimb.urdf.arm import arm_urdf
from exolimb.urdf.exoskeleton import exoskeleton_urdf
from hypothesis import given, settings
from hypothesis import strategies as st


def skewed(rng):
    """The exoskeleton with every frame, axis and centre of mass moved at random."""
    robot = description.parse(exoskeleton_urdf(scale_body()))
    for origin in [*robot.findall("joint/origin"), *robot.findall("link/inertial/origin")[1:]]:
        origin.attrib = {
            key: " ".join(map(str, rng.uniform(-size, size, 3))) for key, size in (("xyz", 0.2), ("rpy", 3))
        }
    for axis in robot.findall("joint/axis"):
        direction = rng.normal(size=3)
        axis.set("xyz", " ".join(map(str, direction / np.linalg.norm(direction))))
    return robot


@settings(max_examples=8, deadline=None, derandomize=True)
@given(st.integers(0, 2**31))
def test_dynamics_match_pybullet(seed):
    rng, physics = np.random.default_rng(seed), Physics()
    robot = skewed(rng)
    chain, body = description.read_chain(robot), physics.load(robot, JOINTS)
    q, qd, qdd = rng.uniform(-2, 2, (3, 7)).tolist()
    physics.set_posture(body, q)
    client, grip = physics.client, body.links["grip"]
    expected = pybullet.calculateInverseDynamics(body.id, q, qd, qdd, physicsClientId=client)
    np.testing.assert_allclose(chain.inverse_dynamics(q, qd, qdd), expected, atol=1e-6)
    np.testing.assert_allclose(
        chain.mass_matrix(q), pybullet.calculateMassMatrix(body.id, q, physicsClientId=client), atol=1e-7
    )
    state = pybullet.getLinkState(body.id, grip, computeForwardKinematics=True, physicsClientId=client)
    np.testing.assert_allclose(chain.grip_position(q), state[4], atol=1e-6)
    nudges = [(chain.grip_position(q + step) - chain.grip_position(q - step)) / 2e-6 for step in 1e-6 * np.eye(7)]
    np.testing.assert_allclose(chain.jacobian(q)[:3].T, nudges, atol=1e-7)
    physics.close()


@settings(max_examples=15, deadline=None, derandomize=True)
@given(st.integers(0, 2**31), st.sets(st.sampled_from(JOINTS), max_size=6))
def test_locking_joints_leaves_the_others_dynamics(seed, locked):
    rng = np.random.default_rng(seed)
    robot, q, free = skewed(rng), rng.uniform(-1, 1, 7), np.array([name not in locked for name in JOINTS])
    qd, qdd = rng.normal(size=(2, 7)) * free
    whole = description.read_chain(robot).inverse_dynamics(q, qd, qdd, 1.5)
    description.lock(robot, {name: angle for name, angle in zip(JOINTS, q, strict=True) if name in locked})
    part = description.read_chain(robot).inverse_dynamics(q[free], qd[free], qdd[free], 1.5)
    np.testing.assert_allclose(part, whole[free], atol=1e-9)


def test_a_load_adds_its_moment():
    body = scale_body()
    arm, level = description.read_chain(description.parse(arm_urdf(body))), np.radians([0, 0, 0, 90, 0, 0, 0])
    extra = arm.gravity_torque(level, 2.0) - arm.gravity_torque(level)
    assert extra[3] == pytest.approx(2 * 9.81 * (body.forearm.length_m + body.grip_m))


def test_the_hanging_arm_is_not_in_gimbal_lock():
    chain = description.read_chain(description.parse(exoskeleton_urdf(scale_body())))
    assert abs(np.linalg.det(chain.jacobian(np.zeros(7))[3:, :3])) == pytest.approx(1)


def test_a_wrong_number_of_angles_is_refused():
    with pytest.raises(InputError, match="one value for each of shoulder_flexion"):
        description.read_chain(description.parse(exoskeleton_urdf(scale_body()))).gravity_torque([0.0])


@pytest.mark.parametrize(("name", "write"), [("arm", arm_urdf), ("exoskeleton", exoskeleton_urdf)])
def test_the_shipped_urdfs_are_current_and_standard(root, name, write):
    text = (root / "urdf" / f"{name}.urdf").read_text()
    assert text == write(scale_body()), "run `make urdf`"
    robot = ET.fromstring(text)
    assert {shape[0].tag for shape in robot.iter("geometry")} <= {"box", "cylinder", "sphere"}
    for link in robot.findall("link"):
        moments = sorted(float(link.find("inertial/inertia").get(key)) for key in ("ixx", "iyy", "izz"))
        assert moments[0] + moments[1] >= moments[2] - 1e-12, link.get("name")
