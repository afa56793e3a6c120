"""The simulator's state as one record, and the kernels that run between PyBullet's steps."""

import numpy as np

from ..core.arrays import Array, Box, Record, layout, new_record
from ..core.jit import kernel
from ..core.mechanics.chain import chain_record, cuff_frames
from ..core.mechanics.rigid_body import CHAIN, MAX_JOINTS, place
from ..core.names import CUFFS
from ..models.body.anatomy import MUSCLE_COUNT
from ..models.normals import NORMALS, draw_normals
from ..models.wearer import GIVE_UP_S, WEARER, build_wearer, intend, pull, show_eeg, think
from .cuffs import CUFF_SET, couple, strap_in
from .drives import (
    DRIVES,
    TRACKER_NOISE_RAD,
    TRACKER_NOISE_RAD_S,
    build_drives,
    read_cuffs,
    read_joints,
    run_drives,
)
from .physics import PHYSICS_DT
from .rig import Part, Rig

# PyBullet caps joint speed at 100 rad/s without a word, so instability is caught well before that.
RUNAWAY_RAD_S = 60.0
FINE, SPENT, RUNAWAY = range(3)
SENSOR_NOISE_COUNT = 4 * MAX_JOINTS + 6 * len(CUFFS)

REPORT_SIZES = {
    "q": MAX_JOINTS,
    "qd": MAX_JOINTS,
    "cuff": 6 * len(CUFFS),
    "wearer_q": MAX_JOINTS,
    "wearer_qd": MAX_JOINTS,
    "intent": MAX_JOINTS,
    "arm_q": MAX_JOINTS,
    "muscle_torque": MAX_JOINTS,
    "assist_torque": MAX_JOINTS,
    "activation": MUSCLE_COUNT,
    "fatigue": MUSCLE_COUNT,
    "load_kg": 1,
    "effort": 1,
    "tracking_error": 1,
    "pushes_felt": 1,
    "conflict": 1,
}
REPORT_START = dict(zip(REPORT_SIZES, np.cumsum([0, *REPORT_SIZES.values()]).tolist(), strict=False))
REPORT_SIZE = sum(REPORT_SIZES.values())
(
    _Q,
    _QD,
    _CUFF,
    _WEARER_Q,
    _WEARER_QD,
    _INTENT,
    _ARM_Q,
    _MUSCLE,
    _ASSIST,
    _ACTIVATION,
    _FATIGUE,
    _LOAD,
    _EFFORT,
    _ERROR,
    _PUSHES,
    _CONFLICT,
) = REPORT_START.values()

WORLD = layout(
    # From PyBullet: angle and speed of each of the robot's joints, then of the arm's.
    state=4 * MAX_JOINTS,
    # For PyBullet, in the same order.
    torque=2 * MAX_JOINTS,
    **dict.fromkeys(("robot_q", "robot_qd", "robot_torque", "arm_q", "arm_qd", "arm_torque", "help"), MAX_JOINTS),
    robot=CHAIN,
    arm=CHAIN,
    cuffs=CUFF_SET,
    drives=DRIVES,
    wearer=WEARER,
    normals=NORMALS,
    # The EEG has noise of its own, so that the choice of montage changes nothing else.
    eeg_normals=NORMALS,
)


def build_world(rig: Rig, robot: Part, arm: Part) -> Record:
    """The state in which every episode starts. The robot is already holding its own weight."""
    world = new_record(WORLD)
    world["robot"] = chain_record(robot.chain)
    build_drives(world["drives"], list(robot.hinges.values()), robot.chain.gravity_torque(robot.start))
    angles = list(robot.start)
    if rig.wearer != "absent":
        world["arm"] = chain_record(arm.chain)
        build_wearer(world["wearer"], rig.subject, arm.chain, rig.task.posture(0).tolist(), rig.dt)
        angles += arm.start
    if rig.wearer == "worn":
        cuffs = world["cuffs"]
        cuffs["count"] = len(robot.chain.cuffs)
        cuffs["frame"][: cuffs["count"]] = cuff_frames(robot.chain.cuffs)
        strap_in(cuffs, world["arm"], world["robot"], np.array(arm.start))
    world["state"][: 2 * len(angles) : 2] = angles
    return world


@kernel
def _unpack(world: Record) -> None:
    for j in range(world.robot.joints):
        world.robot_q[j], world.robot_qd[j] = world.state[2 * j], world.state[2 * j + 1]
    for j in range(world.arm.joints):
        at = 2 * (world.robot.joints + j)
        world.arm_q[j], world.arm_qd[j] = world.state[at], world.state[at + 1]
        world.help[j] = 0.0


@kernel
def compute_torques(box: Box) -> None:
    """Everything that acts on the two bodies during the next physics step."""
    world = box[0]
    _unpack(world)
    run_drives(world.drives, world.robot.joints, world.robot_qd, PHYSICS_DT, world.robot_torque)
    if world.cuffs.count:
        place(world.arm, world.arm_q)
        place(world.robot, world.robot_q)
        couple(world.cuffs, world.arm, world.robot, world.arm_qd, world.robot_qd, world.help, world.robot_torque)
    if world.arm.joints:
        pull(world.wearer, world.arm_q, world.arm_qd, world.help, PHYSICS_DT, world.arm_torque)
    for j in range(world.robot.joints):
        world.torque[j] = world.robot_torque[j]
    for j in range(world.arm.joints):
        world.torque[world.robot.joints + j] = world.arm_torque[j]


@kernel
def draw_noise(box: Box, noise: Array) -> None:
    draw_normals(box[0].normals, noise)


@kernel
def begin_step(box: Box, command: Array, task: Array, noise: Array, emg_volts: Array) -> None:
    world = box[0]
    draw_noise(box, noise)
    for j in range(len(command)):
        world.drives.command[j] = command[j]
    if world.arm.joints:
        think(world.wearer, task, noise[SENSOR_NOISE_COUNT:], emg_volts)


@kernel
def record_eeg(box: Box, field: Array, noise: Array, volts: Array) -> None:
    draw_normals(box[0].eeg_normals, noise)
    show_eeg(box[0].wearer, field, noise, volts)


@kernel
def report(box: Box, task: Array, noise: Array, out: Array) -> int:
    """Writes the sensors' readings and the ground truth, and says whether the episode can go on."""
    world = box[0]
    _unpack(world)
    count, wearer = world.robot.joints, world.wearer
    read_joints(world.robot_q, world.robot_qd, noise, out[_Q : _Q + count], out[_QD : _QD + count])
    read_cuffs(world.cuffs.wrench, noise[4 * MAX_JOINTS :], out[_CUFF:_WEARER_Q])
    for i in range(1, len(world.state), 2):
        if not np.abs(world.state[i]) < RUNAWAY_RAD_S:
            return RUNAWAY
    if world.arm.joints == 0:
        return FINE
    intend(wearer, task)
    for k in range(world.arm.joints):
        j = wearer.control.joint[k]
        wearer.q[j], wearer.qd[j] = world.arm_q[k], world.arm_qd[k]
    error, effort = 0.0, 0.0
    for j in range(MAX_JOINTS):
        out[_WEARER_Q + j] = wearer.q[j] + TRACKER_NOISE_RAD * noise[2 * (MAX_JOINTS + j)]
        out[_WEARER_QD + j] = wearer.qd[j] + TRACKER_NOISE_RAD_S * noise[2 * (MAX_JOINTS + j) + 1]
        out[_INTENT + j], out[_ARM_Q + j] = wearer.intent[0, j], wearer.q[j]
        out[_MUSCLE + j], out[_ASSIST + j] = wearer.muscles.torque[j], wearer.help[j]
        error += (wearer.intent[0, j] - wearer.q[j]) ** 2
    for i in range(MUSCLE_COUNT):
        out[_ACTIVATION + i], out[_FATIGUE + i] = wearer.muscles.activation[i], wearer.fatigue.fatigued[i]
        effort += wearer.muscles.activation[i] ** 2
    out[_LOAD], out[_EFFORT], out[_ERROR] = wearer.load_kg, effort, np.sqrt(error)
    out[_PUSHES], out[_CONFLICT] = wearer.appraisal.weighed, wearer.appraisal.conflict
    return SPENT if wearer.struggle_s > GIVE_UP_S else FINE
