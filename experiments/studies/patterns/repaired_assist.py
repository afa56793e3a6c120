"""Power assist when the electrode on a prime mover fails, with and without the virtual sensor."""

from typing import Any

import numpy as np

from ....controllers import PowerAssist, Transparent
from ....controllers.patterns import RepairedAssist
from ....core import JOINTS, Controller
from ....core.arrays import Array
from ....models import ElectrodeFault, Subject
from ....models.electrode_fault import FAULT_KINDS
from ...measures import delivered_share, during
from ...protocols.bout import WORN, Bout, open_env, run_bout
from ...protocols.calibration import CalibrationSession

CONTROLLERS = ("plain", "published", "guarded")
CONDITIONS = ("sound", *FAULT_KINDS)
ASSIST, CHANNEL, ELBOW = 0.45, "biceps_long", JOINTS.index("elbow_flexion")
# The fault begins halfway up the second curl. The last whole curl begins after the published rule has had its time.
FAULT_S, RULE_S, LAST_CURL_S, BOUT_S = 5.0, 2.1, 8.0, 12.0
FATIGUE, TIRED_BOUT_S = 0.3, 16.0


def _curls(
    subject: Subject, controller: Controller, seed: int, kind: str = "sound", fatigue: float = 0.0
) -> tuple[Bout, Array]:
    """Also the share of the channels that were being replaced at each step."""
    faults = [] if kind == "sound" else [ElectrodeFault(kind, CHANNEL, start_s=FAULT_S)]
    replaced: list[int] = []

    def note(_: dict[str, Any]) -> bool:
        replaced.append(len(getattr(controller, "replaced", ())))
        return False

    duration_s = TIRED_BOUT_S if fatigue else BOUT_S
    with open_env(WORN, subject=subject, electrode_faults=faults, eeg_channels=0, duration_s=duration_s) as env:
        bout = run_bout(env, controller, seed, options={"fatigue": fatigue}, until=note)
    return bout, np.divide(replaced, len(bout.device.emg_channels))


def _padded(values: Array, bout: Bout) -> Array:
    """If the wearer gave up, the last value stands for the rest of the bout."""
    return np.pad(values, (0, round(BOUT_S / bout.device.dt) - len(values)), "edge")


def _effort(bout: Bout) -> float:
    return float(np.abs(bout.truth["muscle_torque"][during(bout, LAST_CURL_S), ELBOW]).mean())


def assist_with_faults(subject: Subject, seed: int) -> dict[str, Array]:
    """Arrays of conditions x controllers, some with a last axis of steps. The tired bout is of the two sensors."""
    made = (PowerAssist(ASSIST), RepairedAssist(ASSIST, guard=False), RepairedAssist(ASSIST))
    with open_env(WORN, subject=subject, eeg_channels=0) as env:
        controllers = list(map(CalibrationSession(env).calibrate, made))
    unaided = _effort(_curls(subject, Transparent(), seed)[0])
    rows: dict[str, list[Any]] = {"error_deg": [], "assist_nm": [], "saved_pct": [], "replaced_pct": [], "gave_up": []}
    for kind in CONDITIONS:
        for controller in controllers:
            bout, replaced = _curls(subject, controller, seed, kind)
            rows["error_deg"].append(_padded(np.degrees(bout.truth["arm_q"] - bout.truth["intent"])[:, ELBOW], bout))
            rows["assist_nm"].append(_padded(bout.truth["assist_torque"][:, ELBOW], bout))
            rows["saved_pct"].append(0.0 if bout.gave_up else 100 * (1 - _effort(bout) / unaided))
            rows["gave_up"].append(bout.gave_up)
            rows["replaced_pct"].append(100 * replaced.mean())
    found = {key: np.reshape(row, (len(CONDITIONS), len(made), *np.shape(row)[1:])) for key, row in rows.items()}
    tired = [_curls(subject, controller, seed, fatigue=FATIGUE) for controller in controllers[1:]]
    return found | {
        "time_s": np.arange(found["error_deg"].shape[2]) * bout.device.dt,
        "tired_replaced_pct": np.array([100 * replaced.mean() for _, replaced in tired]),
        "tired_share_pct": np.array([100 * delivered_share(bout, during(bout, FAULT_S)) for bout, _ in tired]),
    }
