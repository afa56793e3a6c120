"""The guard's loop: it serves the controller's process for as long as that lives, then lowers the arm."""

import sys
import time
from contextlib import closing, suppress
from multiprocessing.connection import Connection
from pathlib import Path

import numpy as np

from ...core.device import Device
from ...core.errors import DeviceError, ExolimbError, describe
from ..drivers.loading import connect_drives
from ..rigfile.keys import RigFile
from .joints import Joints
from .supervisor import Supervisor

STILL_RAD_S, PATIENCE = 0.1, 3.0


def serve(pipe: Connection, signals: list[str]) -> None:
    """The first message is the rig. Anything that appears in `signals` ends the service, as its cause."""
    with pipe:
        rig, device, folder = pipe.recv()
        try:
            joints = _connect(rig, device, folder)
        except ExolimbError as error:
            pipe.send((0, error))
            return
        with closing(joints.drives):
            supervisor = Supervisor(joints, rig, device)
            try:
                pipe.send((0, supervisor.status))
                _answer(pipe, supervisor, device.dt, signals)
            except (EOFError, OSError):
                supervisor.trip("controller: its process died.")
                _announce(supervisor)
            except Exception as error:
                supervisor.trip(f"guard: {describe(error)}")
                _announce(supervisor)
            _lower(supervisor, joints, rig.safety.release_s, device.dt)


def _connect(rig: RigFile, device: Device, folder: Path) -> Joints:
    motors = [rig.joints[name].motor for name in device.joints]
    return Joints(connect_drives(rig.drives.driver, rig.drives.options | {"motors": motors}, folder), rig, device)


def _announce(supervisor: Supervisor) -> None:
    if cause := supervisor.status.cause:
        with suppress(OSError, ValueError):
            print(f"Safe state. {cause}", file=sys.stderr, flush=True)


def _answer(pipe: Connection, supervisor: Supervisor, dt: float, signals: list[str]) -> None:
    announced = None
    while not signals:
        if not pipe.poll(1.5 * dt):
            supervisor.tick()
        else:
            number, method, arguments = pipe.recv()
            if method == "close":
                return
            try:
                getattr(supervisor, method)(*arguments)
                reply: object = supervisor.status
            except Exception as error:
                reply = DeviceError(describe(error))
            if number:
                pipe.send((number, reply))
        if (cause := supervisor.status.cause) != announced:
            announced = cause
            _announce(supervisor)
    supervisor.trip(signals[0])
    _announce(supervisor)


def _lower(supervisor: Supervisor, joints: Joints, release_s: float, dt: float) -> None:
    """Ends in pure damping. The drives go off only if nothing went wrong and the arm has come to rest."""
    supervisor.release()
    while supervisor.status.support > 0:
        supervisor.tick()
        time.sleep(dt)
    end = time.monotonic() + PATIENCE * release_s
    while supervisor.status.state == "holding" and time.monotonic() < end:
        if np.abs(joints.qd).max() < STILL_RAD_S:
            with suppress(Exception):
                joints.drives.disable()
            return
        supervisor.tick()
        time.sleep(dt)
