"""`power-assist` with the person in a rig, where there is no ground truth."""

from ...protocols.bout import WORN, open_env
from ...protocols.calibration import calibrate
from ...protocols.on_rig import operated
from ...report.figures import BLUE, GREY, styled_figure
from ...report.page import Page
from ..study import Case, Measured, Result, Study, Target
from .assist_pair import METHOD, SETTINGS, check_rig, draw_emg, run_pair


def measure(case: Case) -> Measured:
    assert case.controller and case.rig
    controller = case.controller.make()
    with open_env(WORN, backend=case.rig.file, **SETTINGS) as env:
        check_rig(env)
        if case.rig.home:
            operated(env).home()
        operated(env).arm(controller)
        if "calibration" not in case.controller.options:
            calibrate(controller, env)
            operated(env).dry_run(controller)
        pair, report = run_pair(env, controller, 0), operated(env).report()
    metrics = {
        "emg_reduction_pct": pair.emg_reduction_pct,
        "emg_latency_ms": report["emg_latency_ms"]["median"],
        "overruns_pct": 100 * report["overruns"] / report["steps"],
        "dropped_samples": float(sum(stream["dropped"] for stream in report["streams"].values())),
    }
    return Measured(metrics, pair.traces("rig"))


def draw(page: Page, result: Result) -> None:
    with styled_figure(3.2) as figure:
        axes = figure.subplots()
        draw_emg(axes, result.measured[0].traces, "rig", (GREY, BLUE))
        axes.set_xlabel("Time (s)")
    page.figure(figure, "Biceps EMG with and without assist")


STUDY = Study(
    title="Power assist on a rig",
    method=f"The controller is calibrated on the rig, unless it was given a calibration. {METHOD}",
    measure=measure,
    targets=lambda cases: {
        "emg_reduction_pct": Target(reference="18.6 at 20% assist"),
        "dropped_samples": Target(0, 0),
    },
    draw=draw,
    controller="power-assist",
    real_time=True,
)
