"""Adds a force at the hand on top of a power-assist controller."""

import numpy as np

from ...core.arrays import Array, Box, layout, new_box
from ...core.device import Device
from ...core.jit import kernel
from ...core.mechanics.chain import chain_record, cuff_frames
from ...core.mechanics.rigid_body import CHAIN, GRIP, add_wrench, frame_position, into_frame, place
from ...core.mechanics.vectors import ZERO
from ...core.protocols import Controller, Observation

_PUSHER = layout(robot=CHAIN, cuff_frame=np.int64)


@kernel
def _push(box: Box, q: Array, force: Array, hand_cuff: Array, torque: Array) -> None:
    robot, push = box[0].robot, (force[0], force[1], force[2])
    place(robot, q)
    add_wrench(robot, GRIP, frame_position(robot, GRIP), push, ZERO, torque)
    reaction = into_frame(robot, box[0].cuff_frame, push)
    for axis in range(3):
        hand_cuff[axis] += reaction[axis]


class Pusher:
    """The controller is shown the cuffs without the push, which it would otherwise yield to and cancel."""

    def __init__(self, controller: Controller, device: Device) -> None:
        self._controller, self._box = controller, new_box(_PUSHER)
        self._box["robot"], self._box["cuff_frame"] = chain_record(device.kinematics), cuff_frames(device.cuffs)[-1]

    def torque(self, obs: Observation, force: Array | None) -> Array:
        if force is None:
            return np.asarray(self._controller.step(obs))
        cuff, push = obs["cuff"].copy(), np.zeros(len(obs["q"]))
        _push(self._box, obs["q"], force, cuff[-1], push)
        return np.asarray(np.add(self._controller.step(obs | {"cuff": cuff}), push))
