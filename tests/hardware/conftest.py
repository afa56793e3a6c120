import time
import tomllib
from typing import NamedTuple

import gymnasium as gym
import pytest
import tomli_w
from exolimb.emulator import Emulator

# Nothing may trip because the machine is busy, and nothing waits longer than it must.
PATIENT = {"stale_s": 60, "stall_s": 60, "behind_s": 60, "ramp_s": 0.05, "release_s": 0.05, "guard": "thread"}
WAIT_S = 60


@pytest.fixture(scope="module")
def served(tmp_path_factory):
    pytest.importorskip("can")
    joints = ["elbow_flexion", "wrist_flexion"]
    with Emulator(tmp_path_factory.mktemp("rig"), subject=100, task="elbow-hold", joints=joints) as emulator:
        yield emulator


@pytest.fixture
def emulator(served):
    yield served
    served.inject("none")


@pytest.fixture
def rig_file(emulator, tmp_path):
    """Writes the emulator's rig file with these safety settings and this edit."""

    def write(edit=None, **safety):
        document = tomllib.loads(emulator.rig_file.read_text())
        document["settle_s"], document["prompts"]["ready_s"] = 0.05, 0
        document["safety"] |= PATIENT | safety
        if edit:
            edit(document)
        (tmp_path / "rig.toml").write_text(tomli_w.dumps(document))
        return tmp_path / "rig.toml"

    return write


@pytest.fixture
def make(rig_file):
    made = []

    def make_env(edit=None, **safety):
        made.append(gym.make("exolimb/PowerAssist-v0", backend=rig_file(edit, **safety), task="elbow-hold", load_kg=0))
        return made[-1].unwrapped

    yield make_env
    for env in made:
        env.close()


class Frame(NamedTuple):
    time: float
    drive: int
    kind: str
    stiffness: float
    damping: float
    torque: float
    """At the shaft, as a share of full scale."""


class Wire:
    """A second node on the drives' bus. It decodes by hand, so that it cannot share a mistake with the driver."""

    def __init__(self, settings):
        import can

        self._bus, self.frames = can.Bus(ignore_config=True, **settings), []
        # No drive has this id. The emulator relays to a node from its first frame on.
        self._bus.send(can.Message(arbitration_id=0x7FF, is_extended_id=False, data=b"\0"))

    def until(self, wanted):
        """The first command from now on that is `wanted`."""
        end = time.monotonic() + WAIT_S
        while time.monotonic() < end:
            if (message := self._bus.recv(0.1)) and message.arbitration_id:
                d = message.data
                kind = {0xFC: "enable", 0xFD: "disable", 0xFE: "zero"}[d[7]] if d[:7] == b"\xff" * 7 else "command"
                stiffness, damping = ((d[3] & 15) << 8 | d[4]) * 500 / 4095, (d[5] << 4 | d[6] >> 4) * 5 / 4095
                torque = ((d[6] & 15) << 8 | d[7]) * 2 / 4095 - 1
                self.frames.append(Frame(message.timestamp, message.arbitration_id, kind, stiffness, damping, torque))
                if wanted(self.frames[-1]):
                    return self.frames[-1]
        pytest.fail(f"The frame never came. The last were {self.frames[-4:]}.")

    def close(self):
        self._bus.shutdown()


@pytest.fixture
def wire(emulator):
    watcher = Wire(tomllib.loads(emulator.rig_file.read_text())["drives"]["options"]["bus"])
    yield watcher
    watcher.close()
