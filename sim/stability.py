"""Refuses a robot too light for the physics step, which would otherwise shake or explode."""

import numpy as np

from ..core.arrays import Array, Record
from ..core.errors import InputError
from ..core.mechanics.rigid_body import frame_jacobian
from .cuffs import CUFF_SPRINGS
from .drives import FRICTION_ONSET_RAD_S
from .physics import PHYSICS_DT
from .rig import Part


def _cuff_jacobian(chain: Record, frame: int) -> Array:
    jacobian = np.zeros((6, chain["joints"]))
    frame_jacobian(chain, frame, jacobian)
    return jacobian


def _as_stiffness(stiffness: Array | float, damping: Array) -> Array:
    return stiffness * PHYSICS_DT**2 + 2 * damping * PHYSICS_DT


def check_stable(world: Record, robot: Part, arm: Part) -> None:
    """Semi-implicit Euler is stable while 4 M - K h^2 - 2 B h is positive definite."""
    count, cuffs = len(robot.start), world["cuffs"]
    margin = np.zeros((count + len(arm.start),) * 2)
    drag = np.array([hinge.damping + hinge.friction / FRICTION_ONSET_RAD_S for hinge in robot.hinges.values()])
    margin[:count, :count] = 4 * robot.chain.mass_matrix(robot.start) - np.diag(_as_stiffness(0.0, drag))
    margin[count:, count:] = 4 * arm.chain.mass_matrix(arm.start)
    for frame in cuffs["frame"][: cuffs["count"]]:
        stretch = np.hstack([_cuff_jacobian(world["robot"], frame), -_cuff_jacobian(world["arm"], frame)])
        springs = np.repeat(_as_stiffness(CUFF_SPRINGS[frame, ::2], CUFF_SPRINGS[frame, 1::2]), 3)
        margin -= stretch.T @ (springs[:, None] * stretch)
    values, modes = np.linalg.eigh(margin)
    if values[0] <= 0:
        joint = robot.chain.joints[int(np.argmax(np.abs(modes[:count, 0])))]
        raise InputError(
            f"The link after {joint} has too little inertia for its friction and the cuffs at a 2 ms step. "
            "Add the motor's reflected inertia to that link's <inertial>."
        )
