"""Writes a replay as an HTML page and a PNG."""

from pathlib import Path

import numpy as np
from matplotlib.axes import Axes

from ...controllers.assist.training import smooth
from ...core.files import write_atomically
from ..protocols.bout import run_bout
from ..report.animation import Camera
from ..report.figures import BLUE, GREY, INK, VERMILION, styled_figure, to_png
from ..report.page import Page
from .replay import Replay

FILM_S = 7.0
TORQUE_COLUMNS = ("Controller", "Calibrated on", "Torque drift", "Drift removed")


def torque_rows(replay: Replay) -> list[tuple[str, ...]]:
    rows: list[tuple[str, ...]] = []
    for one in replay.passes:
        score = replay.score(one)
        span = "{:.1f} to {:.1f} s".format(*score["calibrated_on_s"]) if one.seen else "none of this recording"
        kind = "end held out" if score["held_out"] else "end included: a calibration"
        drift, removed = score["drift_pct"], score["removed_pct"]
        rows.append(
            (
                "no compensation" if one is replay.uncompensated else one.label,
                f"{span} ({kind})",
                "too short to tell" if drift is None else f"{drift:+.0f}%",
                "" if removed is None else f"{removed:.0f}%",
            )
        )
    return rows


def _draw_torque(axes: Axes, replay: Replay) -> None:
    played, dt = replay.played, replay.played.bout.device.dt
    for one, colour in ((replay.uncompensated, VERMILION), (played, BLUE)):
        if one and one.torque is not None:
            label = one.label if one is played else "no compensation"
            axes.plot(one.bout.time, smooth(one.torque, dt), color=colour, lw=1.1, label=label)
    if played.seen:
        axes.axvspan(played.seen.start * dt, played.seen.stop * dt, color=GREY, alpha=0.15, lw=0, label="calibration")
    axes.set(title="Estimated torque", ylabel="N m")
    axes.legend(loc="lower right", bbox_to_anchor=(1, 1), ncols=3, borderpad=0)


def _picture(replay: Replay) -> bytes:
    played, emg = replay.played, replay.prepared.emg
    time, angle = played.bout.time, np.degrees(played.bout.signals["q"][:, 0])
    heights = [1.0] * emg.shape[2] + [1.5] * (1 + (played.torque is not None))
    with styled_figure(0.4 + 1.5 * sum(heights)) as figure:
        panels = figure.subplots(len(heights), sharex=True, height_ratios=heights)
        for axes, column, signal in zip(panels, replay.prepared.muscles, 1e3 * emg.transpose(2, 0, 1), strict=False):
            axes.fill_between(time, signal.min(axis=1), signal.max(axis=1), color=GREY, linewidth=0.4)
            axes.set(title=f"Recorded EMG: {column[:60]}", ylabel="mV")
        if played.torque is not None:
            _draw_torque(panels[-2], replay)
        if usual := replay.uncompensated:
            panels[-1].plot(time, np.degrees(usual.bout.signals["q"][:, 0]), color=VERMILION, lw=1.1)
        panels[-1].plot(time, angle, color=BLUE, lw=1.1)
        panels[-1].plot(time[played.peaks], angle[played.peaks], "o", color=INK, markersize=3)
        panels[-1].set(title="Simulated robot elbow", xlabel="Time (s)", ylabel="Angle (deg)")
    return to_png(figure)


def write_replay(replay: Replay, folder: Path, name: str) -> tuple[Path, Path]:
    found, picture, played = replay.to_dict(), _picture(replay), replay.played
    page = Page(f"Replay of {name}", f"Real EMG drives the simulated robot elbow through {played.label}.")
    headlines = {"Curls made by the robot": str(found["curls"])}
    if found["curls"]:
        headlines |= {
            "Peak of the first curls": f"{found['peak_start_deg']:.0f}°",
            "Peak of the last curls": f"{found['peak_end_deg']:.0f}°",
        }
    page.headlines(headlines)
    page.image(picture, "The recorded EMG, the estimated torque and the robot's angle", "Dots mark each curl's top.")
    if rows := torque_rows(replay):
        page.heading("Drift of the estimated torque")
        page.paragraph("Its RMS at the end of the work, against that at the start. With the same load it should be 0%.")
        page.table(TORQUE_COLUMNS, rows)
    start_s = replay.prepared.early.start * played.bout.device.dt
    with replay.prepared.env("rgb_array") as env:
        camera = Camera(env, start_s, start_s + FILM_S)
        run_bout(env, played.controller, 0, until=camera.watch)
    page.image(camera.film(), "The robot elbow making the first curls", "The first curls.")
    page.heading("Notes")
    page.bullets(
        [
            *found["notes"],
            "No angle was used, so the size of the first curls and of their torque is assumed; their change is not.",
        ]
    )
    return page.write(folder / "replay.html"), write_atomically(folder / "replay.png", picture)
