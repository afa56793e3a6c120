"""The phase of an elbow exercise, from an IMU on the wearer's forearm."""

from collections.abc import Sequence

import numpy as np
from sklearn.metrics import r2_score

from ....controllers import Transparent
from ....controllers.motion import CyclePhase, PhaseAdmittance
from ....core.arrays import Array
from ...measures import during
from ...protocols.calibration import FIRST_SEED
from ...report.charts import subject_dots
from ...report.figures import BLUE, GREEN, INK, VERMILION, styled_figure
from ...report.page import Page
from ..study import Case, Measured, Result, Study, Target
from .cycles import record_cycles
from .phase_impedance import felt_damping
from .rigs import DT

PERIOD_S, TRAINING_CYCLES, TEST_CYCLES, AHEAD_S = 1.1, 200, 60, 0.01
SLOW_PERIOD_S, SLOW_TRAINING_CYCLES, SLOW_TEST_CYCLES, SLOW_LOAD_KG, SLOW_UPDATES = 4.0, 20, 8, 1.0, 4000


def _error(estimate: Array, share: Array) -> Array:
    return np.asarray((estimate - share)[np.isfinite(share)])


def _around(error: Array) -> Array:
    """The shorter way round the cycle."""
    return (error + 0.5) % 1.0 - 0.5


def _mean_pct(error: Array) -> float:
    return float(100 * np.abs(error).mean())


def _scheduling(case: Case) -> dict[str, float]:
    """A network learns slow curls under the encoder's schedule, and then takes the schedule over."""
    taught = record_cycles(
        case.subject, PhaseAdmittance(), FIRST_SEED + case.seed, SLOW_PERIOD_S, SLOW_TRAINING_CYCLES, SLOW_LOAD_KG
    )
    network = CyclePhase(1 / DT, circular=True, seed=case.seed).fit([(taught.imu, taught.starts_s)], SLOW_UPDATES)
    controller = PhaseAdmittance(phases=network)
    live = record_cycles(
        case.subject, controller, case.seed, SLOW_PERIOD_S, SLOW_TEST_CYCLES, SLOW_LOAD_KG, lambda: network.share
    )
    damping = felt_damping(live.bout, during(live.bout, SLOW_PERIOD_S))
    error = _mean_pct(_around(_error(live.watched, live.share(AHEAD_S))))
    return {"scheduling_circular_error_pct": error} | {f"scheduled_{way}_nm_s": one for way, one in damping.items()}


def measure(case: Case) -> Measured:
    taught = record_cycles(case.subject, Transparent(), FIRST_SEED + case.seed, PERIOD_S, TRAINING_CYCLES)
    test = record_cycles(case.subject, Transparent(), case.seed, PERIOD_S, TEST_CYCLES)
    share = test.share(AHEAD_S)
    traces = {"taught": taught.imu, "starts": taught.starts_s, "imu": test.imu, "share": share}
    for name, circular in (("linear", False), ("sine_cosine", True)):
        network = CyclePhase(1 / DT, circular=circular, ahead_s=AHEAD_S, seed=case.seed)
        traces[name] = network.fit([(taught.imu, taught.starts_s)]).push(test.imu)
    linear, ours, known = _error(traces["linear"], share), _error(traces["sine_cosine"], share), np.isfinite(share)
    metrics = {
        "error_pct": _mean_pct(linear),
        "rms_error_pct": float(100 * np.sqrt(np.mean(linear**2))),
        "r2": float(r2_score(share[known], traces["linear"][known])),
        "circular_error_pct": _mean_pct(_around(linear)),
        "sine_cosine_error_pct": _mean_pct(ours),
        "sine_cosine_circular_error_pct": _mean_pct(_around(ours)),
        "training_cycles": len(taught.starts_s) - 1.0,
        "test_cycles": len(test.starts_s) - 1.0,
    }
    return Measured(metrics | _scheduling(case), traces)


def _pooled(measured: Sequence[Measured]) -> dict[str, float]:
    everyone = [one.traces for one in measured]
    # A result asks for its figures several times, so the estimates are kept.
    if any("pooled" not in traces for traces in everyone):
        network = CyclePhase(1 / DT, ahead_s=AHEAD_S).fit([(one["taught"], one["starts"]) for one in everyone])
        for traces in everyone:
            network.reset()
            traces["pooled"] = network.push(traces["imu"])
    return {"pooled_error_pct": _mean_pct(np.concatenate([_error(one["pooled"], one["share"]) for one in everyone]))}


def draw(page: Page, result: Result) -> None:
    traces = result.measured[0].traces
    shown = np.flatnonzero(np.isfinite(traces["share"]))[: round(3.3 * PERIOD_S / DT)]
    with styled_figure(5.4) as figure:
        gyro, accelerometer, phase = figure.subplots(3, sharex=True)
        gyro.plot(shown * DT, traces["imu"][shown, 1], color=INK)
        gyro.set(title="Three unseen cycles", ylabel="Gyroscope (rad/s)")
        for axis, label, colour in ((3, "across the forearm", INK), (5, "along it", GREEN)):
            accelerometer.plot(shown * DT, traces["imu"][shown, axis], color=colour, label=label)
        accelerometer.set_ylabel("Accelerometer (m/s²)")
        for name, label, colour in (("linear", "as published", BLUE), ("sine_cosine", "sine and cosine", VERMILION)):
            phase.plot(shown * DT, 100 * traces[name][shown], color=colour, label=label)
        phase.plot(shown * DT, 100 * traces["share"][shown], "--", color=INK, linewidth=1, label="label")
        phase.set(xlabel="Time (s)", ylabel="Cycle (%)")
        for axes in (accelerometer, phase):
            axes.legend(loc="upper left", bbox_to_anchor=(1, 1))
    page.figure(figure, "IMU signals and the estimated phase", "The first subject.")
    with styled_figure(3.0) as figure:
        grid = figure.subplots(1, 2, sharey=True)
        for axes, title, kind in zip(grid, ("Plain error", "The shorter way round"), ("", "circular_"), strict=True):
            groups = {"as published": "", "sine and cosine (ours)": "sine_cosine_"}
            subject_dots(axes, {label: result.values(f"{name}{kind}error_pct") for label, name in groups.items()})
            axes.set_title(title)
        grid[0].set(ylabel="Mean absolute error (% of a cycle)", ylim=(0, None))
    page.figure(figure, "Error of both networks", "A dot is a subject; a bar is the mean.")


TARGETS = {
    "error_pct": Target(high=2.3, reference="2.3"),
    "rms_error_pct": Target(reference="7.1"),
    "r2": Target(reference="0.88"),
    "pooled_error_pct": Target(reference="4.1"),
}

STUDY = Study(
    title="Cycle phase from an IMU",
    method=(
        "An adaptation of a gait network (Vu et al. 2018) to the arm. The wearer flexes the elbow every "
        f"{PERIOD_S:g} s in the transparent robot, and full extension takes the place of heel strike. A network "
        f"learns from {TRAINING_CYCLES} cycles, and forecasts {1000 * AHEAD_S:g} ms ahead on {TEST_CYCLES} of another "
        "bout. The sine and cosine output is our variant. Circular errors take the shorter way round the cycle. "
        f"Last, a network schedules the admittance in the loop, in curls of {SLOW_PERIOD_S:g} s. Simulated signals "
        "are more regular than real gait."
    ),
    measure=measure,
    targets=lambda cases: TARGETS,
    draw=draw,
    across_subjects=_pooled,
    subjects=5,
)
