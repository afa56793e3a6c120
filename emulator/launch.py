"""Starts the emulator and keeps hold of it."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any, Self

from ..core.errors import DeviceError, ExolimbError, InputError, check_choice, check_range
from ..core.files import FilePath, read_bytes, write_atomically
from ..core.montage import DEFAULT_EEG_CHANNELS
from ..core.processes import start_module
from ..hardware.rigfile.keys import Safety
from ..models.people.store import SubjectChoice, load_subject
from ..models.tasks.library import TaskChoice, load_task
from ..sim.rig import Rig
from .faults import FAULTS
from .lsl import MACHINE_ONLY
from .rig_file import HEADING, rig_text
from .wearer import move

# Unlike a device, the emulator pauses whenever this computer does.
TOLERANT = Safety(stale_s=0.3, stall_s=0.3, behind_s=1.0)


class Emulator:
    """Serves until closed, or until this process ends. It writes `rig.toml` in `folder`; `rig_file` is its path.

    The wearer rests where `task` starts, and joints that are not in `joints` are locked there. `lsl` names the streams
    to send over LSL: "emg" in place of Trigno, "cuff" in place of CAN, and "eeg", which is otherwise absent. `faults`
    gives each fault's time from the start of the first episode. `safety` goes into the rig file's table of that name.
    With `same_noise`, every episode has the muscle noise that the simulator gives for `seed`.
    """

    def __init__(
        self,
        folder: FilePath,
        *,
        subject: SubjectChoice = "reference",
        task: TaskChoice = "elbow-curl",
        joints: Sequence[str] | None = None,
        remote: bool = False,
        lsl: Sequence[str] = (),
        faults: Mapping[str, float] | None = None,
        safety: Mapping[str, Any] | None = None,
        seed: int = 0,
        same_noise: bool = False,
    ) -> None:
        offered = ("emg", "eeg", "motion" if remote else "cuff")
        streams = tuple(dict.fromkeys(check_choice("stream for LSL", name, offered) for name in lsl))
        self._streams = {"emg", "drive", "none", *streams, *(() if remote else ["cuff"])}
        schedule = {self._known(name): check_range(f"The time of {name}", at, 0) for name, at in (faults or {}).items()}
        start = load_task(task).posture(0)
        rig = Rig(
            subject=load_subject(subject),
            task=move(start, start, 1.0),
            wearer="remote" if remote else "worn",
            joints=tuple(joints) if joints else None,
            eeg_channels=DEFAULT_EEG_CHANNELS if "eeg" in streams else (),
        )
        self.rig_file = Path(folder) / "rig.toml"
        if self.rig_file.exists() and not read_bytes(self.rig_file, "rig file").startswith(HEADING.encode()):
            raise InputError(f"{self.rig_file} is not the emulator's, so it is left alone. Choose another folder.")
        settings = {"LSLAPICFG": str(write_atomically(Path(folder) / "machine.cfg", MACHINE_ONLY))} if streams else {}
        first_message = rig, round(check_range("seed", seed, 0)), same_noise, streams, schedule
        self._process, self._pipe = start_module(str(__package__), settings)
        try:
            document = self._ask(first_message)
            write_atomically(self.rig_file, rig_text(document | {"safety": TOLERANT.model_dump() | dict(safety or {})}))
        except BaseException:
            self.close()
            raise

    def _known(self, fault: str) -> str:
        if (key := check_choice("fault", fault, FAULTS).partition("-")[0]) not in self._streams:
            raise InputError(f"The fault {fault} needs the {key} stream, which this emulator does not send.")
        return fault

    def _ask(self, message: object) -> Any:
        try:
            if message is not None:
                self._pipe.send(message)
            reply = self._pipe.recv()
        except (EOFError, OSError):
            raise DeviceError("The emulator has stopped.") from None
        if isinstance(reply, ExolimbError):
            raise reply
        return reply

    def inject(self, fault: str) -> float:
        """Starts this fault in place of the last, and gives the `time.monotonic()` at which it did."""
        return float(self._ask(("inject", (self._known(fault),))))

    def sent(self) -> dict[str, int]:
        """The samples sent on each stream. Trigno's count starts afresh with each connection."""
        return dict(self._ask(("sent", ())))

    def wait(self) -> None:
        """Blocks while the emulator runs, and raises what stopped it."""
        self._ask(None)

    def close(self) -> None:
        self._pipe.close()
        self._process.wait()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()
