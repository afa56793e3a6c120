"""Admittance scheduled by phase: a knee's gains on the bench, then an arm's with the wearer in the loop."""

from typing import Any

import numpy as np

from ....controllers.motion import PhaseAdmittance
from ....controllers.motion.phases import MID_STANCE, SWING
from ....controllers.motion.schedule import PATTERNS, stride_time_s
from ....core import JOINTS, InputError
from ....core.arrays import Array
from ....models import MUSCLE_NAMES
from ....models.tasks.library import TASKS, hold
from ....sim.fittings.bench import Insole, Loaded
from ...measures import during, tracking_rms_deg
from ...protocols.bout import Bout
from ...protocols.elbow_cycles import ELBOW
from ...report.figures import BLUE, GREEN, GREY, INK, styled_figure
from ...report.page import Page
from ..study import Case, Measured, Result, Study, Target
from .rigs import BICEPS, DT, run_on, simulator

# Villa-Parra et al. (2017): their mean wearer and pace, and the measured shares of the phases with their deviations.
WEIGHT_KG, STRIDE_S, TORQUE_NM = 56.0, stride_time_s(1.62, 0.2), 5.0
SHARES, SHARE_SPREADS = np.array([0.16, 0.38, 0.06, 0.40]), np.array([0.04, 0.06, 0.008, 0.04])
STRIDES, MISSING_SHARE, END_OF_PHASE_S = 10, 0.15, 0.5
CURL, CURLS, LOAD_KG, BRISK_RAD_S = TASKS["elbow-curl"], 8, 2.0, 0.5
_ELBOW = JOINTS.index(ELBOW)


def _make(case: Case, **options: Any) -> PhaseAdmittance:
    assert case.controller
    controller = case.controller.make(**options)
    if not isinstance(controller, PhaseAdmittance):
        raise InputError("This experiment takes the phase-impedance controller, or a subclass of it.")
    return controller


def _walk(case: Case, durations_s: Array) -> dict[str, Array]:
    """The torque turns round with each stride, which keeps the joint from its stops."""
    ends_s = durations_s.sum(axis=1).cumsum()
    elbow = simulator(case.subject, hold("bench", elbow_flexion=25), wearer="absent")
    bench = Insole(Loaded(elbow, lambda time_s: TORQUE_NM * (-1) ** int(np.searchsorted(ends_s, time_s))), durations_s)
    knee = _make(case, pattern="P2", weight_kg=WEIGHT_KG, period_s=STRIDE_S, phases="insole", joint=ELBOW)
    bout, seen = run_on(bench, knee, case.seed, ends_s[-1], lambda: (knee.phase, knee.damping))
    angle, speed = bout.signals["q"][:, 0], bout.signals["qd"][:, 0]
    return {"angle": angle, "speed": speed, "true": bench.phase_at(bout.time), "found": seen[:, 0], "set": seen[:, 1]}


def _speed_at_end(walk: dict[str, Array], phase: int) -> float:
    angle = walk["angle"][walk["true"] == phase][-round(END_OF_PHASE_S / DT) :]
    return float(np.polyfit(np.arange(len(angle)) * DT, angle, 1)[0])


def _irregular_strides(rng: np.random.Generator) -> Array:
    shares = np.abs(rng.normal(SHARES, SHARE_SPREADS, (STRIDES, 4)))
    # A flat landing has no heel strike, and a flat lift no push-off.
    shares[:, ::2] *= rng.random((STRIDES, 2)) > MISSING_SHARE
    return np.asarray(STRIDE_S * shares / shares.sum(axis=1, keepdims=True))


def felt_damping(bout: Bout, steps: slice) -> dict[str, float]:
    """The slope of the torque on the arm against its speed, N m s/rad, wherever it moves briskly."""
    speed = bout.signals["qd"][steps, bout.device.joints.index(ELBOW)]
    torque = bout.truth["assist_torque"][steps, _ELBOW]
    ways = {"lowering": speed < -BRISK_RAD_S, "lifting": speed > BRISK_RAD_S}
    return {way: float(-torque[at] @ speed[at] / (speed[at] @ speed[at] + 1e-9)) for way, at in ways.items()}


def _curl(case: Case, pattern: str) -> Bout:
    rig = simulator(case.subject, CURL, load_kg=LOAD_KG)
    return run_on(rig, _make(case, pattern=pattern), case.seed, CURLS * CURL.duration_s)[0]


def _lowering_activation(bout: Bout, steps: slice) -> float:
    lowering = bout.signals["qd"][steps, 0] < -BRISK_RAD_S
    return float(bout.truth["activation"][steps, MUSCLE_NAMES.index(BICEPS)][lowering].mean())


def measure(case: Case) -> Measured:
    stride = _walk(case, STRIDE_S * SHARES[np.newaxis])
    uneven = _walk(case, _irregular_strides(np.random.default_rng(case.seed)))
    swing, stance = _speed_at_end(stride, SWING), _speed_at_end(stride, MID_STANCE)
    metrics = {
        "speed_ratio": swing / stance,
        "swing_speed_deg_s": float(np.degrees(swing)),
        "stance_speed_deg_s": float(np.degrees(stance)),
        "insole_agreement_pct": float(100 * np.mean(uneven["true"] == uneven["found"])),
    }
    bouts = {pattern: _curl(case, pattern) for pattern in ("P2", "P3")}
    arm, late = bouts["P2"], during(bouts["P2"], 2 * CURL.duration_s)
    metrics |= {f"arm_{way}_damping_nm_s": damping for way, damping in felt_damping(arm, late).items()}
    supported, alone = (_lowering_activation(bout, during(bout, 2 * CURL.duration_s)) for bout in bouts.values())
    metrics["arm_lowering_effort_saved_pct"] = 100 * (1 - supported / alone)
    metrics["arm_peak_torque_nm"] = float(np.abs(arm.truth["assist_torque"][late]).max())
    metrics["arm_tracking_rms_deg"] = tracking_rms_deg(arm, late, [ELBOW])
    metrics["arm_tracking_rms_p3_deg"] = tracking_rms_deg(bouts["P3"], late, [ELBOW])
    traces = {key: stride[key] for key in ("speed", "set", "true")}
    for pattern, bout in bouts.items():
        columns = [bout.truth[key][:, _ELBOW] for key in ("intent", "arm_q", "assist_torque")]
        activation = bout.truth["activation"][:, MUSCLE_NAMES.index(BICEPS)]
        traces[pattern] = np.column_stack([*columns, activation])[-round(2 * CURL.duration_s / DT) :]
    return Measured(metrics, traces)


def draw(page: Page, result: Result) -> None:
    traces = result.measured[0].traces
    time = np.arange(len(traces["speed"])) * DT
    with styled_figure(4.2) as figure:
        above, below = figure.subplots(2, sharex=True)
        above.plot(time, traces["set"], color=BLUE)
        below.plot(time, np.degrees(traces["speed"]), color=BLUE, linewidth=1, label="measured")
        below.plot(time, np.degrees(TORQUE_NM / traces["set"]), "--", color=INK, linewidth=1, label="torque / damping")
        for phase, name in enumerate(("contact", "mid-stance", "terminal", "swing")):
            span = time[traces["true"] == phase][[0, -1]]
            above.text(span.mean(), 104, name, ha="center")
            for axes in (above, below):
                axes.axvspan(*span, color=GREY, alpha=0.15 * (phase % 2 == 0), linewidth=0)
        above.set(title="One stride on the bench", ylabel="Damping (N m s/rad)", ylim=(0, 120))
        below.set(xlabel="Time (s)", ylabel="Speed (deg/s)")
        below.legend(loc="upper center")
    page.figure(figure, "Damping and joint speed through one stride", f"{TORQUE_NM:g} N m sets in at 0 s.")
    with styled_figure(5.2) as figure:
        angle, torque, effort = figure.subplots(3, sharex=True)
        for pattern, label, colour in (("P3", "P3, no support", GREEN), ("P2", "P2", BLUE)):
            time = np.arange(len(traces[pattern])) * DT
            angle.plot(time, np.degrees(traces[pattern][:, 1]), color=colour, label=label)
            torque.plot(time, traces[pattern][:, 2], color=colour)
            effort.plot(time, 100 * traces[pattern][:, 3], color=colour, linewidth=1)
        angle.plot(time, np.degrees(traces["P2"][:, 0]), "--", color=INK, linewidth=1, label="intended")
        angle.set(title="Curls with the wearer", ylabel="Elbow (deg)")
        angle.legend(loc="upper center")
        torque.set_ylabel("Torque on arm (N m)")
        effort.set(xlabel="Time (s)", ylabel="Biceps activation (%)")
    page.figure(figure, "Angle, torque and activation in two curls", "The first subject's last two curls.")


_RATIO = PATTERNS["P2"][MID_STANCE] / PATTERNS["P2"][SWING]
TARGETS = {
    "speed_ratio": Target(0.95 * _RATIO, 1.05 * _RATIO, "7.0, from the gains"),
    "swing_speed_deg_s": Target(reference="20.5, from the gains"),
    "stance_speed_deg_s": Target(reference="2.92, from the gains"),
    "insole_agreement_pct": Target(reference="r = 0.92 with a pressure mat"),
    "arm_peak_torque_nm": Target(reference="about 5, at the knee"),
}

STUDY = Study(
    title="Admittance scheduled by phase",
    method=(
        "An adaptation of a knee orthosis's controller (Villa-Parra et al. 2017). On a bench, the robot elbow stands "
        f"for the knee of a {WEIGHT_KG:g} kg walker: a synthetic insole sets the phase while {TORQUE_NM:g} N m pushes "
        f"on the cuff. Speeds are those of the last {END_OF_PHASE_S:g} s of a phase. Agreement with the true phase "
        f"is over {STRIDES} uneven strides, some with phases missing. Then the wearer does {CURLS} curls with "
        f"{LOAD_KG:g} kg, of which the first two are left out. Lowering takes the gain of stance and lifting that of "
        "swing, scaled for an arm. Effort saved is biceps activation against the pattern without support."
    ),
    measure=measure,
    targets=lambda cases: TARGETS,
    draw=draw,
    controller="phase-impedance",
)
