"""One movement with the transparent robot and then assisted, as both rule-based experiments measure it."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np
from matplotlib.axes import Axes
from scipy.ndimage import uniform_filter1d

from ....controllers import Transparent
from ....core import Controller
from ....core.arrays import Array
from ....models import Task
from ...measures import clean_emg, delivered_share, during, emg_rms, tracking_rms_deg
from ...protocols.bout import WORN, Bout, open_env, run_bout
from ...protocols.calibration import CalibrationSession
from ...report.figures import BLUE, GREY
from ..study import Case, Target

ASSIST, LOAD_KG, SETTLING_S, LEAST_MEASURED_S = 0.2, 1.0, 4.0, 12.0
ENVELOPE_S = 0.4
METHOD = (
    f"Each movement is done with {LOAD_KG:g} kg, first with the transparent robot and then assisted, for "
    f"{SETTLING_S:g} s to settle and then whole cycles of {LEAST_MEASURED_S:g} s or more."
)


@dataclass(frozen=True)
class Movement:
    task: Task
    prime_movers: tuple[str, ...]


@dataclass(frozen=True)
class Compared:
    muscles: tuple[str, ...]
    alone: Bout
    assisted: Bout

    @property
    def saved_pct(self) -> Array:
        """The fall in each prime mover's RMS."""
        before, after = (emg_rms(one, during(one, SETTLING_S), self.muscles) for one in (self.alone, self.assisted))
        return 100 * (1 - after / before)

    @property
    def share_pct(self) -> float:
        """Muscles also pull on the locked joints, which do not count."""
        return 100 * delivered_share(self.assisted, during(self.assisted, SETTLING_S), self.assisted.device.joints)

    def course(self) -> dict[str, float]:
        """Over the free joints."""
        return {
            f"tracking_rms{suffix}_deg": tracking_rms_deg(bout, during(bout, SETTLING_S), bout.device.joints)
            for suffix, bout in (("", self.assisted), ("_transparent", self.alone))
        }

    def envelopes(self) -> dict[str, Array]:
        """Time, then each prime mover's RMS in microvolts, as columns."""
        found = {}
        for name, bout in (("transparent", self.alone), ("assisted", self.assisted)):
            power = np.mean(clean_emg(bout, self.muscles) ** 2, axis=1)
            rms = np.sqrt(uniform_filter1d(power, round(ENVELOPE_S / bout.device.dt), axis=0))
            found[name] = np.column_stack([bout.time, 1e6 * rms])
        return found


def at_rate(case: Case, assist: float) -> Controller:
    """A rate that the user gave takes precedence."""
    assert case.controller
    free = case.controller.accepts("assist") and "assist" not in case.controller.options
    return case.controller.make(**({"assist": assist} if free else {}))


def acceptance(cases: Sequence[Case], published: str) -> Target:
    """It holds only at the published rate."""
    recipe = cases[0].controller
    as_published = recipe and recipe.accepts("assist") and recipe.options.get("assist", ASSIST) == ASSIST
    return Target(14, 26, published) if as_published else Target()


def adapt_all(case: Case, joints: Sequence[str], task: Task, controllers: Sequence[Controller]) -> None:
    with open_env(WORN, subject=case.participant.subject, task=task, joints=joints, eeg_channels=0) as env:
        session = CalibrationSession(env)
        for controller in controllers:
            session.calibrate(controller)


def compare(case: Case, joints: Sequence[str], movement: Movement, *controllers: Controller) -> list[Compared]:
    task = movement.task
    duration_s = SETTLING_S + math.ceil(LEAST_MEASURED_S / task.duration_s) * task.duration_s
    with open_env(
        WORN, subject=case.subject, task=task, joints=joints, load_kg=LOAD_KG, duration_s=duration_s, eeg_channels=0
    ) as env:
        alone = run_bout(env, Transparent(), case.seed)
        return [Compared(movement.prime_movers, alone, run_bout(env, one, case.seed)) for one in controllers]


def draw_envelopes(row: Sequence[Axes], traces: Mapping[str, Array], muscles: Sequence[str]) -> None:
    for column, (axes, muscle) in enumerate(zip(row, muscles, strict=True), 1):
        for name, colour in (("transparent", GREY), ("assisted", BLUE)):
            axes.plot(traces[name][:, 0], traces[name][:, column], color=colour, label=name)
        top = 1.25 * max(traces[name][:, column].max() for name in ("transparent", "assisted"))
        axes.set(title=muscle, xlabel="Time (s)", ylabel="RMS (µV)", ylim=(0, top))
    row[0].legend(loc="upper right", ncols=2)
