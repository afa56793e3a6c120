"""Choosing channels and features for four gestures (Sun et al. 2018), and steering the exoskeleton with them."""

import numpy as np

from ....controllers.patterns import GestureRecogniser
from ..study import Case, Measured, Study, Target
from . import gestures
from .feature_selection_plots import PUBLISHED, draw
from .steering import COURSE_DEG, steer

PUBLISHED_BY_WINDOW = ("96.3", "97.1")


def measure(case: Case) -> Measured:
    session = gestures.record_session(case.subject, case.seed)
    traces, rested = gestures.cross_validate(session), session.blocks < gestures.BLOCKS
    names = (*gestures.FEATURE_SETS, "paired_fd", "paired_rms")
    forests = zip(names, (*traces["forest"], *traces["paired"]), strict=True)
    metrics = {
        f"{name.lower()}_rf{state}_pct": accuracy
        for name, both in forests
        for state, accuracy in zip(("", "_fatigued"), both, strict=True)
    }
    for window_s, accuracy in zip(gestures.OTHER_WINDOWS_S, traces["by_window"], strict=True):
        metrics[f"fd_rf_{1000 * window_s:g}ms_pct"] = accuracy
    recogniser = GestureRecogniser(
        list(session.raw[rested]),
        session.labels[rested].tolist(),
        gestures.PROTOCOL.channels,
        session.rate,
        session.mains_hz,
    )
    steered, oracle = (steer(case.subject, recogniser, case.seed, told) for told in (False, True))
    metrics |= {
        "legs_finished_pct": 100 * len(steered["reached_s"]) / len(COURSE_DEG),
        "travel_s": steered["time_s"][-1],
        "travel_oracle_s": oracle["time_s"][-1],
        "travel_ratio": steered["time_s"][-1] / oracle["time_s"][-1],
    }
    return Measured({name: float(np.asarray(value)) for name, value in metrics.items()}, traces | steered)


TARGETS = {
    "paired_fd_rf_pct": Target(low=95),
    "paired_rms_rf_pct": Target(),
    **{f"{name.lower()}_rf_pct": Target(reference=f"{PUBLISHED[name][2]:.1f}") for name in ("fd", "ec", "rfe", "RMS")},
    **{
        f"fd_rf_{1000 * window_s:g}ms_pct": Target(reference=published)
        for window_s, published in zip(gestures.OTHER_WINDOWS_S, PUBLISHED_BY_WINDOW, strict=True)
    },
    "paired_fd_rf_fatigued_pct": Target(),
    "fd_rf_fatigued_pct": Target(),
    "rms_rf_fatigued_pct": Target(),
    "legs_finished_pct": Target(100, 100),
    "travel_s": Target(),
    "travel_ratio": Target(reference="1.06"),
}

STUDY = Study(
    title="Feature selection",
    method=(
        f"Each subject makes {gestures.BLOCKS} blocks of {gestures.CUES_PER_BLOCK} cued gestures: rest, fist, wrist "
        "extension and wrist flexion. Ulnar deviation stands in for the fist. Each block is held out in turn; the "
        "others choose two of four channels, rank the 42 features and train the classifiers, on "
        f"{1000 * gestures.WINDOW_S:g} ms windows. A further block begins with {gestures.FATIGUE:.0%} of strength "
        f"lost. Then the subject steers the elbow and the forearm to {len(COURSE_DEG)} targets in turn through the "
        "state machine, with 125 ms windows. The travel ratio is the time taken against that with an oracle, which is "
        "told the gestures."
        " Channels are the two that are best alone, as published. Paired, and in steering, they are the best one and "
        "the one that adds most to it, as in GestureRecogniser. The target is for that choice; the published one "
        "falls short for people whose two best channels tell the same thing."
    ),
    measure=measure,
    targets=lambda cases: TARGETS,
    draw=draw,
    subjects=9,
)
