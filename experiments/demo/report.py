"""The demo's report."""

from pathlib import Path

import numpy as np

from ...core.arrays import Array
from ...models import MUSCLE_NAMES
from ...signals.spectra import mean_frequency, welch_spectrum
from ..measures import clean_emg
from ..protocols.bout import Bout
from ..report.charts import CONTROLLER_COLOURS
from ..report.figures import BLUE, GREY, INK, VERMILION, styled_figure
from ..report.page import Page
from .reach_report import describe_reaches
from .scenes import REMOTE_PERIOD_S, Remote, Table, Worn

CHANNEL, CURL_S, CURLS_COMPARED = "biceps_long", 4.0, 3
_COLOURS = {"without assist": VERMILION, "with assist": BLUE}


def _by_curl(values: Array, bout: Bout) -> Array:
    steps = min(round(CURL_S / bout.device.dt), len(values))
    curls = len(values) // steps
    return values[: curls * steps].reshape(curls, -1)


def _drift(bout: Bout) -> tuple[Array, Array]:
    """RMS in microvolts and MPF of each curl."""
    curls = _by_curl(clean_emg(bout, [CHANNEL]), bout)
    return 1e6 * curls.std(axis=1), mean_frequency(*welch_spectrum(curls.T, bout.device.emg_rate))


def _late_against_early(values: Array) -> float:
    return float(100 * (values[-CURLS_COMPARED:].mean() / values[:CURLS_COMPARED].mean() - 1))


def summary(worn: Worn, remote: Remote) -> dict[str, float]:
    (rms, mpf), assisted_rms = _drift(worn.alone), _drift(worn.assisted)[0]
    curls = min(len(rms), len(assisted_rms))
    return {
        "rms_change_pct": _late_against_early(rms),
        "mpf_change_pct": _late_against_early(mpf),
        "emg_reduction_pct": float(100 * (1 - assisted_rms[:curls].mean() / rms[:curls].mean())),
        **{f"{name}_error_deg": float(np.abs(errors[-6:]).mean()) for name, errors in remote.overshoot_deg.items()},
    }


def _raw_emg(page: Page, bout: Bout) -> None:
    curls = 1e3 * _by_curl(bout.signals["emg"][:, :, bout.device.emg_channels.index(CHANNEL)], bout)
    with styled_figure(2.7) as figure:
        panels = figure.subplots(1, 2, sharey=True)
        for axes, curl, title in zip(panels, curls[[0, -1]], ("First curl", "Last curl"), strict=True):
            axes.plot(np.arange(len(curl)) / bout.device.emg_rate, curl, color=INK, linewidth=0.4)
            axes.set(title=title, xlabel="Time (s)")
        panels[0].set_ylabel("Biceps EMG (mV)")
    page.figure(
        figure,
        "Raw biceps EMG in the first and the last curl",
        "Raw EMG at 2 kHz, as a controller receives it.",
    )


def _courses(page: Page, panels: dict[str, list[Array]], caption: str) -> None:
    """Each panel has a value for every curl, without and with assist."""
    with styled_figure(3.1) as figure:
        for axes, (title, courses) in zip(figure.subplots(1, len(panels)), panels.items(), strict=True):
            for (label, colour), values in zip(_COLOURS.items(), courses, strict=True):
                axes.plot(
                    CURL_S * (0.5 + np.arange(len(values))),
                    values,
                    "o-",
                    markersize=3,
                    color=colour,
                    label=label,
                )
            axes.set(title=title, xlabel="Time (s)")
        figure.legend(*axes.get_legend_handles_labels(), loc="outside lower center", ncols=2)
    page.figure(figure, " and ".join(panels), caption)


def _compensation(page: Page, remote: Remote) -> None:
    with styled_figure(3.1) as figure:
        axes = figure.subplots()
        for name, errors in remote.overshoot_deg.items():
            label = "compensation off" if name == "none" else f"compensation on ({name})"
            axes.plot(
                REMOTE_PERIOD_S * (0.5 + np.arange(len(errors))),
                errors,
                "o-",
                markersize=3,
                color=CONTROLLER_COLOURS[name],
                label=label,
            )
        axes.axhline(0, color=GREY, linewidth=1)
        axes.set(xlabel="Time (s)", ylabel="Robot's overshoot (deg)")
        axes.legend(loc="upper left")
    page.figure(figure, "Overshoot of each curl with compensation off and on", "The same EMG drives both.")


def write_demo(worn: Worn, remote: Remote, table: Table, subject: str, controller: str, folder: Path) -> Path:
    found, bouts = summary(worn, remote), (worn.alone, worn.assisted)
    page = Page(
        "exolimb demo",
        "A simulated wearer tires in a seven-joint exoskeleton, and a controller helps from EMG.",
    )
    page.headlines(
        {
            "Biceps RMS as the wearer tires": f"{found['rms_change_pct']:+.0f}%",
            "Mean power frequency": f"{found['mpf_change_pct']:+.0f}%",
            "Biceps EMG with assist": f"{-found['emg_reduction_pct']:+.0f}%",
            "Tired error, compensation off and on": (
                f"{found['none_error_deg']:.0f}° → {found['tracker_error_deg']:.0f}°"
            ),
        }
    )
    page.image(
        worn.film,
        "The wearer lifts a weight to the mouth",
        f"The drink task under {controller}. Subject: {subject}.",
    )
    page.heading("The wearer tires")
    page.paragraph(
        f"The wearer curls {worn.load_kg:g} kg. As muscle fibres tire, the same lift "
        "takes more drive, so the EMG grows; "
        "and the fibres conduct more slowly, so its spectrum falls."
    )
    page.bullets(
        f"The wearer gave up after {b.time[-1]:.0f} s {label}."
        for label, b in zip(_COLOURS, bouts, strict=True)
        if b.gave_up
    )
    _raw_emg(page, worn.alone)
    rms, mpf = map(list, zip(*map(_drift, bouts), strict=True))
    _courses(page, {"Biceps RMS (µV)": rms, "Mean power frequency (Hz)": mpf}, "One point for each curl.")
    page.heading("Assist saves effort")
    page.paragraph(
        "The controller sees only EMG, joint angles and cuff forces. The wearer feels its help and eases off."
    )
    biceps = MUSCLE_NAMES.index(CHANNEL)
    effort = {
        title: [100 * _by_curl(bout.truth[key][:, biceps], bout).mean(axis=1) for bout in bouts]
        for title, key in (("Biceps activation (%)", "activation"), ("Biceps strength lost (%)", "fatigue"))
    }
    _courses(page, effort, "Ground truth from the simulator, which no controller sees.")
    page.heading("Fatigue misleads a controller")
    page.paragraph(
        f"Here the person curls {remote.load_kg:g} kg, and their EMG drives a separate "
        "robot elbow. As the EMG grows, the "
        "robot overshoots, unless a compensator estimates the fatigue and scales the EMG back."
    )
    _compensation(page, remote)
    describe_reaches(page, table)
    page.heading("Next")
    page.commands(
        "exolimb list",
        "exolimb run power-assist --controller my_controller.py:MyController",
        "exolimb regress --controller tracker --baseline baseline.json --update",
    )
    return page.write(folder / "demo.html")
