"""From intent and delayed senses to the torque that the wearer asks of their muscles. All gains are assumed."""

import numpy as np

from ...core.arrays import Array, Record, layout
from ...core.jit import kernel
from ...core.mechanics.rigid_body import CHAIN, GRAVITY, MAX_JOINTS, inverse_dynamics, place
from ...core.mechanics.vectors import clip
from .muscles import passive_torque

# Feedback is partly scaled by the arm's inertia (1/s^2, 1/s) and partly fixed for each joint.
# The speed gain is high enough to predict the error across the delay.
POSITION_GAIN, SPEED_GAIN = 20.0, 7.0
FEEDBACK_STIFFNESS_NM = np.array([3.0, 3.0, 1.2, 1.2, 0.4, 0.4, 0.4])
FEEDBACK_DAMPING_NM_S = np.array([0.3, 0.3, 0.15, 0.12, 0.04, 0.04, 0.04])
# The feedforward command learns from the feedback that it needed, and from the help that is felt.
ERROR_LEARNING_PER_S, SHARE_LEARNING_PER_S, PUSH_LEARNING_PER_S = 0.8, 2.0, 1.0
MAX_SHARE = 0.9
NOTICEABLE_SHARE_OF_STRENGTH = 0.02
MAX_CORRECTION_SHARE_OF_STRENGTH = 0.3

HISTORY = 64
_ERROR, _SPEED_ERROR, _HELP, _TOTAL = range(4)
MOTOR_CONTROL = layout(
    # The wearer's model of their own arm, over the joints that are free.
    arm=CHAIN,
    joint=(np.int64, MAX_JOINTS),
    strength=MAX_JOINTS,
    delay=np.int64,
    newest=np.int64,
    senses=(HISTORY, 4, MAX_JOINTS),
    **dict.fromkeys(("share", "push", "correction", "usual_square"), MAX_JOINTS),
    **dict.fromkeys(("posture", "command", "surprise"), MAX_JOINTS),
    **dict.fromkeys(("q", "qd", "qdd", "still", "feedforward", "feedback"), MAX_JOINTS),
)


@kernel
def sense(control: Record, intent: Array, q: Array, qd: Array, help_torque: Array, own_torque: Array) -> None:
    control.newest = (control.newest + 1) % HISTORY
    senses, now = control.senses, control.newest
    for j in range(MAX_JOINTS):
        senses[now, _ERROR, j] = intent[0, j] - q[j]
        senses[now, _SPEED_ERROR, j] = intent[1, j] - qd[j]
        senses[now, _HELP, j] = help_torque[j]
        senses[now, _TOTAL, j] = help_torque[j] + own_torque[j]


@kernel
def _learn_help(control: Record, j: int, help_torque: float, total: float, dt: float) -> None:
    """Fits help = share * total torque + push."""
    surprise = control.surprise[j] = help_torque - control.share[j] * total - control.push[j]
    control.usual_square[j] += (total * total - control.usual_square[j]) * dt
    scale = max(control.usual_square[j], total * total) + (NOTICEABLE_SHARE_OF_STRENGTH * control.strength[j]) ** 2
    control.share[j] = clip(control.share[j] + SHARE_LEARNING_PER_S * dt * surprise * total / scale, 0.0, MAX_SHARE)
    control.push[j] += PUSH_LEARNING_PER_S * dt * surprise


@kernel
def command_torque(control: Record, plan: Array, dt: float) -> None:
    """Sets `command`, and `posture`: where the wearer believes the arm will be when the command acts."""
    senses, then = control.senses, (control.newest - control.delay) % HISTORY
    arm = control.arm
    for j in range(MAX_JOINTS):
        control.posture[j] = plan[0, j] - senses[then, _ERROR, j]
        control.command[j] = 0.0
    for k in range(arm.joints):
        j = control.joint[k]
        control.q[k], control.qd[k], control.qdd[k] = control.posture[j], plan[1, j], plan[2, j]
    place(arm, control.q)
    inverse_dynamics(arm, control.qd, control.qdd, GRAVITY, control.feedforward)
    for k in range(arm.joints):
        j = control.joint[k]
        control.qdd[k] = POSITION_GAIN * senses[then, _ERROR, j] + SPEED_GAIN * senses[then, _SPEED_ERROR, j]
    inverse_dynamics(arm, control.still, control.qdd, 0.0, control.feedback)
    for k in range(arm.joints):
        j = control.joint[k]
        feedback = control.feedback[k] + FEEDBACK_STIFFNESS_NM[j] * senses[then, _ERROR, j]
        feedback += FEEDBACK_DAMPING_NM_S[j] * senses[then, _SPEED_ERROR, j]
        most = MAX_CORRECTION_SHARE_OF_STRENGTH * control.strength[j]
        control.correction[j] = clip(control.correction[j] + ERROR_LEARNING_PER_S * dt * feedback, -most, most)
        _learn_help(control, j, senses[then, _HELP, j], senses[then, _TOTAL, j], dt)
        needed = control.feedforward[k] - passive_torque(j, control.posture[j], plan[1, j])
        own = (1.0 - control.share[j]) * (needed + feedback + control.correction[j])
        control.command[j] = own - control.push[j]
