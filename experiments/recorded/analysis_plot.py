"""The picture of one analysed channel."""

import textwrap

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from ...core.arrays import Array
from ...signals import extract_features
from ...signals.filters import emg_band
from ...signals.spectra import band_pass
from ..report.figures import BLUE, GREY, INK, VERMILION, styled_figure
from .analysis import ACTIVE_SHARE_OF_PEAK, COMPARED_SHARE, Analysis, ChannelAnalysis, Stretch

MOST_POINTS = 2000
TREND_WINDOW_S = 1.0


def plot_channel(analysis: Analysis, index: int) -> Figure:
    """The raw signal and, if it could be measured, its RMS, mean frequency and spectra."""
    channel, rate = analysis.channels[index], analysis.recording.rate
    scale, unit = (1e3, "mV") if channel.unit == "V" else (1.0, channel.unit or "as recorded")
    raw = analysis.recording.data[:, index] * scale
    with styled_figure(6.0 if channel.start else 2.6) as figure:
        grid = figure.add_gridspec(2 if channel.start else 1, 3)
        top = figure.add_subplot(grid[0, :])
        _draw_raw(top, raw, rate, channel, unit)
        if channel.start and channel.end:
            rms, mpf, spectra = (figure.add_subplot(grid[1, column]) for column in range(3))
            _draw_trends(rms, mpf, band_pass(raw, rate, analysis.mains_hz), rate)
            rms.set(title="Amplitude", xlabel="Time (s)", ylabel=f"RMS ({unit})")
            mpf.set(title="Mean frequency", xlabel="Time (s)", ylabel="MPF (Hz)")
            for word, stretch, colour in (("first", channel.start, BLUE), ("last", channel.end, VERMILION)):
                span = stretch.samples.start / rate, stretch.samples.stop / rate
                top.axvspan(*span, color=colour, alpha=0.18, lw=0, label=f"{word} {COMPARED_SHARE:.0%}")
                rms.hlines(stretch.rms * scale, *span, color=colour, lw=3, zorder=3)
                mpf.hlines(stretch.mpf_hz, *span, color=colour, lw=3, zorder=3)
                _draw_spectrum(spectra, stretch, colour, word)
            rms.set_ylim(bottom=0)
            spectra.set(title="Spectrum", xlabel="Frequency (Hz)", ylabel="Share of power (% per Hz)")
            spectra.set(xlim=(0, min(emg_band(rate)[1], 4 * channel.start.mpf_hz)), ylim=(0, None))
            spectra.legend(loc="upper right", handlelength=1)
        if channel.active:
            top.legend(loc="lower right", bbox_to_anchor=(1, 1), ncols=3, borderpad=0)
    return figure


def _draw_raw(axes: Axes, raw: Array, rate: float, channel: ChannelAnalysis, unit: str) -> None:
    if len(raw) <= 2 * MOST_POINTS:
        axes.plot(np.arange(len(raw)) / rate, raw, color=GREY, lw=0.8)
    else:
        # The range within each bin keeps every peak that the picture could show.
        edges = np.arange(0, len(raw), len(raw) // MOST_POINTS)
        low, high = np.minimum.reduceat(raw, edges), np.maximum.reduceat(raw, edges)
        axes.fill_between(edges / rate, low, high, color=GREY, lw=0.5)
    if channel.active:
        span = [channel.active.start / rate, channel.active.stop / rate]
        axes.plot(span, [0.99] * 2, color=INK, lw=3, transform=axes.get_xaxis_transform(), label="active part")
    title = channel.name if len(channel.name) <= 40 else channel.name[:39] + "\N{HORIZONTAL ELLIPSIS}"
    axes.set(title=title, xlabel="Time (s)", ylabel=textwrap.fill(f"Raw ({unit})", 24))
    axes.set_xlim(0, len(raw) / rate)


def _draw_trends(rms: Axes, mpf: Axes, filtered: Array, rate: float) -> None:
    window = round(TREND_WINDOW_S * rate)
    step = max(window // 2, len(filtered) // MOST_POINTS)
    features = extract_features(filtered[:, np.newaxis], ["RMS", "MPF"], rate, window, step)
    amplitude, frequency = features["RMS"][:, 0], features["MPF"][:, 0]
    times = (np.arange(len(amplitude)) * step + window / 2) / rate
    rms.plot(times, amplitude, color=GREY, lw=0.9)
    # At rest, the mean frequency is that of the amplifier's noise.
    contracted = amplitude > ACTIVE_SHARE_OF_PEAK * np.percentile(amplitude, 99)
    mpf.plot(times[contracted], frequency[contracted], ".", color=GREY, ms=3)
    mpf.sharex(rms)


def _draw_spectrum(axes: Axes, stretch: Stretch, colour: str, word: str) -> None:
    share = 100 * stretch.power / (stretch.power.sum() * stretch.frequencies[1])
    axes.plot(stretch.frequencies, share, color=colour, lw=1.3, label=f"{word}: {stretch.mpf_hz:.0f} Hz")
    axes.axvline(stretch.mpf_hz, color=colour, lw=1, ls=":")
