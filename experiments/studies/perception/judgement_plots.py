"""The pictures of the judgement report."""

import numpy as np

from ....controllers.judges.epochs import BEFORE_S, FEATURE_RATE
from ....core.arrays import Array
from ...protocols.wrist_sessions import TRIALS_IN_A_SESSION
from ...report.figures import BLUE, GREEN, GREY, INK, ORANGE, VERMILION, styled_figure
from ...report.page import Page
from ..study import Result

# Percent of wrong and of right pushes recognised.
PUBLISHED = {"emg": (80.5, 64.4), "emg_eeg": (84.5, 68.6), "eeg": (61.6, 57.4)}
TITLES = {"emg": "EMG", "emg_eeg": "EMG + EEG", "eeg": "EEG", "best": "Ours"}
TRAINING_SESSIONS = (1, 2, 4, 6, 9)
# Seconds after feedback, and microvolts of error minus correct, at FCz in one person (Kaggle NER 2015).
REAL_PEAKS = ((0.225, 0.315, 0.59), (10.6, -16.3, 7.0))


def _matrix(found: float, accepted: float) -> Array:
    return np.array([[found, 100 - found], [100 - accepted, accepted]])


def _confusion(page: Page, result: Result) -> None:
    with styled_figure(2.9) as figure:
        panels = figure.subplots(1, len(TITLES), sharey=True)
        for axes, (name, title) in zip(panels, TITLES.items(), strict=True):
            ours = _matrix(*result.stacked(name).mean(axis=0))
            axes.imshow(ours, cmap="Blues", vmin=0, vmax=130)
            for (row, column), value in np.ndenumerate(ours):
                beside = f"\n({_matrix(*PUBLISHED[name])[row, column]:.0f})" if name in PUBLISHED else ""
                axes.text(
                    column, row, f"{value:.0f}%{beside}", ha="center", va="center", color="white" if value > 68 else INK
                )
            axes.set(title=title, xticks=[0, 1], xticklabels=["wrong", "right"], xlabel="Judged")
            axes.grid(False)
        panels[0].set(yticks=[0, 1], yticklabels=["wrong", "right"], ylabel="The push was")
    page.figure(figure, "Confusion matrices of the four judges", "Published percentages are in brackets.")


def _waveforms(page: Page, result: Result) -> None:
    with styled_figure(3.3) as figure:
        muscle, scalp = figure.subplots(1, 2)
        for axes, signal in ((muscle, "emg"), (scalp, "eeg")):
            waves = {label: 1e6 * result.stacked(f"{label}_{signal}").mean(axis=0) for label in ("right", "wrong")}
            seconds = (1 + np.arange(len(waves["right"]))) / FEATURE_RATE - BEFORE_S
            axes.plot(seconds, waves["right"], color=BLUE, label="right push")
            axes.plot(seconds, waves["wrong"], color=VERMILION, label="wrong push")
            axes.axvline(0, color=GREY, linewidth=1)
            axes.set(xlabel="Time from the push (s)", ylabel="µV")
        scalp.plot(seconds, waves["wrong"] - waves["right"], "--", color=INK, label="wrong minus right")
        scalp.plot(*REAL_PEAKS, "x", color=INK, label="peaks of one real person")
        muscle.set_title("EMG RMS, mean of both muscles")
        scalp.set_title("EEG at FCz, 1-10 Hz, average reference")
        figure.legend(*scalp.get_legend_handles_labels(), loc="outside lower center", ncols=4)
    caption = "Means over subjects. The study gave no waveform. The real peaks are an example, not a norm."
    page.figure(figure, "Mean EMG and EEG after right and wrong pushes", caption)


def _curves(page: Page, result: Result) -> None:
    trials = TRIALS_IN_A_SESSION * np.array(TRAINING_SESSIONS)
    with styled_figure(3.2) as figure:
        axes = figure.subplots()
        for name, colour in (("best", BLUE), ("emg_eeg", GREEN), ("emg", ORANGE)):
            curves = result.stacked(f"{name}_curve")
            axes.plot(trials, curves.mean(axis=0), "o-", color=colour, label=TITLES[name])
            axes.fill_between(trials, *np.percentile(curves, [25, 75], axis=0), color=colour, alpha=0.12, linewidth=0)
        axes.set(xlabel="Training trials", ylabel="Balanced accuracy (%)", ylim=(50, 100), xticks=trials)
        axes.legend(loc="upper left", ncols=3)
    page.figure(figure, "Accuracy against the number of training trials", "Mean, and the middle half of subjects.")


def draw(page: Page, result: Result) -> None:
    for picture in (_confusion, _waveforms, _curves):
        picture(page, result)
