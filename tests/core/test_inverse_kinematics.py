import numpy as np
import pytest
from exolimb.core import InputError
from exolimb.core.mechanics import description
from exolimb.core.mechanics.inverse_kinematics import posture_at, pronation_along
from exolimb.sim.physics import Physics, pybullet
from exolimb.urdf.anthropometry import scale_body
from exolimb.urdf.exoskeleton import exoskeleton_urdf


def robot():
    return description.parse(exoskeleton_urdf(scale_body("female", 1.66, 60)))


def test_pybullet_finds_the_grip_on_the_point_and_the_thumb_toward_the_axis():
    chain, physics, rng = description.read_chain(robot()), Physics(), np.random.default_rng(0)
    body = physics.load(robot(), chain.joints)
    for point in rng.uniform((0.3, -0.2, -0.25), (0.45, 0.2, -0.1), (20, 3)):
        q, axis = posture_at(chain, point), rng.normal(size=3)
        q[chain.joints.index("forearm_pronation")] = pronation_along(chain, q, axis)
        physics.set_posture(body, q)
        position, turn = pybullet.getLinkState(body.id, body.links["grip"], physicsClientId=physics.client)[4:6]
        np.testing.assert_allclose(position, point, atol=1e-5)
        palm_normal = np.reshape(pybullet.getMatrixFromQuaternion(turn), (3, 3))[:, 1]
        assert palm_normal @ axis == pytest.approx(0, abs=1e-5)
    physics.close()


@pytest.mark.parametrize("point", [(0.9, 0, -0.2), (0.05, 0, 0), (np.nan, 0, 0)])
def test_a_point_out_of_reach_has_no_posture(point):
    assert posture_at(description.read_chain(robot()), np.array(point)) is None


def test_a_missing_joint_is_named():
    locked = robot()
    description.lock(locked, {"shoulder_rotation": 0.0})
    with pytest.raises(InputError, match="needs shoulder_rotation"):
        posture_at(description.read_chain(locked), np.array([0.4, 0, -0.2]))
