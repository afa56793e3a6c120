"""The closed loop: the wearer rests or asks for a reach, and the robot does not know when."""

from collections.abc import Mapping, Sequence

import numpy as np

from ....controllers.brain import SelectedReach
from ....controllers.brain.reach import Selector
from ....controllers.judges import Judge
from ....core import JOINTS
from ....core.arrays import Array
from ...report.figures import BLUE, GREEN, INK, VERMILION, styled_figure
from ...report.page import Page
from ..study import Measured
from .sessions import ELBOW, EXPECTED_ERROR_RATE, Posture, Seat, rehearse

REST_S, PATIENCE_S, TRACED_EVERY = (8.0, 16.0), 12.0, 2
SESSIONS = {"no_veto": "Without the veto", "veto": "With the veto"}
NONE, REHEARSAL_SEED = -1, 9_000_000
# The columns of "requests": one row each time that the decoder asked for a reach.
TIME, WANTED, CHOSEN, CARRIED_OUT, WAITED, MISS_DEG = range(6)


def self_paced(
    seat: Seat, controller: SelectedReach, targets: Sequence[Posture], duration_s: float, seed: int
) -> dict[str, Array]:
    """A wish lasts until a reach starts or patience ends. The session ends with the first rest after `duration_s`."""
    rng, elbow = np.random.default_rng(seed), JOINTS.index(ELBOW)
    obs, info = seat.env.reset(seed=seed, options={"error_rate": EXPECTED_ERROR_RATE})
    controller.reset(seat.device)
    requests: list[list[float]] = []
    course: list[tuple[float, float, int]] = []

    def stretch(wish: int | None, limit_s: float) -> float:
        """Gives the time in which the robot could have started a reach."""
        nonlocal obs, info
        seat.instruct(seat.wearer.mind, wish)
        seat.wearer.want(None if wish is None else targets[wish])
        ready_s, started = 0.0, False
        while controller.phase != "waiting" or (ready_s < limit_s and not started):
            before, torque = controller.phase, controller.step(obs)
            obs, _, _, _, info = seat.env.step(torque)
            angle, wanted = info["truth"]["arm_q"][elbow], NONE if wish is None else wish
            if before == "waiting" != controller.phase:
                requests.append([info["time_s"], wanted, controller.target or 0, 0.0, 0.0, np.inf])
            if controller.phase == "reaching":
                seat.instruct(seat.wearer.mind, None)
                miss = np.degrees(abs(angle - targets[controller.target or 0][ELBOW]))
                requests[-1][CARRIED_OUT:] = 1.0, ready_s, min(miss, requests[-1][MISS_DEG])
                started = wish is not None
            else:
                ready_s += seat.device.dt
            course.append((info["time_s"], np.degrees(angle), NONE if started else wanted))
        return ready_s

    rest_s, wishes = stretch(None, rng.uniform(*REST_S)), 0
    while not wishes or info["time_s"] < duration_s:
        stretch(int(rng.integers(len(targets))), PATIENCE_S)
        rest_s, wishes = rest_s + stretch(None, rng.uniform(*REST_S)), wishes + 1
    return {
        "requests": np.reshape(requests, (-1, MISS_DEG + 1)),
        "course": np.array(course[::TRACED_EVERY]),
        "totals": np.array([rest_s, wishes]),
    }


def outcome(sessions: Mapping[str, dict[str, Array]]) -> Measured:
    """The metrics and traces of each named session of one subject."""
    metrics: dict[str, float] = {}
    traces: dict[str, Array] = {}
    for name, session in sessions.items():
        (rest_s, wishes), made = session["totals"], session["requests"][session["requests"][:, CARRIED_OUT] > 0]
        metrics[f"false_starts_per_min_{name}"] = float(60 * np.sum(made[:, WANTED] == NONE) / rest_s)
        metrics[f"wishes_met_pct_{name}"] = float(100 * np.sum(made[:, WANTED] == made[:, CHOSEN]) / wishes)
        traces |= {f"{name}_{key}": values for key, values in session.items()}
    return Measured(metrics, traces)


def with_and_without_veto(
    seat: Seat, selector: Selector, targets: Sequence[Posture], rehearsals: int, duration_s: float, seed: int
) -> Measured:
    """The veto reads the EEG alone. Both sessions have the same wishes and rests."""
    judge = Judge(["eeg"]).fit(*rehearse(seat, targets, rehearsals, REHEARSAL_SEED + seed))
    controllers = zip(SESSIONS, (SelectedReach(selector, targets, veto) for veto in (None, judge)), strict=True)
    return outcome({name: self_paced(seat, one, targets, duration_s, seed) for name, one in controllers})


def pooled(measured: Sequence[Measured]) -> dict[str, float]:
    """Over all subjects, since one has too few requests. A figure with no request behind it is left out."""
    found: dict[str, Array] = {}
    for name in SESSIONS:
        rows = np.vstack([one.traces[f"{name}_requests"] for one in measured])
        right, made = rows[:, WANTED] == rows[:, CHOSEN], rows[:, CARRIED_OUT] > 0
        found[f"time_to_start_s_{name}"] = rows[right & made, WAITED]
        if name == "veto":
            found |= {"unwanted_vetoed_pct": 100.0 * ~made[~right], "wanted_vetoed_pct": 100.0 * ~made[right]}
            found["reach_miss_deg"] = rows[made, MISS_DEG]
    return {name: float(values.mean()) for name, values in found.items() if len(values)}


def draw_sessions(page: Page, traces: Mapping[str, Array], targets_deg: Array) -> None:
    with styled_figure(0.6 + 1.9 * len(SESSIONS)) as figure:
        column = figure.subplots(len(SESSIONS), 1, sharex=True, sharey=True)
        for axes, (name, title) in zip(column, SESSIONS.items(), strict=True):
            (time, angle, wish), rows = traces[f"{name}_course"].T, traces[f"{name}_requests"]
            wished = np.where(wish == NONE, np.nan, targets_deg[wish.astype(int)])
            axes.plot(time, wished, color=BLUE, linewidth=6, alpha=0.4, solid_capstyle="butt", label="wished for")
            axes.plot(time, angle, color=INK, linewidth=1, label="arm")
            right = rows[:, WANTED] == rows[:, CHOSEN]
            for chosen, colour, label in ((right, GREEN, "right request"), (~right, VERMILION, "wrong request")):
                height = np.full(chosen.sum(), targets_deg.max() + 10)
                axes.plot(rows[chosen, TIME], height, "v", color=colour, label=label)
            axes.set(title=title, ylabel="Elbow (deg)")
        column[-1].set_xlabel("Time (s)")
        figure.legend(*column[0].get_legend_handles_labels(), loc="outside upper right", ncols=4)
    page.figure(
        figure,
        "The elbow's angle in each self-paced session",
        "The first subject. A short spike is the nudge that asks the wearer; if no reach follows, it was vetoed.",
    )
