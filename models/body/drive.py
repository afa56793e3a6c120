"""From a torque command to each muscle's neural drive: co-contraction, load sharing, tremor and noise."""

import numpy as np

from ...core.arrays import Array, Record, layout
from ...core.jit import kernel
from ...core.mechanics.rigid_body import MAX_JOINTS
from ...core.mechanics.vectors import clip
from ..noise import wander
from .anatomy import MUSCLE_COUNT
from .load_sharing import SHARING, share_load
from .muscles import GEOMETRY, force_share, measure

# All assumed. Noise is in proportion to the signal, with one part common to a joint's muscles.
RESTING_TONE = 0.004
JOINT_NOISE, MUSCLE_NOISE, NOISE_S = 0.05, 0.07, 0.03
TREMOR_BY_JOINT = np.array([0.3, 0.3, 0.5, 1.0, 1.0, 1.0, 0.6])
TREMOR_PHASE_JITTER = 1.5

DRIVE_NOISE_COUNT = MAX_JOINTS + MUSCLE_COUNT + 1
DRIVE = layout(
    free=MAX_JOINTS,
    cocontraction=float,
    # The reaction to a push: extra drive in every muscle, and the share of `spared` that is let go.
    brace=float,
    ease=float,
    noise_gain=float,
    tremor=float,
    tremor_hz=float,
    tremor_phase=float,
    noise=DRIVE_NOISE_COUNT - 1,
    planned=GEOMETRY,
    full_force=MUSCLE_COUNT,
    spared=MAX_JOINTS,
    torque=MAX_JOINTS,
    sharing=SHARING,
    level=MUSCLE_COUNT,
    # The largest share of a joint's strength that was asked for and could not be given.
    shortfall=float,
)


@kernel
def drive_muscles(drive: Record, muscles: Record, control: Record, planned_qd: Array, noise: Array, dt: float) -> None:
    sharing, planned = drive.sharing, drive.planned
    wander(drive.noise, noise, NOISE_S, dt)
    jitter = TREMOR_PHASE_JITTER * np.sqrt(dt) * noise[DRIVE_NOISE_COUNT - 1]
    drive.tremor_phase = (drive.tremor_phase + 2 * np.pi * drive.tremor_hz * dt + jitter) % (2 * np.pi)
    shake = drive.tremor * np.sin(drive.tremor_phase)
    for j in range(MAX_JOINTS):
        noisy = (control.command[j] - drive.ease * drive.spared[j]) * (
            1.0 + drive.noise_gain * JOINT_NOISE * drive.noise[j]
        )
        drive.torque[j] = drive.free[j] * (noisy + shake * TREMOR_BY_JOINT[j] * control.strength[j])
    measure(muscles, control.posture, planned_qd, planned)
    for i in range(MUSCLE_COUNT):
        share = force_share(planned.length[i], planned.velocity[i])
        drive.full_force[i] = muscles.peak_force[i] * muscles.capacity[i] * share
        sharing.floor[i] = RESTING_TONE
    for p in range(len(planned.arm)):
        i, j = muscles.path_muscle[p], muscles.path_joint[p]
        sharing.reach[i, j] = drive.free[j] * planned.arm[p] * drive.full_force[i]
        effort = min(1.0, np.abs(control.command[j]) / control.strength[j])
        sharing.floor[i] = max(sharing.floor[i], RESTING_TONE + drive.brace + drive.cocontraction * effort)
    share_load(sharing, drive.torque)
    drive.shortfall = 0.0
    for j in range(MAX_JOINTS):
        drive.shortfall = max(drive.shortfall, np.abs(sharing.softness[j] * sharing.price[j]) / control.strength[j])
    for i in range(MUSCLE_COUNT):
        jolt = drive.noise_gain * MUSCLE_NOISE * drive.noise[MAX_JOINTS + i]
        drive.level[i] = clip(sharing.drive[i] * (1.0 + jolt), 0.0, 1.0)
