"""Makes a worn robot carry itself and pass a chosen torque to the wearer."""

import numpy as np

from ...core.arrays import Array, Record, layout
from ...core.device import Device
from ...core.jit import kernel
from ...core.mechanics.chain import chain_record, cuff_frames
from ...core.mechanics.rigid_body import CHAIN, GRAVITY, MAX_JOINTS, cuff_torque, inverse_dynamics
from ...core.mechanics.vectors import clip
from ...core.names import CUFFS

# Assumed. Friction is left a little under-compensated, and the force loop is slowed below the cuffs' resonance.
FRICTION_SHARE, FRICTION_ONSET_RAD_S = 0.8, 0.1
FORCE_GAIN, FORCE_SMOOTHING_S = 1.0, 0.08

FOLLOWER = layout(
    dt=float,
    robot=CHAIN,
    cuffs=np.int64,
    frames=(np.int64, len(CUFFS)),
    **dict.fromkeys(("friction", "damping", "still", "felt", "force_error"), MAX_JOINTS),
)


def build_follower(follower: Record, device: Device) -> None:
    count = len(device.joints)
    follower["dt"], follower["robot"], follower["cuffs"] = (
        device.dt,
        chain_record(device.kinematics),
        len(device.cuffs),
    )
    follower["frames"][: len(device.cuffs)] = cuff_frames(device.cuffs)
    follower["friction"][:count], follower["damping"][:count] = device.friction, device.damping


@kernel
def carry_itself(follower: Record, qd: Array, qdd: Array, torque: Array) -> None:
    """Gravity, inertia and friction of the robot, which must have been placed."""
    inverse_dynamics(follower.robot, qd, qdd, GRAVITY, torque)
    for j in range(len(torque)):
        sliding = clip(qd[j] / FRICTION_ONSET_RAD_S, -1.0, 1.0)
        torque[j] += FRICTION_SHARE * (follower.friction[j] * sliding + follower.damping[j] * qd[j])


@kernel
def follow(follower: Record, qd: Array, cuff: Array, assist: Array, torque: Array) -> None:
    carry_itself(follower, qd, follower.still, torque)
    cuff_torque(follower.robot, cuff, follower.frames[: follower.cuffs], follower.felt)
    smoothing = -np.expm1(-follower.dt / FORCE_SMOOTHING_S)
    for j in range(len(torque)):
        # The wearer pushes back on the robot with all the help that arrives, so the two should cancel.
        follower.force_error[j] += smoothing * (follower.felt[j] + assist[j] - follower.force_error[j])
        torque[j] += assist[j] + FORCE_GAIN * follower.force_error[j]
