"""The worn and the remote rig. docs/environments.md describes their observations, actions and rewards."""

from collections.abc import Sequence
from typing import ClassVar

from ..core.errors import InputError
from ..core.files import FilePath
from ..core.montage import DEFAULT_EEG_CHANNELS, eeg_montage
from ..core.names import EMG_CHANNELS, JOINTS
from ..core.protocols import Backend, Reading
from ..core.safety import Limits
from ..models.electrode_fault import ElectrodeFault
from ..models.people.store import SubjectChoice, load_subject
from ..models.tasks.library import TaskChoice, load_task
from ..sim.rig import REMOTE_JOINT, Rig
from .backends import BackendChoice
from .base import TorqueEnv
from .electrodes import check_faults, with_faults
from .fittings import Fitting, check_fittings, with_fittings
from .instructions import instruct

ELBOW_CHANNELS = ("biceps_short", "biceps_long", "triceps_long", "triceps_lateral")
TRACKING_WEIGHT_PER_RAD2 = 10.0
_ELBOW = JOINTS.index(REMOTE_JOINT)


def _names(given: Sequence[str]) -> tuple[str, ...]:
    return (given,) if isinstance(given, str) else tuple(given)


def simulate(rig: Rig, render_mode: str | None) -> Backend:
    # PyBullet stays unloaded on other back ends.
    from ..sim.simulator import Simulator

    return Simulator(rig, render_mode)


def _refuse_changes(**given: object) -> None:
    usual = _RigEnv.__init__.__kwdefaults__ or {}
    if changed := [name for name, value in given.items() if value != usual[name]]:
        raise InputError(
            f"{', '.join(changed)} would have no effect on a back end that is already made. To add to the simulator, "
            "use fittings= in place of backend=."
        )


class _RigEnv(TorqueEnv):
    _wearer: ClassVar[str]
    _usual_channels: ClassVar[tuple[str, ...]]

    def __init__(
        self,
        *,
        subject: SubjectChoice = "reference",
        task: TaskChoice = "elbow-curl",
        load_kg: float = 2.0,
        duration_s: float | None = 60.0,
        joints: Sequence[str] | None = None,
        emg_channels: Sequence[str] | None = None,
        eeg_channels: int | Sequence[str] = DEFAULT_EEG_CHANNELS,
        electrode_faults: Sequence[ElectrodeFault] = (),
        fittings: Sequence[Fitting] = (),
        urdf: FilePath | None = None,
        limits: Limits | None = None,
        dt: float = 0.008,
        backend: BackendChoice = "sim",
        render_mode: str | None = None,
    ) -> None:
        rig = Rig(
            subject=load_subject(subject),
            task=load_task(task),
            load_kg=load_kg,
            wearer=self._wearer,
            joints=None if joints is None else _names(joints),
            emg_channels=self._usual_channels if emg_channels is None else _names(emg_channels),
            eeg_channels=eeg_montage(eeg_channels),
            urdf=urdf,
            dt=dt,
        )
        faults = check_faults(electrode_faults, rig.emg_channels, backend)
        check_fittings(fittings, backend)
        if isinstance(backend, Backend):
            _refuse_changes(subject=subject, task=task, load_kg=load_kg, urdf=urdf, dt=dt)

        def simulator() -> Backend:
            return with_faults(with_fittings(simulate(rig, render_mode), fittings), faults, rig.subject)

        super().__init__(backend, simulator, duration_s, limits, render_mode)
        with self._closing_on_error():
            # An object may also be a test bench with no wearer, so its kind is not checked.
            if isinstance(backend, Backend):
                self._check_offers(rig, type(backend).__name__)
            elif backend != "sim":
                self._check_kind(rig, backend)
                self._check_offers(rig, backend)
        if self.hardware:
            self.hardware.instruction = instruct(rig.task, rig.load_kg)

    def _check_kind(self, rig: Rig, file: FilePath) -> None:
        if self.device.worn != (rig.wearer == "worn"):
            kind, fitting = ("worn", "PowerAssist-v0") if self.device.worn else ("remote", "RemoteElbow-v0")
            raise InputError(f"{file} describes a {kind} robot. Use exolimb/{fitting}.")

    def _check_offers(self, rig: Rig, source: FilePath) -> None:
        """The back end decides what there is. A keyword that asks for more is refused, not ignored."""
        device = self.device
        for asked, defaults, offered in (
            (rig.joints, (JOINTS,), device.joints if device.worn else device.wearer_joints),
            (rig.emg_channels, (EMG_CHANNELS, ELBOW_CHANNELS), device.emg_channels),
            (rig.eeg_channels, (DEFAULT_EEG_CHANNELS,), device.eeg_channels),
        ):
            if asked and asked not in defaults and (missing := [name for name in asked if name not in offered]):
                raise InputError(
                    f"{source} lacks {', '.join(missing)}. It has {', '.join(offered) or 'none of the kind'}."
                )


class PowerAssistEnv(_RigEnv):
    """A wearer strapped into the exoskeleton does a task; the action is the motors' torque."""

    _wearer, _usual_channels = "worn", EMG_CHANNELS

    def _reward(self, reading: Reading) -> float:
        assert reading.truth is not None
        return -float(reading.truth["effort"] + TRACKING_WEIGHT_PER_RAD2 * reading.truth["tracking_error"] ** 2)


class RemoteElbowEnv(_RigEnv):
    """A person who wears nothing does a task; the action is the torque on a separate robot elbow."""

    _wearer, _usual_channels = "remote", ELBOW_CHANNELS

    def _reward(self, reading: Reading) -> float:
        assert reading.truth is not None
        return -(float(reading.obs["q"][0] - reading.truth["arm_q"][_ELBOW]) ** 2)
