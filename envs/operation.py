"""What an operator does to an environment: record it, and on hardware home, arm and stop it."""

from datetime import UTC, datetime
from typing import TYPE_CHECKING, Any

from gymnasium.envs.registration import EnvSpec

from .. import __version__
from ..core.device import Device
from ..core.errors import InputError
from ..core.files import FilePath
from ..core.protocols import Controller
from .dry_run import check_needs, try_out

if TYPE_CHECKING:
    from ..hardware.backend import Hardware
    from ..recordings.runs.writer import RunWriter


class Operated:
    """Without hardware, `home`, `arm` and `stop` have nothing to do, so one script serves every back end."""

    device: Device
    spec: EnvSpec | None
    hardware: "Hardware | None" = None
    _writer: "RunWriter | None" = None
    _joint_state: tuple[Any, Any] | None = None
    _closed = False

    def _check_open(self) -> None:
        if self._closed:
            raise InputError("This environment has been closed. Make a new one.")

    def record(self, path: FilePath, **notes: Any) -> None:
        """Writes every episode from the next `reset()` on to a new `.exorun` file, with `notes` among its settings."""
        from ..recordings.runs.writer import RunWriter

        self._check_open()
        settings: dict[str, Any] = {"exolimb": __version__, "started": datetime.now(UTC).isoformat(timespec="seconds")}
        if self.spec:
            settings |= {"env": self.spec.id, "keywords": self.spec.kwargs}
        if self.hardware:
            settings["rig"] = self.hardware.rig.model_dump()
        self.interrupt()
        writer = RunWriter(path, self.device, settings | notes)
        if self._writer:
            self._writer.close()
        self._writer = writer

    def home(self) -> None:
        """Tells the drives that each joint now stands at its `offset_deg`."""
        self._check_open()
        if self.hardware:
            self.hardware.home()

    def arm(self, controller: Controller | None = None) -> None:
        """Turns the motors on, or clears a latched fault. Given the controller, first refuses one that cannot run."""
        self._check_open()
        if self.hardware:
            self.interrupt()
            self.hardware.check_clear()
        if controller is not None:
            self.dry_run(controller)
        if self.hardware:
            self.hardware.arm()

    def dry_run(self, controller: Controller) -> None:
        """Refuses a controller that cannot run here, and loads its compiled code. Nothing is commanded."""
        self._check_open()
        check_needs(controller, self.device)
        if self.hardware:
            self.interrupt()
            try_out(controller, self.device, self.hardware.observe())

    def interrupt(self) -> None:
        """Ends the episode early. On hardware, a loop that just stops stepping is taken for a stall."""
        self._joint_state = None
        if self.hardware:
            self.hardware.pause()

    def stop(self, cause: str = "operator: stop().") -> None:
        """Latches the safe state. It may be called from any thread."""
        if self.hardware:
            self.hardware.stop(cause)

    def report(self) -> dict[str, Any]:
        """On hardware, the state, the timing and each stream's counts. Call it from the loop's thread."""
        return self.hardware.report() if self.hardware else {}
