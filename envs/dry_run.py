"""Tries a controller on a rig's signals before it is given the motors."""

import copy

from ..core.device import Device
from ..core.errors import FAILURES, InputError, Terminated, describe
from ..core.protocols import Controller, Observation
from ..core.safety import SafetyLimiter

# Long enough to reach code that runs only once a window of signal is full.
DRY_RUN_S = 2.0


def check_needs(controller: object, device: Device) -> None:
    """`controller.needs` may name observation keys, joints and channels."""
    groups = {
        "q": device.joints,
        "qd": device.joints,
        "emg": device.emg_channels,
        "eeg": device.eeg_channels,
        "cuff": device.cuffs,
        "wearer_q": device.wearer_joints,
        "wearer_qd": device.wearer_joints,
    }
    offered = dict.fromkeys(name for key, names in groups.items() if names for name in (key, *names))
    needs = getattr(controller, "needs", ())
    if missing := [name for name in ([needs] if isinstance(needs, str) else needs) if name not in offered]:
        raise InputError(
            f"The controller needs {', '.join(missing)}, which this rig lacks. It has {', '.join(offered)}."
        )


def try_out(controller: Controller, device: Device, obs: Observation) -> None:
    """Also loads the controller's compiled code, which would otherwise stall the loop."""
    try:
        stand_in = copy.deepcopy(controller)
    except Exception:
        stand_in = controller
    limiter = SafetyLimiter(device.limits, device.joints, device.dt)
    try:
        stand_in.reset(device)
        for _ in range(round(DRY_RUN_S / device.dt)):
            limiter.apply(stand_in.step({key: values.copy() for key, values in obs.items()}), obs["q"], obs["qd"])
    except Terminated:
        raise
    except FAILURES as error:
        absent = [key for key, values in obs.items() if not values.size]
        hint = f" The rig has no {' or '.join(absent)}." if absent else ""
        raise InputError(f"The controller cannot run on this rig. {describe(error).rstrip('.')}.{hint}") from error
