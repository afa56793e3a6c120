"""Writes an analysis as an HTML page and a PNG."""

import io
from collections.abc import Sequence
from pathlib import Path

from PIL import Image

from ...core.files import FilePath, write_atomically
from ..report.figures import to_png
from ..report.page import Page
from .analysis import COMPARED_SHARE, Analysis, ChannelAnalysis
from .analysis_plot import plot_channel

MOST_PICTURES = 32
METHOD = (
    "Each channel is band-passed at 20-450 Hz, or as high as the rate allows. "
    "The active part runs from the first contraction to the last, "
    f"and its first and last {COMPARED_SHARE:.0%} are compared by RMS and by the mean power frequency (MPF) "
    "of a Welch spectrum. The verdict holds only if the load and the posture were the same in both."
)


def write_report(analysis: Analysis, folder: FilePath, name: str) -> tuple[Path, Path]:
    """Write analysis.html and analysis.png into `folder`. `name` is the recording's, for the title."""
    recording, channels = analysis.recording, analysis.channels
    measured_first = sorted(range(len(channels)), key=lambda index: channels[index].start is None)
    pictures = {i: to_png(plot_channel(analysis, i)) for i in sorted(measured_first[:MOST_PICTURES])}
    count = "1 channel" if len(channels) == 1 else f"{len(channels)} channels"
    page = Page(f"Fatigue analysis of {name}", f"{count}, {recording.duration_s:.1f} s at {recording.rate:g} Hz.")
    if len(channels) > 1:
        rows = [(channel.name, channel.verdict.partition(":")[0], len(channel.warnings)) for channel in channels]
        page.table(("Channel", "Verdict", "Warnings"), rows)
    if recording.notes:
        page.heading("Notes on the file")
        page.bullets(recording.notes)
    for index, channel in enumerate(channels):
        _describe_channel(page, channel, recording.rate)
        if index in pictures:
            caption = "Coloured bars and dotted lines mark the compared values." if channel.start else ""
            page.image(pictures[index], f"Plots of {channel.name}. {channel.verdict}", caption)
    page.heading("Method")
    page.paragraph(METHOD)
    if analysis.mains_hz:
        page.paragraph(f"Mains hum at {analysis.mains_hz:g} Hz was filtered out.")
    if len(channels) > MOST_PICTURES:
        page.paragraph(f"Only {MOST_PICTURES} channels are plotted. Choose channels to see the others.")
    picture = write_atomically(Path(folder) / "analysis.png", _stack(list(pictures.values())))
    return page.write(Path(folder) / "analysis.html"), picture


def _describe_channel(page: Page, channel: ChannelAnalysis, rate: float) -> None:
    page.heading(channel.name)
    page.paragraph(channel.verdict)
    if channel.active and channel.start and channel.end:
        page.headlines(
            {
                "RMS, end over start": f"\N{MULTIPLICATION SIGN} {channel.rms_ratio:.2f}",
                "Mean frequency": f"{channel.start.mpf_hz:.0f} → {channel.end.mpf_hz:.0f} Hz",
                "Active part": f"{channel.active.start / rate:.1f} to {channel.active.stop / rate:.1f} s",
            }
        )
    page.bullets(f"Warning: {warning}" for warning in channel.warnings)


def _stack(pictures: Sequence[bytes]) -> bytes:
    images = [Image.open(io.BytesIO(picture)) for picture in pictures]
    sheet = Image.new("RGB", (images[0].width, sum(image.height for image in images)))
    top = 0
    for image in images:
        sheet.paste(image, (0, top))
        top += image.height
    buffer = io.BytesIO()
    sheet.save(buffer, "png")
    return buffer.getvalue()
