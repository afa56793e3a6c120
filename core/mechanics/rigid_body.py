"""Kernels for a serial chain of hinges: where it is, and which torques move it."""

import numpy as np

from ..arrays import Array, Record, layout
from ..jit import kernel
from ..names import CUFFS, JOINTS
from .vectors import (
    ZERO,
    Vector,
    add,
    column,
    cross,
    dot,
    put,
    put_column,
    row,
    scaled,
    solve_in_place,
    subtract,
    times,
    transposed_times,
)

GRAVITY = 9.81
MAX_JOINTS = len(JOINTS)
FRAMES = (*(f"cuff_{cuff}" for cuff in CUFFS), "grip", "load")
FRAME_COUNT = len(FRAMES)
GRIP, LOAD = FRAMES.index("grip"), FRAMES.index("load")

# Body 0 is the base and joint j moves body j + 1. Each body's frame has its joint's axis as z.
_BODIES = MAX_JOINTS + 1
CHAIN = layout(
    joints=np.int64,
    joint_rotation=(MAX_JOINTS, 3, 3),
    joint_offset=(MAX_JOINTS, 3),
    mass=_BODIES,
    centre=(_BODIES, 3),
    inertia=(_BODIES, 3, 3),
    frame_body=(np.int64, FRAME_COUNT),
    frame_rotation=(FRAME_COUNT, 3, 3),
    frame_offset=(FRAME_COUNT, 3),
    load_kg=float,
    # Results, in the base frame.
    rotation=(_BODIES, 3, 3),
    origin=(_BODIES, 3),
    force=(_BODIES, 3),
    moment=(_BODIES, 3),
)


@kernel
def place(chain: Record, q: Array) -> None:
    """Forward kinematics. The other kernels work on the posture last placed."""
    rotation = chain.rotation
    for j in range(chain.joints):
        put(chain.origin, j + 1, add(row(chain.origin, j), times(rotation, j, row(chain.joint_offset, j))))
        x = times(rotation, j, column(chain.joint_rotation, j, 0))
        y = times(rotation, j, column(chain.joint_rotation, j, 1))
        cosine, sine = np.cos(q[j]), np.sin(q[j])
        put_column(rotation, j + 1, 0, add(scaled(x, cosine), scaled(y, sine)))
        put_column(rotation, j + 1, 1, subtract(scaled(y, cosine), scaled(x, sine)))
        put_column(rotation, j + 1, 2, cross(x, y))


@kernel
def frame_position(chain: Record, frame: int) -> Vector:
    body = chain.frame_body[frame]
    return add(row(chain.origin, body), times(chain.rotation, body, row(chain.frame_offset, frame)))


@kernel
def from_frame(chain: Record, frame: int, local: Vector) -> Vector:
    return times(chain.rotation, chain.frame_body[frame], times(chain.frame_rotation, frame, local))


@kernel
def into_frame(chain: Record, frame: int, world: Vector) -> Vector:
    in_body = transposed_times(chain.rotation, chain.frame_body[frame], world)
    return transposed_times(chain.frame_rotation, frame, in_body)


@kernel
def joint_twist(chain: Record, joint: int, point: Vector) -> tuple[Vector, Vector]:
    """One column of the Jacobian at `point`: linear and angular velocity per rad/s."""
    axis = column(chain.rotation, joint + 1, 2)
    return cross(axis, subtract(point, row(chain.origin, joint + 1))), axis


@kernel
def frame_jacobian(chain: Record, frame: int, jacobian: Array) -> None:
    """Fills the columns of the joints that move the frame."""
    point = frame_position(chain, frame)
    for j in range(chain.frame_body[frame]):
        slide, spin = joint_twist(chain, j, point)
        jacobian[0, j], jacobian[1, j], jacobian[2, j] = slide
        jacobian[3, j], jacobian[4, j], jacobian[5, j] = spin


@kernel
def hand_force(
    jacobian: Array, axes: int, joints: int, torque: Array, damping: float, work: Array, force: Array
) -> None:
    """The force, over the Jacobian's first `axes` rows, that best explains a torque. Damped near singular postures."""
    for a in range(axes):
        force[a] = 0.0
        for j in range(joints):
            force[a] += jacobian[a, j] * torque[j]
        for b in range(a + 1):
            work[a, b] = damping * damping if a == b else 0.0
            for j in range(joints):
                work[a, b] += jacobian[a, j] * jacobian[b, j]
    solve_in_place(work, force, axes)


@kernel
def frame_velocity(chain: Record, frame: int, point: Vector, qd: Array) -> tuple[Vector, Vector]:
    linear, angular = ZERO, ZERO
    for j in range(chain.frame_body[frame]):
        slide, spin = joint_twist(chain, j, point)
        linear, angular = add(linear, scaled(slide, qd[j])), add(angular, scaled(spin, qd[j]))
    return linear, angular


@kernel
def add_wrench(chain: Record, frame: int, point: Vector, force: Vector, moment: Vector, torque: Array) -> None:
    """Adds the joint torques of a wrench that acts at `point` on the body carrying `frame`."""
    for j in range(chain.frame_body[frame]):
        slide, spin = joint_twist(chain, j, point)
        torque[j] += dot(slide, force) + dot(spin, moment)


@kernel
def cuff_torque(chain: Record, cuff: Array, frames: Array, torque: Array) -> None:
    """The joint torques of cuff readings, each a wrench in its own cuff's frame."""
    for j in range(chain.joints):
        torque[j] = 0.0
    for i in range(len(frames)):
        frame = frames[i]
        force = from_frame(chain, frame, (cuff[i, 0], cuff[i, 1], cuff[i, 2]))
        moment = from_frame(chain, frame, (cuff[i, 3], cuff[i, 4], cuff[i, 5]))
        add_wrench(chain, frame, frame_position(chain, frame), force, moment, torque)


@kernel
def _acceleration_at(origin: Vector, spin: Vector, spin_rate: Vector, arm: Vector) -> Vector:
    return add(origin, add(cross(spin_rate, arm), cross(spin, cross(spin, arm))))


@kernel
def inverse_dynamics(chain: Record, qd: Array, qdd: Array, gravity: float, torque: Array) -> None:
    """Recursive Newton-Euler, with the held load as a point mass."""
    rotation = chain.rotation
    spin, spin_rate, acceleration = ZERO, ZERO, (0.0, 0.0, gravity)
    for body in range(1, chain.joints + 1):
        origin = row(chain.origin, body)
        acceleration = _acceleration_at(acceleration, spin, spin_rate, subtract(origin, row(chain.origin, body - 1)))
        axis = column(rotation, body, 2)
        spin_rate = add(spin_rate, add(scaled(axis, qdd[body - 1]), scaled(cross(spin, axis), qd[body - 1])))
        spin = add(spin, scaled(axis, qd[body - 1]))
        arm = times(rotation, body, row(chain.centre, body))
        force = scaled(_acceleration_at(acceleration, spin, spin_rate, arm), chain.mass[body])
        momentum = times(rotation, body, times(chain.inertia, body, transposed_times(rotation, body, spin)))
        moment = times(rotation, body, times(chain.inertia, body, transposed_times(rotation, body, spin_rate)))
        moment = add(add(moment, cross(spin, momentum)), cross(add(origin, arm), force))
        if chain.frame_body[LOAD] == body:
            arm = times(rotation, body, row(chain.frame_offset, LOAD))
            lift = scaled(_acceleration_at(acceleration, spin, spin_rate, arm), chain.load_kg)
            force, moment = add(force, lift), add(moment, cross(add(origin, arm), lift))
        put(chain.force, body, force)
        put(chain.moment, body, moment)
    force, moment = ZERO, ZERO
    for body in range(chain.joints, 0, -1):
        force, moment = add(force, row(chain.force, body)), add(moment, row(chain.moment, body))
        about_joint = subtract(moment, cross(row(chain.origin, body), force))
        torque[body - 1] = dot(column(rotation, body, 2), about_joint)


@kernel
def mass_matrix(chain: Record, matrix: Array) -> None:
    """Adds the chain's mass matrix, without its load, to the lower triangle of `matrix`."""
    rotation = chain.rotation
    for body in range(1, chain.joints + 1):
        centre = add(row(chain.origin, body), times(rotation, body, row(chain.centre, body)))
        for i in range(body):
            slide, spin = joint_twist(chain, i, centre)
            linear = scaled(slide, chain.mass[body])
            angular = times(rotation, body, times(chain.inertia, body, transposed_times(rotation, body, spin)))
            for j in range(i + 1):
                slide, spin = joint_twist(chain, j, centre)
                matrix[i, j] += dot(linear, slide) + dot(angular, spin)
