"""The pictures of `gaze-reach`."""

from ...report.charts import subject_dots
from ...report.figures import BLUE, GREEN, ORANGE, PALE, VERMILION, styled_figure
from ...report.page import Page
from ..study import Result

SHARES = {
    "First\nselection": "first_selection_pct",
    "After\nvetoes": "selection_pct",
    "Pose\n(AD)": "pose_ad_pct",
    "Success": "success_pct",
    "Hand\narrived": "hand_arrived_pct",
}
ERRORS = {"Camera": "calibration_error_mm", "Object": "pose_error_mm", "Hand": "hand_error_mm"}


def draw(page: Page, result: Result) -> None:
    scene = result.measured[0].traces
    with styled_figure(3.7) as figure:
        view, side = figure.subplots(1, 2, width_ratios=(1.4, 1))
        figure.colorbar(view.imshow(scene["depth"], cmap="bone"), label="Depth (m)", shrink=0.85)
        view.autoscale(False)
        view.contour(scene["detected"], [0.5], colors=ORANGE, linewidths=0.8)
        view.plot(*scene["gaze_px"].T, ".-", color=VERMILION, markersize=2, linewidth=0.5, label="gaze")
        view.set(title="Depth image and gaze", xticks=[], yticks=[])
        side.plot(*100 * scene["fitted"][:, ::2].T, ".", color=PALE, label="fitted model")
        side.plot(*100 * scene["cloud"][:, ::2].T, ".", color=BLUE, markersize=1.5, label="measured")
        side.plot(*100 * scene["hand"][::2], "*", color=GREEN, markersize=12, label="hand at the end")
        side.set(title="The selected object", xlabel="Forward (cm)", ylabel="Up (cm)")
        side.set_aspect("equal", "datalim")
        side.grid(False)
        figure.legend(loc="outside lower right", ncols=4)
    page.figure(
        figure,
        "A depth image with the gaze on it, and the fitted object",
        "One scene of the first subject. The outlines are the segmentation mask, which stands in for a detector.",
    )

    with styled_figure(3.3) as figure:
        shares, errors = figure.subplots(1, 2, width_ratios=(1.6, 1))
        subject_dots(shares, {label: result.values(name) for label, name in SHARES.items()})
        shares.plot([0.36, 2.36], [90, 95.7], "<", color=VERMILION, label="published")
        shares.set(title="Scenes that went right", ylabel="%", ylim=(min(70, shares.get_ylim()[0]), 102))
        shares.legend(loc="lower right")
        subject_dots(errors, {label: result.values(name) for label, name in ERRORS.items()})
        errors.set(title="Position error", ylabel="mm", ylim=(0, 1.1 * errors.get_ylim()[1]))
    page.figure(figure, "Success and errors for each subject", "A dot is a subject; a bar is the mean.")
