"""Numbers from a recorded bout."""

from collections.abc import Sequence

import numpy as np
from scipy.signal import savgol_filter

from ..core import JOINTS
from ..core.arrays import Array
from ..signals.spectra import band_pass
from .protocols.bout import Bout

# Assumed: long enough to leave out the cuffs' ringing, and short enough to keep a tremor.
JERK_WINDOW_S = 0.1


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


def emg_rms(bout: Bout, steps: slice, channels: Sequence[str]) -> Array:
    """Of each channel, in volts."""
    return np.asarray(clean_emg(bout, channels)[steps].std(axis=(0, 1)))


def tracking_rms_deg(bout: Bout, steps: slice, joints: Sequence[str] = JOINTS) -> float:
    """How far the arm was from where the wearer meant it to be."""
    error = (bout.truth["arm_q"] - bout.truth["intent"])[steps][:, [JOINTS.index(name) for name in joints]]
    return float(np.degrees(np.sqrt(np.mean(error**2))))


def delivered_share(bout: Bout, steps: slice, joints: Sequence[str] = JOINTS) -> float:
    """The robot's share of the torque on the arm: the slope of its torque against the total, over these joints."""
    columns = [JOINTS.index(name) for name in joints]
    assist = bout.truth["assist_torque"][steps].take(columns, 1)
    total = assist + bout.truth["muscle_torque"][steps].take(columns, 1)
    return float(np.sum(assist * total) / np.sum(total * total))


def effort(bout: Bout, steps: slice) -> float:
    """The root of the summed squares of all muscles' activations. It does not depend on any electrode."""
    return float(np.sqrt(np.mean(bout.truth["effort"][steps])))


def jerk_rms(bout: Bout, steps: slice) -> float:
    """Of the arm's seven angles as one vector, rad/s^3."""
    dt = bout.device.dt
    jerk = savgol_filter(bout.truth["arm_q"], 2 * round(JERK_WINDOW_S / dt / 2) + 1, 3, deriv=3, delta=dt, axis=0)
    return float(np.sqrt(np.mean(np.sum(jerk[steps] ** 2, axis=1))))


def peak_cuff_force_n(bout: Bout, steps: slice) -> float:
    """The largest force on any one cuff."""
    return float(np.linalg.norm(bout.signals["cuff"][steps, :, :3], axis=-1).max())
