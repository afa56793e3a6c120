"""Writes a replay as an HTML page and a PNG."""

from pathlib import Path

import numpy as np

from ...core.files import write_atomically
from ..protocols.bout import run_bout
from ..report.animation import Camera
from ..report.figures import BLUE, GREY, VERMILION, styled_figure, to_png
from ..report.page import Page
from .replay import Replay

FILM_S = 7.0


def _picture(replay: Replay) -> bytes:
    bout, emg = replay.bout, replay.prepared.emg
    angle = np.degrees(bout.signals["q"][:, 0])
    with styled_figure(2.6 + 1.7 * emg.shape[2]) as figure:
        *raw, robot = figure.subplots(emg.shape[2] + 1, sharex=True, height_ratios=[1] * emg.shape[2] + [1.5])
        for axes, column, signal in zip(raw, replay.prepared.muscles, 1e3 * emg.transpose(2, 0, 1), strict=True):
            axes.fill_between(bout.time, signal.min(axis=1), signal.max(axis=1), color=GREY, linewidth=0.4)
            axes.set(title=f"Recorded EMG: {column}", ylabel="mV")
        robot.plot(bout.time, angle, color=BLUE)
        robot.plot(bout.time[replay.peaks], angle[replay.peaks], "o", color=VERMILION, markersize=4)
        robot.set(title="Simulated robot elbow", xlabel="Time (s)", ylabel="Angle (deg)")
    return to_png(figure)


def write_replay(replay: Replay, folder: Path, name: str) -> tuple[Path, Path]:
    found, picture = replay.to_dict(), _picture(replay)
    page = Page(f"Replay of {name}", f"Real EMG drives the simulated robot elbow through {replay.label}.")
    headlines = {"Curls made by the robot": str(found["curls"])}
    if found["curls"]:
        headlines |= {
            "Peak of the first curls": f"{found['peak_start_deg']:.0f}°",
            "Peak of the last curls": f"{found['peak_end_deg']:.0f}°",
        }
    page.headlines(headlines)
    page.image(picture, "The recorded EMG above the robot's elbow angle", "Dots mark the top of each curl.")
    start_s = replay.prepared.early.start * replay.bout.device.dt
    with replay.prepared.env("rgb_array") as env:
        camera = Camera(env, start_s, start_s + FILM_S)
        run_bout(env, replay.controller, 0, until=camera.watch)
    page.image(camera.film(), "The robot elbow making the first curls", "The first curls.")
    page.heading("Notes")
    page.bullets(
        [
            *found["notes"],
            "The file has no angle, so the height of the first curls is assumed; their change is not.",
        ]
    )
    return page.write(folder / "replay.html"), write_atomically(folder / "replay.png", picture)
