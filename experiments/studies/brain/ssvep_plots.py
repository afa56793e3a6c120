"""The pictures of the SSVEP experiment."""

import numpy as np

from ....controllers.brain.flicker_scores import METHODS
from ...report.charts import subject_dots
from ...report.figures import VERMILION, styled_figure
from ...report.page import Page
from ..study import Result
from .self_paced import draw_sessions

HIGH_HZ, TARGETS_DEG = (30.0, 35.0), np.array([115.0, 25.0])
SITES = {"oz": ("Oz",), "tp9": ("TP9",), "tp10": ("TP10",), "ears": ("TP9", "TP10")}
_ROWS = {"psda": (89.8, 76.0, 78.8), "cca": (91.0, 74.3, 76.3, 75.7), "tmsi": (92.2, 76.0, 77.7, 80.7)}
PUBLISHED = {
    f"{method}_{site}_pct": value for method, row in _ROWS.items() for site, value in zip(SITES, row, strict=False)
}
SPECTRUM_HZ = np.arange(20, 75, 0.2)


def draw(page: Page, result: Result) -> None:
    with styled_figure(5.6) as figure:
        panels = figure.subplot_mosaic([["spectrum"] * len(METHODS), list(METHODS)])
        spectra = 1e6 * result.stacked("spectra").mean(axis=0)
        for hz, spectrum in zip(HIGH_HZ, spectra, strict=True):
            panels["spectrum"].plot(SPECTRUM_HZ, spectrum, linewidth=1.1, label=f"looking at {hz:g} Hz")
        panels["spectrum"].set(title="Behind the ears", xlabel="Frequency (Hz)", ylabel="Amplitude (uV)")
        panels["spectrum"].legend()
        for method in METHODS:
            axes, names = panels[method], [f"{method}_{site}_pct" for site in SITES]
            labels = ["both" if len(site) > 1 else site[0] for site in SITES.values()]
            subject_dots(axes, dict(zip(labels, map(result.values, names), strict=True)))
            published = [PUBLISHED.get(name, np.nan) for name in names]
            axes.plot(np.arange(len(names)) + 0.38, published, "<", color=VERMILION, label="published")
            axes.set(title=method.upper(), ylim=(35, 103))
        panels[METHODS[0]].set_ylabel("Accuracy, 30 or 35 Hz (%)")
        panels[METHODS[-1]].legend(loc="lower right")
    page.figure(
        figure,
        "The mean spectrum, and each detector's accuracy at each site",
        'A dot is a subject; a bar is the mean. "Both" is TP9 and TP10. The dip at 50 Hz is the notch.',
    )
    draw_sessions(page, result.measured[0].traces, TARGETS_DEG)
