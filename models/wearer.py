"""The whole wearer as one record: intent, motor control, muscles, fatigue and EMG."""

from collections.abc import Sequence

import numpy as np

from ..core.arrays import Array, Record, layout
from ..core.jit import kernel
from ..core.mechanics.chain import Chain, chain_record
from ..core.mechanics.rigid_body import MAX_JOINTS
from ..core.names import JOINTS
from .body.anatomy import MUSCLE_COUNT
from .body.drive import DRIVE, DRIVE_NOISE_COUNT, drive_muscles
from .body.fatigue import FATIGUE, build_fatigue, tire
from .body.load_sharing import SOFTNESS
from .body.motor_control import MOTOR_CONTROL, command_torque, sense
from .body.muscles import MUSCLE_SET, activate, build_muscles, contract, measure, passive_torque
from .body.strength import joint_strength
from .brain.appraisal import (
    APPRAISAL,
    APPRAISAL_NOISE_COUNT,
    LONG_AGO_S,
    appraise,
    feel,
    start_appraisal,
    tension,
    wish_toward,
)
from .brain.eeg import EEG, sample_eeg
from .emg import EMG, SAMPLE_NOISE_COUNT, STEP_NOISE_COUNT, build_emg, sample_emg, shape_emg, start_emg
from .people.subject import Subject
from .tasks.task import follow

# Raised whenever the same subject and seed would behave differently, since stored baselines depend on it.
MODEL_VERSION = 1

# All assumed. Commands lead the intent by about the time that a muscle takes to respond.
LEAD_S, GOAL_AHEAD_S, SETTLING_S = 0.03, 1.2, 0.4
BOUT_TO_BOUT_FATIGABILITY = 0.07
# A wearer gives up after lagging this far behind for this long while asking more than their muscles have.
GIVE_UP_ERROR_RAD, GIVE_UP_SHORTFALL, GIVE_UP_S, FORGIVE_S = 0.26, 0.03, 1.0, 15.0

WEARER = layout(
    dt=float,
    steps=np.int64,
    # Rows are position, speed and acceleration of all seven joints.
    intent=(3, MAX_JOINTS),
    plan=(3, MAX_JOINTS),
    goal=(3, MAX_JOINTS),
    # Set where something else than the task says what correction the wearer would welcome.
    wish_is_given=np.bool_,
    **dict.fromkeys(("q", "qd", "help", "aim"), MAX_JOINTS),
    load_kg=float,
    struggle_s=float,
    control=MOTOR_CONTROL,
    drive=DRIVE,
    muscles=MUSCLE_SET,
    fatigue=FATIGUE,
    emg=EMG,
    appraisal=APPRAISAL,
    eeg=EEG,
)


def noise_count(emg_samples: int) -> int:
    """How many standard normal numbers `think` takes."""
    return DRIVE_NOISE_COUNT + STEP_NOISE_COUNT + emg_samples * SAMPLE_NOISE_COUNT + APPRAISAL_NOISE_COUNT


def build_wearer(wearer: Record, subject: Subject, arm: Chain, posture: Sequence[float], dt: float) -> None:
    control, drive, muscles = wearer["control"], wearer["drive"], wearer["muscles"]
    free = [JOINTS.index(name) for name in arm.joints]
    wearer["dt"], wearer["q"] = dt, posture
    build_muscles(muscles, subject)
    build_fatigue(wearer["fatigue"], subject)
    build_emg(wearer["emg"], subject)
    wearer["appraisal"]["resistance"] = subject.resistance
    control["arm"] = chain_record(arm)
    control["joint"][: len(free)] = free
    control["delay"] = round(subject.feedback_delay_s / dt)
    control["strength"] = np.abs(joint_strength(muscles)).mean(axis=0)
    drive["free"][free] = 1.0
    drive["cocontraction"], drive["noise_gain"] = subject.cocontraction, subject.motor_noise
    drive["tremor"], drive["tremor_hz"] = subject.tremor, subject.tremor_hz
    drive["sharing"]["per_force"] = 1 / muscles["peak_force"]
    drive["sharing"]["softness"] = SOFTNESS * control["strength"] ** 2 / muscles["peak_force"].mean()


def start_wearer(wearer: Record, error_rate: float, rng: np.random.Generator) -> None:
    """Draws what differs from one bout to the next."""
    wearer["fatigue"]["rate"] *= np.exp(BOUT_TO_BOUT_FATIGABILITY * rng.normal())
    start_emg(wearer["emg"], rng)
    start_appraisal(wearer["appraisal"], error_rate, rng)


@kernel
def intend(wearer: Record, task: Array) -> None:
    wearer.load_kg = follow(task, wearer.steps * wearer.dt, wearer.intent)


@kernel
def _react(wearer: Record, task: Array, noise: Array) -> None:
    appraisal, control, time = wearer.appraisal, wearer.control, wearer.steps * wearer.dt
    feel(appraisal, control, wearer.dt)
    if not wearer.wish_is_given:
        follow(task, time + GOAL_AHEAD_S, wearer.goal)
        wish_toward(appraisal, control, wearer.goal[0])
    if time < SETTLING_S:
        # Taking up the cuffs' slack is no push.
        appraisal.since_push_s, appraisal.usual_square = LONG_AGO_S, 0.0
        appraisal.felt[0] = appraisal.felt[1] = appraisal.felt[2] = 0.0
    appraise(appraisal, noise, wearer.dt)
    wearer.drive.brace, wearer.drive.ease = tension(appraisal), appraisal.ease
    for j in range(MAX_JOINTS):
        # Going along lets the push take over as much of the command as points the same way.
        command, push = control.command[j], control.surprise[j]
        wearer.drive.spared[j] = min(max(push, min(command, 0.0)), max(command, 0.0))


@kernel
def think(wearer: Record, task: Array, noise: Array, emg_volts: Array) -> None:
    """One step of the nervous system, which also gives the EMG of that step."""
    control, drive, muscles, dt = wearer.control, wearer.drive, wearer.muscles, wearer.dt
    sense(control, wearer.intent, wearer.q, wearer.qd, wearer.help, muscles.torque)
    control.arm.load_kg = follow(task, wearer.steps * dt + LEAD_S, wearer.plan)
    command_torque(control, wearer.plan, dt)
    _react(wearer, task, noise[len(noise) - APPRAISAL_NOISE_COUNT :])
    for i in range(MUSCLE_COUNT):
        muscles.capacity[i] = 1.0 - wearer.fatigue.fatigued[i]
    drive_muscles(drive, muscles, control, wearer.plan[1], noise, dt)
    # An episode opens with the posture already held.
    activate(muscles, drive.level, dt if wearer.steps else np.inf)
    if wearer.steps == 0:
        measure(muscles, wearer.q, wearer.qd, muscles.actual)
    tire(wearer.fatigue, muscles.recruited, dt)
    shape_emg(wearer.emg, drive.level, muscles, wearer.fatigue, noise[DRIVE_NOISE_COUNT:], len(emg_volts))
    sample_emg(wearer.emg, noise[DRIVE_NOISE_COUNT + STEP_NOISE_COUNT :], emg_volts)
    lag = 0.0
    for j in range(MAX_JOINTS):
        wearer.aim[j] = wearer.intent[0, j]
        lag = max(lag, np.abs(wearer.aim[j] - wearer.q[j]))
    struggling = lag > GIVE_UP_ERROR_RAD and drive.shortfall > GIVE_UP_SHORTFALL
    wearer.struggle_s += dt if struggling else -wearer.struggle_s * dt / FORGIVE_S
    wearer.steps += 1


@kernel
def show_eeg(wearer: Record, field: Array, noise: Array, volts: Array) -> None:
    effort, speed = 0.0, 0.0
    for i in range(MUSCLE_COUNT):
        effort = max(effort, wearer.muscles.activation[i])
    for j in range(MAX_JOINTS):
        speed = max(speed, np.abs(wearer.qd[j]))
    sample_eeg(wearer.eeg, wearer.appraisal, effort, speed, field, noise, volts)


@kernel
def pull(wearer: Record, q: Array, qd: Array, help_torque: Array, dt: float, torque: Array) -> None:
    """One step of mechanics. The arguments cover the free joints; `torque` is all that acts on them."""
    control = wearer.control
    for k in range(control.arm.joints):
        j = control.joint[k]
        wearer.q[j], wearer.qd[j], wearer.help[j] = q[k], qd[k], help_torque[k]
        wearer.aim[j] += wearer.intent[1, j] * dt
    contract(wearer.muscles, wearer.q, wearer.qd, wearer.aim, dt)
    for k in range(control.arm.joints):
        j = control.joint[k]
        torque[k] = wearer.muscles.torque[j] + passive_torque(j, q[k], qd[k]) + help_torque[k]
