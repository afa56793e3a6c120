"""The world against closed forms."""

import numpy as np
import pytest
from exolimb.core import JOINTS
from exolimb.core.mechanics import description
from exolimb.models import Subject
from exolimb.models.tasks.library import TASKS, hold
from exolimb.sim.drives import ENCODER_STEP_RAD, MOTOR_LAG_S
from exolimb.sim.merged import merged_urdf
from exolimb.sim.physics import PHYSICS_DT, Physics, pybullet
from exolimb.sim.rig import Rig, assemble
from exolimb.sim.simulator import Simulator
from exolimb.urdf.anthropometry import scale_body
from exolimb.urdf.arm import arm_urdf
from scipy.special import ellipk

BODY, G = scale_body(), 9.81
FOREARM, HAND = BODY.forearm, BODY.hand
# About the elbow, from the segment table alone. The last term is the small link between the wrist's axes.
MASS_MOMENT = (
    FOREARM.mass_kg * FOREARM.centre_m + HAND.mass_kg * (FOREARM.length_m + HAND.centre_m) + 0.01 * FOREARM.length_m
)


def loaded(joints, start, load_kg=0.0):
    arm, physics = assemble(Rig(subject=Subject(), task=hold("hanging"), joints=joints))[1], Physics()
    body = physics.load(*merged_urdf(None, arm))
    physics.set_point_mass(body, "load", load_kg)
    physics.set_posture(body, start)
    return physics, body, arm.chain


def advance(physics, body, torque):
    state = np.zeros(2 * len(torque))
    physics.stepper(body, torque, state)()
    return state


def coast(physics, body, steps):
    states = np.array([advance(physics, body, np.zeros(len(body.joints))) for _ in range(steps)])
    return states[:, ::2], states[:, 1::2]


@pytest.mark.parametrize("load_kg", [0.0, 3.0])
def test_a_free_swing_has_the_pendulums_period(load_kg):
    amplitude = np.radians(40)
    physics, body, _ = loaded(("shoulder_flexion",), [amplitude], load_kg)
    angle = coast(physics, body, 4000)[0][:, 0]
    tops = np.cumsum([0, BODY.upper_arm.length_m, FOREARM.length_m])
    segments = list(zip((BODY.upper_arm, FOREARM, HAND), tops, strict=True))
    reach = tops[2] + BODY.grip_m
    moment = sum(s.mass_kg * (top + s.centre_m) for s, top in segments) + load_kg * reach
    inertia = sum(s.inertia_kg_m2[1] + s.mass_kg * (top + s.centre_m) ** 2 for s, top in segments) + load_kg * reach**2
    period = 4 * np.sqrt(inertia / (G * moment)) * ellipk(np.sin(amplitude / 2) ** 2)
    rising = np.flatnonzero((angle[:-1] < 0) & (angle[1:] >= 0))
    # The joints' own tissue, which the table leaves out, adds about 1%.
    assert np.diff(rising).mean() * PHYSICS_DT == pytest.approx(period, rel=0.015)
    assert angle[-800:].max() == pytest.approx(amplitude, rel=0.002)


def test_energy_is_conserved():
    joints = ("shoulder_flexion", "shoulder_abduction", "wrist_flexion")
    start = np.radians([35, 15, 10])
    physics, body, chain = loaded(joints, start)
    q, qd = coast(physics, body, 2000)

    def potential(posture):
        along = np.linspace(0, 1, 101)
        return np.trapezoid(chain.gravity_torque(along[:, None] * posture) @ posture, along)

    energy = [potential(a) + v @ chain.mass_matrix(a) @ v / 2 for a, v in zip(q[::50], qd[::50], strict=True)]
    assert np.abs(qd).max() > 2
    np.testing.assert_allclose(energy, potential(start), rtol=0.01)


def test_a_torque_accelerates_for_one_step_only():
    physics, body, chain = loaded(("shoulder_rotation",), [0.0])
    speed = advance(physics, body, np.array([0.5]))[1]
    assert speed == pytest.approx(0.5 * PHYSICS_DT / chain.mass_matrix([0.0])[0, 0])
    pybullet.stepSimulation(physics.client)
    assert pybullet.getJointState(body.id, body.joints[0], physics.client)[1] == pytest.approx(speed)


def test_joints_have_stops():
    physics, body, _ = loaded(("elbow_flexion",), [2.0])
    angles = [advance(physics, body, np.array([10.0]))[0] for _ in range(500)]
    assert np.degrees(angles[-1]) == pytest.approx(145, abs=0.5)


def test_a_link_without_an_inertial_block_weighs_nothing():
    robot = description.parse(arm_urdf(BODY))
    before = description.read_chain(robot).gravity_torque(np.ones(7))
    grip = robot.find("link[@name='grip']")
    grip.remove(grip.find("inertial"))
    np.testing.assert_array_equal(description.read_chain(robot).gravity_torque(np.ones(7)), before)


def test_the_cuffs_carry_a_limp_forearms_weight():
    simulator = Simulator(Rig(subject=Subject(), task=TASKS["elbow-hold"], joints=("elbow_flexion",), load_kg=2.0))
    simulator._start["wearer"]["muscles"]["peak_force"] = 1e-9
    obs, kinematics, felt = simulator.reset(np.random.default_rng(0), {}).obs, simulator.device.kinematics, []
    weight = G * (MASS_MOMENT + 2.0 * (FOREARM.length_m + BODY.grip_m))
    for _ in range(600):
        reading = simulator.step(
            kinematics.gravity_torque(obs["q"]) + weight + 30 * (np.pi / 2 - obs["q"]) - 3 * obs["qd"]
        )
        obs = reading.obs
        felt.append([kinematics.cuff_torque(obs["q"], obs["cuff"])[0], reading.truth["assist_torque"][3]])
    np.testing.assert_allclose(np.mean(felt[-100:], axis=0), [-weight, weight], rtol=0.005)
    # Level, the forearm's cuff frames have x upward, so the wearer presses along -x.
    assert (obs["cuff"][1:, 0] < -5).all()
    assert obs["q"][0] / ENCODER_STEP_RAD == pytest.approx(round(obs["q"][0] / ENCODER_STEP_RAD))


def test_motors_lag_and_saturate():
    simulator = Simulator(Rig(subject=Subject(), task=hold("hanging"), wearer="absent"))
    simulator.reset(np.random.default_rng(0), {})
    drives = simulator._world["drives"]
    start = drives["torque"][0]
    simulator.step(np.array([1000.0]))
    assert drives["torque"][0] == pytest.approx(40 + (start - 40) * np.exp(-0.008 / MOTOR_LAG_S))


def test_friction_holds_back_a_small_torque():
    def moved(extra):
        simulator = Simulator(Rig(subject=Subject(), task=hold("level", elbow_flexion=90), wearer="absent"))
        obs = simulator.reset(np.random.default_rng(0), {}).obs
        for _ in range(50):
            obs = simulator.step(simulator.device.kinematics.gravity_torque(obs["q"]) + extra).obs
        return obs["q"][0] - np.pi / 2

    assert moved(0.2) < 0.02 < 0.2 < moved(0.6)


def test_the_arm_is_scaled_to_the_subject():
    reach = [
        -assemble(Rig(subject=Subject(stature_m=stature), task=hold("hanging")))[1].chain.grip_position(
            np.zeros(len(JOINTS))
        )[2]
        for stature in (1.5, 1.95)
    ]
    assert reach[1] / reach[0] == pytest.approx(1.3)
