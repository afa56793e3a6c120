"""One controller, calibrated once, in the simulator and over device protocols."""

import tempfile

import numpy as np

from ....emulator import Emulator
from ...measures import during
from ...protocols.bout import WORN, Bout, open_env, run_bout
from ...protocols.calibration import CalibrationSession
from ...protocols.elbow_cycles import ELBOW
from ...protocols.on_rig import operated
from ...report.figures import BLUE, GREY, VERMILION, styled_figure
from ...report.page import Page
from ..study import Case, Measured, Result, Study, Target
from .assist_pair import METHOD, SETTINGS, SETTLING_S, draw_emg, run_pair

# A busy computer should show in the figures, not end the run.
PATIENT = {"stale_s": 2.0, "stall_s": 2.0, "behind_s": 4.0}


def _difference_deg(one: Bout, other: Bout, joints: tuple[str, ...]) -> float:
    steps = during(min(one, other, key=lambda bout: len(bout.time)), SETTLING_S)
    columns = [one.device.joints.index(name) for name in joints]
    return float(np.degrees(np.sqrt(np.mean((one.signals["q"][steps] - other.signals["q"][steps])[:, columns] ** 2))))


def measure(case: Case) -> Measured:
    assert case.controller
    with open_env(WORN, subject=case.subject, eeg_channels=0, **SETTINGS) as env:
        controller = CalibrationSession(env).calibrate(case.controller.make())
        simulated, again = run_pair(env, controller, case.seed), run_bout(env, controller, case.seed + 1)
    with (
        tempfile.TemporaryDirectory() as folder,
        Emulator(folder, subject=case.subject, safety=PATIENT, seed=case.seed, same_noise=True) as emulator,
        open_env(WORN, backend=emulator.rig_file, **SETTINGS) as env,
    ):
        operated(env).arm(controller)
        wired, report = run_pair(env, controller, case.seed), operated(env).report()
    joints = again.device.joints
    metrics = {
        "angle_difference_rms_deg": _difference_deg(simulated.assisted, wired.assisted, (ELBOW,)),
        "emg_reduction_difference_pct": abs(simulated.emg_reduction_pct - wired.emg_reduction_pct),
        "angle_difference_between_seeds_deg": _difference_deg(simulated.assisted, again, (ELBOW,)),
        "angle_difference_all_joints_deg": _difference_deg(simulated.assisted, wired.assisted, joints),
        "emg_reduction_simulator_pct": simulated.emg_reduction_pct,
        "emg_reduction_emulator_pct": wired.emg_reduction_pct,
        "emg_latency_ms": report["emg_latency_ms"]["median"],
        "overruns_pct": 100 * report["overruns"] / report["steps"],
    }
    return Measured(metrics, simulated.traces("simulator") | wired.traces("emulator"))


def draw(page: Page, result: Result) -> None:
    traces = result.measured[0].traces
    with styled_figure(6.4) as figure:
        angle, *panels = figure.subplots(3, 1, sharex=True)
        for axes, name, colour in zip(panels, ("simulator", "emulator"), (BLUE, VERMILION), strict=True):
            angle.plot(traces[f"{name}_time"], traces[f"{name}_elbow"], color=colour, label=name)
            draw_emg(axes, traces, name, (GREY, colour))
            axes.set_title(f"EMG in the {name}")
        panels[1].set(xlabel="Time (s)", ylim=panels[0].get_ylim())
        angle.set(title="Assisted elbow", ylabel="Angle (deg)", ylim=(-15, 125))
        angle.legend(loc="upper right", ncols=2)
    page.figure(figure, "Elbow angle and biceps EMG on both back ends", f"Subject {result.cases[0].participant.label}.")


STUDY = Study(
    title="Hardware parity",
    method=(
        f"{METHOD} The controller is calibrated once, and runs in the simulator and then in real time against the "
        "emulator: EMG over the Trigno protocol, joints and cuff forces over CAN. The angle compared is the elbow's. "
        "Both wearers have the same seed. For scale, a second simulated bout has another."
    ),
    measure=measure,
    targets=lambda cases: {"angle_difference_rms_deg": Target(high=2), "emg_reduction_difference_pct": Target(high=3)},
    draw=draw,
    controller="tracker",
    subjects=2,
    real_time=True,
)
