"""The kinematics and dynamics of a robot or an arm, for controllers and calibration."""

from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import ArrayLike

from ..arrays import Array, Box, Record
from ..errors import InputError
from ..jit import kernel
from .rigid_body import (
    FRAMES,
    GRAVITY,
    GRIP,
    cuff_torque,
    frame_jacobian,
    frame_position,
    inverse_dynamics,
    mass_matrix,
    place,
)
from .vectors import Vector


@kernel
def _torque_rows(box: Box, q: Array, qd: Array, qdd: Array, load_kg: Array, torque: Array) -> None:
    chain = box[0]
    for i in range(len(q)):
        chain.load_kg = load_kg[i]
        place(chain, q[i])
        inverse_dynamics(chain, qd[i], qdd[i], GRAVITY, torque[i])
    chain.load_kg = 0.0


@kernel
def _grip(box: Box, q: Array, jacobian: Array) -> Vector:
    place(box[0], q)
    frame_jacobian(box[0], GRIP, jacobian)
    return frame_position(box[0], GRIP)


@kernel
def _mass(box: Box, q: Array, lower: Array) -> None:
    place(box[0], q)
    mass_matrix(box[0], lower)


@kernel
def _cuffs(box: Box, q: Array, cuff: Array, frames: Array, torque: Array) -> None:
    place(box[0], q)
    cuff_torque(box[0], cuff, frames, torque)


@dataclass(frozen=True, eq=False)
class Chain:
    """A serial chain of hinges. Positions are in the base frame: x forward, y left, z up, from the shoulder."""

    joints: tuple[str, ...]
    cuffs: tuple[str, ...]
    _box: Box = field(repr=False)

    def grip_position(self, q: ArrayLike) -> Array:
        return np.array(_grip(self._box, self._checked(q), np.zeros((6, len(self.joints)))))

    def jacobian(self, q: ArrayLike) -> Array:
        """6 x joints, at the grip: linear velocity above angular velocity."""
        jacobian = np.zeros((6, len(self.joints)))
        _grip(self._box, self._checked(q), jacobian)
        return jacobian

    def mass_matrix(self, q: ArrayLike) -> Array:
        lower = np.zeros((len(self.joints),) * 2)
        _mass(self._box, self._checked(q), lower)
        return lower + np.tril(lower, -1).T

    def gravity_torque(self, q: ArrayLike, load_kg: ArrayLike = 0.0) -> Array:
        """The torque that holds the posture, with `load_kg` in the hand."""
        still = np.zeros(np.shape(q))
        return self.inverse_dynamics(q, still, still, load_kg)

    def inverse_dynamics(self, q: ArrayLike, qd: ArrayLike, qdd: ArrayLike, load_kg: ArrayLike = 0.0) -> Array:
        """The torque that gives this motion under gravity, for one state or for one state a row."""
        states = [np.atleast_2d(self._checked(values, np.shape(q)[:-1][:1])) for values in (q, qd, qdd)]
        torque = np.zeros_like(states[0])
        loads = np.full(len(torque), load_kg, dtype=float)
        _torque_rows(self._box, states[0], states[1], states[2], loads, torque)
        return torque.reshape(np.shape(q))

    def cuff_torque(self, q: ArrayLike, cuff: ArrayLike) -> Array:
        """The joint torque that the wearer applies to the robot, from `obs["q"]` and `obs["cuff"]`."""
        wrenches = np.array(cuff, dtype=float)
        if wrenches.shape != (len(self.cuffs), 6):
            raise InputError(f"cuff must have shape {(len(self.cuffs), 6)}, got {wrenches.shape}.")
        torque = np.zeros(len(self.joints))
        _cuffs(self._box, self._checked(q), wrenches, cuff_frames(self.cuffs), torque)
        return torque

    def _checked(self, values: ArrayLike, rows: tuple[int, ...] = ()) -> Array:
        array = np.array(values, dtype=float, order="C")
        if array.shape != (*rows, len(self.joints)):
            raise InputError(f"Expected one value for each of {', '.join(self.joints)}, got shape {array.shape}.")
        return array


def chain_record(chain: Chain) -> Record:
    """A copy of the chain for a kernel to work on."""
    return chain._box.copy()[0]


def cuff_frames(cuffs: Sequence[str]) -> Array:
    return np.array([FRAMES.index(f"cuff_{cuff}") for cuff in cuffs], dtype=np.int64)
