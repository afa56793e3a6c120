"""Numbers from a recorded bout."""

from collections.abc import Sequence

import numpy as np

from ..core import JOINTS
from ..core.arrays import Array
from ..signals.spectra import band_pass
from .protocols.bout import Bout


def during(bout: Bout, start_s: float, end_s: float = np.inf) -> slice:
    """The steps in this span. If the wearer gave up before it, as many from the end of the bout."""
    steps = len(bout.time)
    start, end = round(start_s / bout.device.dt), round(min(end_s / bout.device.dt, 2.0**40))
    if start >= steps - 1:
        return slice(max(0, steps - min(end - start, steps // 2 + 1)), steps)
    return slice(start, min(end, steps))


def clean_emg(bout: Bout, channels: Sequence[str]) -> Array:
    """Band-passed without delay, as steps x samples x channels."""
    columns = [bout.device.emg_channels.index(name) for name in channels]
    return band_pass(bout.emg[:, columns], bout.device.emg_rate).reshape(len(bout.time), -1, len(columns))


def tracking_rms_deg(bout: Bout, steps: slice, joints: Sequence[str] = JOINTS) -> float:
    """How far the arm was from where the wearer meant it to be."""
    error = (bout.truth["arm_q"] - bout.truth["intent"])[steps][:, [JOINTS.index(name) for name in joints]]
    return float(np.degrees(np.sqrt(np.mean(error**2))))


def delivered_share(bout: Bout, steps: slice) -> float:
    """The robot's share of the torque on the arm: the slope of its torque against the total, over all joints."""
    assist = bout.truth["assist_torque"][steps]
    total = assist + bout.truth["muscle_torque"][steps]
    return float(np.sum(assist * total) / np.sum(total * total))
