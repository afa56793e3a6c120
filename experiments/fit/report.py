"""Writes a fit as an HTML page and a PNG, with real EMG beside synthetic."""

from pathlib import Path

import numpy as np
from matplotlib.figure import SubFigure

from ...core.files import write_atomically
from ...signals.spectra import welch_spectrum
from ..report.figures import BLUE, GREY, styled_figure, to_png
from ..report.page import Check, Page
from .profile import EDGES, WINDOW_S, Profile, stretches, windows
from .result import TOLERANCES, Fit

COLUMNS = ("Channel", "Figure", "Real", "Synthetic", "Within", "")
_TITLES = {
    "rms_start_uv": "RMS at the start (uV)",
    "rms_ratio": "RMS, end over start",
    "mpf_start_hz": "MPF at the start (Hz)",
    "mpf_end_hz": "MPF at the end (Hz)",
    "kurtosis": "Burstiness (kurtosis)",
}


def figure_rows(fit: Fit) -> list[tuple[list[str], bool]]:
    rows = []
    for muscle in fit.check.profiles:
        for name, found in fit.compare(muscle).items():
            values = [f"{found[side]:.{2 if found['real'] < 10 else 1}f}" for side in ("real", "synthetic")]
            rows.append(
                ([fit.target.columns[muscle], _TITLES[name], *values, f"{TOLERANCES[name]:.0%}"], found["matched"])
            )
    return rows


def _draw_channel(part: SubFigure, sides: dict[str, tuple[Profile, float, str]], unit: str) -> None:
    axes = part.subplot_mosaic("aaabbb;cccddd;eeffgg", height_ratios=[1, 0.8, 1.3])
    for (word, (profile, scale, colour)), whole, close in zip(sides.items(), "ab", "cd", strict=True):
        signal, rate = profile.signal * scale, profile.rate
        short = windows(signal, rate)
        times = np.arange(len(short)) * WINDOW_S
        axes[whole].fill_between(times, short.min(axis=1), short.max(axis=1), color=colour, lw=0.4)
        axes[whole].set(title=word.capitalize(), xlabel="Time (s)")
        early = windows(stretches(signal)[0], rate)
        loudest = early[early.std(axis=1).argmax()]
        axes[close].plot(1e3 * np.arange(len(loudest)) / rate, loudest, color=colour, lw=0.8)
        axes[close].set(xlabel="Time in a strong early contraction (ms)")
        middles = (EDGES[1:] + EDGES[:-1]) / 2 * len(signal) / rate
        axes["e"].plot(middles, profile.rms * scale, "o-", color=colour, ms=4, label=word)
        axes["f"].plot(middles, profile.mpf_hz, "o-", color=colour, ms=4)
        for index, style, when in ((0, "-", "start"), (-1, ":", "end")):
            frequencies, power = welch_spectrum(stretches(signal)[index], rate, WINDOW_S / 2)
            share = 100 * power / (power.sum() * frequencies[1])
            axes["g"].plot(frequencies, share, style, color=colour, lw=1.3, label=when if word == "real" else None)
    for left, right in ("ab", "cd"):
        reach = np.abs([axes[left].get_ylim(), axes[right].get_ylim()]).max()
        axes[left].set(ylim=(-reach, reach), ylabel=unit)
        axes[right].set(ylim=(-reach, reach), yticklabels=[])
    axes["e"].set(title="Amplitude", xlabel="Time (s)", ylabel=f"RMS ({unit})", ylim=(0, None))
    axes["f"].set(title="Mean frequency", xlabel="Time (s)", ylabel="MPF (Hz)")
    axes["g"].set(title="Spectrum", xlabel="Frequency (Hz)", ylabel="% of power per Hz", xlim=(0, 300), ylim=(0, None))
    axes["e"].legend()
    axes["g"].legend()


def _picture(fit: Fit) -> bytes:
    muscles = list(fit.check.profiles)
    with styled_figure(6.4 * len(muscles)) as figure:
        for part, muscle in zip(figure.subfigures(len(muscles), squeeze=False)[:, 0], muscles, strict=True):
            part.suptitle(f"{fit.target.columns[muscle][:60]}, as {muscle}")
            sides = {
                "real": (fit.target.profiles[muscle], 1e3 * fit.scale, GREY),
                "synthetic": (fit.check.profiles[muscle], 1e3, BLUE),
            }
            _draw_channel(part, sides, "mV" if fit.target.in_volts else "mV, assumed")
    return to_png(figure)


def write_fit(fit: Fit, subject_file: Path, name: str) -> tuple[Path, Path]:
    """Beside the subject's file, and named after it."""
    picture, work, found = _picture(fit), fit.work, fit.to_dict()
    page = Page(
        f"A virtual subject fitted to {name}",
        f"The subject does {work.task} with {work.load_kg:g} kg for {work.duration_s:g} s, without a robot.",
    )
    page.image(picture, "Real EMG beside the fitted subject's")
    page.paragraph(
        f"The picture shows one synthetic bout, and the table the mean of {len(fit.checks)}. Their noise is new, "
        "but the subject was tuned to these figures, so this is a calibration."
    )
    page.table(COLUMNS, [(*cells, Check(matched)) for cells, matched in figure_rows(fit)])
    page.heading("What the recording could not determine")
    page.bullets(fit.undetermined)
    page.heading("Parameters")
    owners = [("the person", found["parameters"]), *((one["muscle"], one["parameters"]) for one in found["channels"])]
    rows = [(owner, key, f"{value:.3g}") for owner, values in owners for key, value in values.items()]
    page.table(("Of", "Parameter", "Value"), rows)
    page.commands(f"exolimb run fatigue-compensation --subject {subject_file.name}")
    if fit.target.notes:
        page.heading("Notes on the file")
        page.bullets(fit.target.notes)
    stem = subject_file.with_suffix("")
    return page.write(f"{stem}-fit.html"), write_atomically(f"{stem}-fit.png", picture)
