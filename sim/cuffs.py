"""Six-axis spring-damper cuffs, the only link between the arm and the exoskeleton."""

import numpy as np

from ..core.arrays import Array, Record, layout
from ..core.errors import InputError
from ..core.jit import kernel
from ..core.mechanics.rigid_body import add_wrench, frame_position, frame_velocity, from_frame, into_frame, place
from ..core.mechanics.vectors import ZERO, add, cross, scaled, subtract
from ..core.names import CUFFS

# Assumed, for strap and soft tissue: N/m, N s/m, N m/rad and N m s/rad at each cuff.
CUFF_SPRINGS = np.array([[3000.0, 30.0, 10.0, 0.1], [3000.0, 30.0, 10.0, 0.06], [3000.0, 20.0, 10.0, 0.04]])
MAX_STRAP_GAP_M = 0.12

CUFF_SET = layout(count=np.int64, frame=(np.int64, len(CUFFS)), wrench=(len(CUFFS), 6))


def strap_in(cuffs: Record, arm: Record, robot: Record, q: Array) -> None:
    """Fastens each cuff where it lies on the arm in posture `q`, so that it starts unloaded."""
    place(arm, q)
    place(robot, q)
    for frame in cuffs["frame"][: cuffs["count"]]:
        position = np.array(frame_position(robot, frame))
        gap = float(np.linalg.norm(position - frame_position(arm, frame)))
        if gap > MAX_STRAP_GAP_M:
            raise InputError(
                f"The {CUFFS[frame]} cuff is {gap:.2f} m from its place on the wearer's arm. The URDF's origin must be "
                "the centre of the shoulder, with x forward and z up, and the arm hanging at zero angles."
            )
        body = arm["frame_body"][frame]
        into_body = arm["rotation"][body].T
        arm["frame_offset"][frame] = into_body @ (position - arm["origin"][body])
        arm["frame_rotation"][frame] = (
            into_body @ robot["rotation"][robot["frame_body"][frame]] @ robot["frame_rotation"][frame]
        )


@kernel
def couple(
    cuffs: Record, arm: Record, robot: Record, arm_qd: Array, robot_qd: Array, on_arm: Array, on_robot: Array
) -> None:
    """Adds the cuffs' joint torques to both placed bodies, and records the wrench on the robot in each cuff's frame."""
    for c in range(cuffs.count):
        frame = cuffs.frame[c]
        on_skin, on_frame = frame_position(arm, frame), frame_position(robot, frame)
        skin_speed, skin_spin = frame_velocity(arm, frame, on_skin, arm_qd)
        frame_speed, frame_spin = frame_velocity(robot, frame, on_frame, robot_qd)
        twist = ZERO
        for axis in ((1.0, 0.0, 0.0), (0.0, 1.0, 0.0), (0.0, 0.0, 1.0)):
            twist = add(twist, cross(from_frame(robot, frame, axis), from_frame(arm, frame, axis)))
        force = add(
            scaled(subtract(on_skin, on_frame), CUFF_SPRINGS[frame, 0]),
            scaled(subtract(skin_speed, frame_speed), CUFF_SPRINGS[frame, 1]),
        )
        moment = add(
            scaled(twist, 0.5 * CUFF_SPRINGS[frame, 2]),
            scaled(subtract(skin_spin, frame_spin), CUFF_SPRINGS[frame, 3]),
        )
        add_wrench(robot, frame, on_frame, force, moment, on_robot)
        add_wrench(arm, frame, on_skin, scaled(force, -1.0), scaled(moment, -1.0), on_arm)
        cuffs.wrench[c, 0], cuffs.wrench[c, 1], cuffs.wrench[c, 2] = into_frame(robot, frame, force)
        cuffs.wrench[c, 3], cuffs.wrench[c, 4], cuffs.wrench[c, 5] = into_frame(robot, frame, moment)
