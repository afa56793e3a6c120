"""The wearer notices an unexpected force, weighs it against where they want the hand to go, and reacts.

Nothing here knows what the robot meant. The constants are assumed, except that the spread of the reactions is
calibrated to the published accuracy of judging from EMG (`exolimb run judgement`).
"""

import numpy as np

from ...core.arrays import Array, Record, layout
from ...core.jit import kernel
from ...core.mechanics.rigid_body import GRAVITY, GRIP, MAX_JOINTS, frame_jacobian, hand_force
from ...core.mechanics.vectors import clip
from ..noise import wander

FEELING_S, HABITUATION_S = 0.04, 4.0
# A push is noticed when it stands out from recent surprises and from the force being exerted.
LEAST_PUSH_N, STANDS_OUT, SHARE_OF_OWN_FORCE = 1.6, 2.2, 0.1
WEIGHING_S, REFRACTORY_S = 0.08, 0.7
# A push is welcome when its cosine with the wanted displacement, blurred by doubt, passes this.
WELCOME_COSINE, DOUBT, CLEAR_WISH_M = 0.35, 0.5, 0.012
ERROR_MEMORY = 0.1
# Someone who expects wrong pushes tenses up in fits and starts, and lets much of that go as they go along with one.
WARY_DRIVE, WARY_SPREAD, WARY_S, RELIEF = 0.05, 1.0, 0.12, 0.8
# Resisting stiffens the arm by this much extra drive in every muscle; going along eases the command.
RESISTANCE, RESISTANCE_SPREAD, EASING, STARTLE = 0.006, 0.8, 0.5, 0.003
REACTION_RISE_S, REACTION_S = 0.08, 0.9

LONG_AGO_S = 1e3
APPRAISAL_NOISE_COUNT = 7
APPRAISAL = layout(
    resistance=float,
    jacobian=(6, MAX_JOINTS),
    matrix=(6, 6),
    torque=MAX_JOINTS,
    force=6,
    felt=3,
    wish=3,
    usual_square=float,
    own_square=float,
    noticed=np.int64,
    weighed=np.int64,
    since_push_s=float,
    push=3,
    # From 0, for a welcome push, to about 1 for a strong one straight against the wish.
    conflict=float,
    error_rate=float,
    wariness=float,
    mood=1,
    rarity=float,
    # This push's own deviates: size and latency of the error potential, and size of the touch response.
    quirk=3,
    **dict.fromkeys(("brace_wanted", "ease_wanted", "brace", "ease"), float),
)


def expect_errors(appraisal: Record, error_rate: float) -> None:
    """`error_rate` is the share of pushes that the wearer expects to be wrong."""
    appraisal["error_rate"], appraisal["wariness"] = error_rate, WARY_DRIVE * error_rate


def start_appraisal(appraisal: Record, error_rate: float, rng: np.random.Generator) -> None:
    appraisal["since_push_s"], appraisal["mood"] = LONG_AGO_S, rng.normal()
    expect_errors(appraisal, error_rate)


@kernel
def feel(appraisal: Record, control: Record, dt: float) -> None:
    """Turns the torque that the wearer did not predict into a force at the hand."""
    joints = control.arm.joints
    frame_jacobian(control.arm, GRIP, appraisal.jacobian)
    for k in range(joints):
        appraisal.torque[k] = control.command[control.joint[k]]
    hand_force(appraisal.jacobian, 3, joints, appraisal.torque, 0.02, appraisal.matrix, appraisal.force)
    appraisal.own_square = appraisal.force[0] ** 2 + appraisal.force[1] ** 2 + appraisal.force[2] ** 2
    appraisal.own_square += (GRAVITY * control.arm.load_kg) ** 2
    for k in range(joints):
        appraisal.torque[k] = control.surprise[control.joint[k]]
    hand_force(appraisal.jacobian, 3, joints, appraisal.torque, 0.02, appraisal.matrix, appraisal.force)
    for a in range(3):
        appraisal.felt[a] += (appraisal.force[a] - appraisal.felt[a]) * dt / (FEELING_S + dt)


@kernel
def wish_toward(appraisal: Record, control: Record, goal: Array) -> None:
    """The displacement of the hand from the believed posture to `goal`."""
    for a in range(3):
        appraisal.wish[a] = 0.0
        for k in range(control.arm.joints):
            j = control.joint[k]
            appraisal.wish[a] += appraisal.jacobian[a, k] * (goal[j] - control.posture[j])


@kernel
def _weigh(appraisal: Record, noise: Array) -> None:
    size = np.sqrt(appraisal.push[0] ** 2 + appraisal.push[1] ** 2 + appraisal.push[2] ** 2)
    along, wish_square = 0.0, 0.0
    for a in range(3):
        along += appraisal.push[a] * appraisal.wish[a]
        wish_square += appraisal.wish[a] ** 2
    # With no wish to move, any push is unwelcome, as one against a wish would be.
    clarity = wish_square / (wish_square + CLEAR_WISH_M**2)
    cosine = clarity * along / (size * np.sqrt(wish_square) + 1e-12) - 0.5 * (1.0 - clarity)
    objection = WELCOME_COSINE - cosine - DOUBT * noise[0]
    unwelcome = objection > 0.0
    appraisal.conflict = min(1.0, 0.5 + 0.4 * objection) * np.tanh(size / LEAST_PUSH_N) if unwelcome else 0.0
    appraisal.rarity = 1.0 - appraisal.error_rate
    appraisal.error_rate += ERROR_MEMORY * (unwelcome - appraisal.error_rate)
    resisting = RESISTANCE * appraisal.resistance * appraisal.conflict * np.exp(RESISTANCE_SPREAD * noise[1])
    appraisal.brace_wanted = resisting + STARTLE * np.exp(RESISTANCE_SPREAD * noise[2])
    appraisal.ease_wanted = 0.0 if unwelcome else clip(EASING * (1.0 - 0.5 * noise[1]), 0.0, 1.0)
    appraisal.weighed += 1


@kernel
def appraise(appraisal: Record, noise: Array, dt: float) -> None:
    square = appraisal.felt[0] ** 2 + appraisal.felt[1] ** 2 + appraisal.felt[2] ** 2
    appraisal.since_push_s += dt
    wander(appraisal.mood, noise[6:], WARY_S, dt)
    masking = STANDS_OUT**2 * appraisal.usual_square + SHARE_OF_OWN_FORCE**2 * appraisal.own_square
    if appraisal.since_push_s > REFRACTORY_S and square > LEAST_PUSH_N**2 + masking:
        appraisal.noticed += 1
        appraisal.since_push_s, appraisal.conflict = 0.0, 0.0
        for k in range(3):
            appraisal.quirk[k], appraisal.push[k] = noise[3 + k], 0.0
    if appraisal.weighed < appraisal.noticed:
        for a in range(3):
            appraisal.push[a] += appraisal.felt[a] * dt / WEIGHING_S
        if appraisal.since_push_s >= WEIGHING_S:
            _weigh(appraisal, noise)
    appraisal.usual_square += (
        (min(square, 4.0 * appraisal.usual_square + LEAST_PUSH_N**2) - appraisal.usual_square) * dt / HABITUATION_S
    )
    reacting = appraisal.weighed == appraisal.noticed and appraisal.since_push_s < REACTION_S
    rate = dt / (REACTION_RISE_S + dt)
    appraisal.brace += (reacting * appraisal.brace_wanted - appraisal.brace) * rate
    appraisal.ease += (reacting * appraisal.ease_wanted - appraisal.ease) * rate
    # Decay would otherwise end in subnormal numbers, which are slow.
    if appraisal.brace < 1e-12:
        appraisal.brace, appraisal.ease = 0.0, 0.0


@kernel
def tension(appraisal: Record) -> float:
    """Extra drive in every muscle."""
    wary = appraisal.wariness * max(0.0, 1.0 + WARY_SPREAD * appraisal.mood[0]) * (1.0 - RELIEF * appraisal.ease)
    return float(min(0.5, appraisal.brace + wary))
