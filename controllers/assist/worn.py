"""The worn law: blend, hand force, reference model, impedance and assist rate. All constants are assumed."""

import numpy as np

from ...core.arrays import Array, Box, Record, layout, new_box
from ...core.device import Device
from ...core.jit import kernel
from ...core.mechanics.chain import chain_record
from ...core.mechanics.rigid_body import (
    CHAIN,
    GRAVITY,
    GRIP,
    MAX_JOINTS,
    frame_jacobian,
    hand_force,
    inverse_dynamics,
    mass_matrix,
    place,
)
from ...core.mechanics.vectors import clip, solve_in_place
from ...core.protocols import Observation
from .follow import FOLLOWER, build_follower, follow

# The blend goes from force sensors to EMG as a joint's muscles pass these shares of the motor's peak torque.
QUIET_SHARE, ACTIVE_SHARE = 0.001, 0.006
AVERAGE_S, MAX_AVERAGED_STEPS = 0.1, 128
RAMP_S = 1.5
INVERSE_DAMPING = 0.05
# The reference forgets the torque that only holds a load, is damped, and leaks toward the measured state.
HOLD_S, REFERENCE_DAMPING_PER_S, LEAK_PER_S = 0.3, 20.0, 20.0
# B and K are these multiples of the hand's apparent mass, which follows posture. Both grow with co-contraction.
IMPEDANCE_PER_S, IMPEDANCE_PER_S2 = 6.0, 20.0
# Forearm rotation is read from a small difference of large signals, the biceps among them. With more, it wanders.
MOST_SHARE = {"forearm_pronation": 0.5}

_WORN = layout(
    follower=FOLLOWER,
    arm=CHAIN,
    assist=float,
    steps=np.int64,
    averaged=np.int64,
    # Hand force, then the joint torque that no hand force can give.
    history=(MAX_AVERAGED_STEPS, 6 + MAX_JOINTS),
    mean=6 + MAX_JOINTS,
    jacobian=(6, MAX_JOINTS),
    matrix=(MAX_JOINTS, MAX_JOINTS),
    mass=(MAX_JOINTS, MAX_JOINTS),
    force=6,
    **dict.fromkeys(
        ("share", "peak", "estimate", "blend", "wanted", "weight", "hold", "qdd", "q_ref", "qd_ref", "target"),
        MAX_JOINTS,
    ),
)


@kernel
def _blend(law: Record, pulls: Array) -> float:
    """Sums the channels' torques, and gives the share of the muscles' work that cancels out."""
    opposed, total = 0.0, 1e-9
    for j in range(len(pulls)):
        net, level = 0.0, 0.0
        for c in range(pulls.shape[1]):
            net, level = net + pulls[j, c], level + np.abs(pulls[j, c])
        law.estimate[j] = net
        law.blend[j] = clip((level / law.peak[j] - QUIET_SHARE) / (ACTIVE_SHARE - QUIET_SHARE), 0.0, 1.0)
        opposed, total = opposed + level - np.abs(net), total + level
    return opposed / total


@kernel
def _average_hand_force(law: Record, joints: int) -> None:
    jacobian, slot = law.jacobian, law.steps % law.averaged
    hand_force(jacobian, 6, joints, law.estimate, INVERSE_DAMPING, law.matrix, law.force)
    for a in range(6 + joints):
        value = law.force[a] if a < 6 else law.estimate[a - 6]
        if a >= 6:
            for b in range(6):
                value -= jacobian[b, a - 6] * law.force[b]
        law.mean[a] += (value - law.history[slot, a]) / law.averaged
        law.history[slot, a] = value
    for j in range(joints):
        law.wanted[j] = law.mean[6 + j]
        for a in range(6):
            law.wanted[j] += jacobian[a, j] * law.mean[a]


@kernel
def _advance_reference(law: Record, q: Array, qd: Array) -> None:
    dt, still = law.follower.dt, law.follower.still
    inverse_dynamics(law.arm, still, still, GRAVITY, law.weight)
    for j in range(len(q)):
        unbalanced = law.wanted[j] - (1.0 - law.assist) * law.weight[j]
        if law.steps < law.averaged:
            law.hold[j], law.q_ref[j] = unbalanced, q[j]
        law.hold[j] += (unbalanced - law.hold[j]) * dt / (HOLD_S + dt)
        law.qdd[j] = unbalanced - law.hold[j]
        for k in range(j + 1):
            law.mass[j, k] = 0.0
    mass_matrix(law.arm, law.mass)
    mass_matrix(law.follower.robot, law.mass)
    for j in range(len(q)):
        for k in range(j + 1):
            law.matrix[j, k] = law.mass[j, k]
    solve_in_place(law.matrix, law.qdd, len(q))
    for j in range(len(q)):
        pulled = law.qd_ref[j] + dt * (law.qdd[j] + LEAK_PER_S * qd[j])
        law.qd_ref[j] = pulled / (1.0 + dt * (LEAK_PER_S + REFERENCE_DAMPING_PER_S))
        law.q_ref[j] = (law.q_ref[j] + dt * (law.qd_ref[j] + LEAK_PER_S * q[j])) / (1.0 + dt * LEAK_PER_S)


@kernel
def _step(box: Box, pulls: Array, q: Array, qd: Array, cuff: Array, torque: Array) -> None:
    law = box[0]
    robot, jacobian = law.follower.robot, law.jacobian
    place(robot, q)
    place(law.arm, q)
    frame_jacobian(robot, GRIP, jacobian)
    cocontraction = _blend(law, pulls)
    _average_hand_force(law, len(q))
    _advance_reference(law, q, qd)
    ramp = min(1.0, law.steps * law.follower.dt / RAMP_S)
    for j in range(len(q)):
        share = law.share[j] * ramp
        # With B and K in proportion to mass, J' (B dXd + K dX) is the mass matrix times a joint-space spring.
        spring = 0.0
        for k in range(len(q)):
            gap = IMPEDANCE_PER_S * (law.qd_ref[k] - qd[k]) + IMPEDANCE_PER_S2 * (law.q_ref[k] - q[k])
            spring += law.mass[max(j, k), min(j, k)] * gap
        wanted = law.wanted[j] + (1.0 + cocontraction) * spring
        # The robot gives `share` of the whole torque when it adds share / (1 - share) of the wearer's.
        law.target[j] = law.blend[j] * share / (1.0 - share) * wanted
    follow(law.follower, qd, cuff, law.target, torque)
    law.steps += 1


class WornLaw:
    def __init__(self, device: Device, assist: float) -> None:
        assert device.arm is not None
        self._box = new_box(_WORN)
        law = self._box[0]
        build_follower(law["follower"], device)
        law["arm"], law["assist"] = chain_record(device.arm), assist
        law["averaged"] = np.clip(round(AVERAGE_S / device.dt), 1, MAX_AVERAGED_STEPS)
        law["share"][: len(device.joints)] = [min(assist, MOST_SHARE.get(name, 1.0)) for name in device.joints]
        law["peak"][: len(device.joints)] = device.limits.torque

    def step(self, pulls: Array, obs: Observation) -> Array:
        """`pulls` is the torque that each channel stands for, joints x channels."""
        torque = np.empty(len(pulls))
        _step(self._box, pulls, obs["q"], obs["qd"], obs["cuff"], torque)
        return torque
