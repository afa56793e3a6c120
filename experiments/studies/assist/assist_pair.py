"""Elbow curls with the transparent robot and then assisted, measured only as a lab could."""

from dataclasses import dataclass

import numpy as np
from matplotlib.axes import Axes

from ....controllers import Transparent
from ....core import Controller
from ....core.arrays import Array
from ....core.errors import InputError
from ...measures import clean_emg, during
from ...protocols.bout import Bout, Env, device_of
from ...protocols.elbow_cycles import ELBOW
from ...protocols.on_rig import whole_bout

MUSCLES = ("biceps_short", "biceps_long")
SETTLING_S, BOUT_S, LOAD_KG = 4.0, 24.0, 2.0
SETTINGS = {"task": "elbow-curl", "load_kg": LOAD_KG, "duration_s": BOUT_S}
METHOD = (
    f"The wearer does elbow curls with {LOAD_KG:g} kg for {BOUT_S:g} s, first with the transparent robot and then "
    f"assisted. The first {SETTLING_S:g} s are left out. EMG is the RMS of the biceps."
)


@dataclass(frozen=True)
class Pair:
    alone: Bout
    assisted: Bout

    @property
    def emg_reduction_pct(self) -> float:
        before, after = (
            _biceps(bout)[during(bout, SETTLING_S)].std(axis=(0, 1)) for bout in (self.alone, self.assisted)
        )
        return float(100 * np.mean(1 - after / before))

    def traces(self, prefix: str) -> dict[str, Array]:
        """Against time: the assisted elbow in degrees, and both bouts' EMG in microvolts."""
        bout = self.assisted
        found = {"time": bout.time, "elbow": np.degrees(bout.signals["q"][:, bout.device.joints.index(ELBOW)])}
        window = np.hanning(round(0.5 / bout.device.dt))
        for name, one in (("alone", self.alone), ("assisted", bout)):
            power = np.mean(_biceps(one) ** 2, axis=(1, 2))
            found[name] = 1e6 * np.sqrt(np.convolve(power, window / window.sum(), "same"))
        return {f"{prefix}_{name}": values for name, values in found.items()}


def _biceps(bout: Bout) -> Array:
    return clean_emg(bout, [name for name in MUSCLES if name in bout.device.emg_channels])


def check_rig(env: Env) -> None:
    device = device_of(env)
    if ELBOW not in device.joints or not set(MUSCLES) & set(device.emg_channels):
        raise InputError(f"This experiment needs a drive on {ELBOW} and EMG from {' or '.join(MUSCLES)}.")


def run_pair(env: Env, controller: Controller, seed: int) -> Pair:
    return Pair(whole_bout(env, Transparent(), seed), whole_bout(env, controller, seed))


def draw_emg(axes: Axes, traces: dict[str, Array], prefix: str, colours: tuple[str, str]) -> None:
    for name, label, colour in zip(("alone", "assisted"), ("transparent", "assisted"), colours, strict=True):
        values = traces[f"{prefix}_{name}"]
        axes.plot(np.arange(len(values)) * traces[f"{prefix}_time"][1], values, color=colour, label=label)
    axes.set(ylabel="Biceps RMS (µV)", ylim=(0, 1.3 * traces[f"{prefix}_alone"].max()))
    axes.legend(loc="upper right", ncols=2)
