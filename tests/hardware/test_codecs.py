"""Fixed bytes, worked out from the vendors' layouts, so that driver and emulator cannot agree on a mistake."""

import selectors
import socket
import threading
from itertools import pairwise

import numpy as np
import pytest
from exolimb.core import DeviceError
from exolimb.emulator.trigno import TrignoServer
from exolimb.hardware.drivers import mit, trigno
from exolimb.hardware.drivers.can_sensor import CanSensor
from exolimb.hardware.drivers.mit_drives import MitDrives
from hypothesis import given, settings
from hypothesis import strategies as st

AK80_9 = mit.Codec(*mit.MODELS["AK80-9"])
NEUTRAL = "7fff7ff0000007ff"
# 1.0, -2.0 and 0.5 in the first, second and last of sixteen slots.
SAMPLE = bytes.fromhex("0000803f" + "000000c0" + "00" * 52 + "0000003f")


@pytest.mark.parametrize(
    ("values", "frame"),
    [
        ((0, 0, 0, 0, 0), NEUTRAL),
        ((-12.5, -50, 0, 0, -18), "0000000000000000"),
        ((99, 99, 999, 9, 99), "ffffffffffffffff"),
        # 13.5/25 of 65535, 52/100, 100/500, 1/5 and 21/36 of 4095, each rounded down.
        ((1, 2, 100, 1, 3), "8a3c851333333954"),
    ],
)
def test_mit_commands(values, frame):
    assert AK80_9.pack_command(*values).hex() == frame


def test_mit_replies_and_special_frames():
    assert [frame.hex() for frame in (mit.ENABLE, mit.DISABLE, mit.ZERO)] == ["ff" * 7 + x for x in ("fc", "fd", "fe")]
    assert AK80_9.pack_reply(4, 1, 2, 3, 60, 5).hex() == "048a3c8519543c05"
    assert AK80_9.unpack_command(bytes.fromhex("8a3c851333333954")) == pytest.approx([1, 2, 100, 1, 3], abs=0.02)
    for frame, error in (
        ("048a3c851954", None),
        ("048a3c8519543c00", None),
        ("048a3c8519543c05", "encoder error (code 5)"),
    ):
        *numbers, found = AK80_9.unpack_reply(bytes.fromhex(frame))
        assert (numbers, found) == (pytest.approx([1, 2, 3], abs=0.02), error)


def test_nan_never_becomes_a_frame():
    with pytest.raises(ValueError, match="NaN"):
        AK80_9.pack_command(0, 0, 0, 0, float("nan"))


@settings(derandomize=True, database=None, deadline=None)
@given(st.floats(-100, 100), st.floats(0, 5))
def test_any_torque_arrives_clamped_to_within_one_count(torque, damping):
    *_, got_damping, got_torque = AK80_9.unpack_command(AK80_9.pack_command(0, 0, 0, damping, torque))
    assert abs(got_torque - np.clip(torque, -18, 18)) <= 36.001 / 4095
    assert abs(got_damping - damping) <= 5.001 / 4095


def test_the_can_drivers_on_a_virtual_bus():
    can = pytest.importorskip("can")
    bus = {"interface": "virtual", "channel": "codecs"}
    with can.Bus(**bus) as other:
        drives = MitDrives(motors=[{"id": 4, "model": "AK80-9"}], bus=bus)
        sensor = CanSensor(bus=bus, ids=[0x101, 0x102], rate=100, values=2)
        drives.enable()
        drives.send(np.array([3.0]), np.array([1.0]))
        seen = [(message.arbitration_id, message.data.hex()) for message in iter(lambda: other.recv(0), None)]
        assert seen == [(4, NEUTRAL), (4, "fffffffffffffffc"), (4, NEUTRAL), (4, "7fff7ff000333954")]
        for identifier, data in (
            (0, "048a3c851954"),
            (0x101, "0400fffe0000"),
            (0x102, "80007fff"),
            (0x101, "00010001"),
        ):
            other.send(can.Message(arbitration_id=identifier, data=bytes.fromhex(data), is_extended_id=False))
        (report,) = drives.receive(0)
        assert report == (0, pytest.approx(1, abs=0.001), pytest.approx(2, abs=0.02), None)
        assert sensor.read().tolist() == [[1024, -2, -32768, 32767]]
        drives.close()
        sensor.close()


@settings(derandomize=True, database=None, deadline=None, max_examples=30)
@given(st.lists(st.integers(0, 192), max_size=6))
def test_trigno_channels_do_not_shift_however_the_bytes_arrive(cuts):
    stream, pending, rows, edges = SAMPLE * 3, bytearray(), [], [0, *sorted(cuts), 192]
    for start, end in pairwise(edges):
        pending += stream[start:end]
        rows += trigno.decode(pending).tolist()
    assert rows == [[1, -2, *[0] * 13, 0.5]] * 3


def test_the_trigno_driver_against_a_scripted_utility():
    answers = {
        "MAX SAMPLES EMG?": "26",
        "FRAME INTERVAL?": "0.0135",
        "ENDIAN LITTLE": "STOPPED\r\n\r\nOK",
        "START": "OK",
    }
    answers |= {"SENSOR 3 PAIRED?": "YES", "SENSOR 3 STARTINDEX?": "2"}

    def serve():
        with commands.accept()[0] as link, data.accept()[0] as samples:
            link.sendall(b"Delsys Trigno System Digital Protocol Version 3.6.0\r\n\r\n")
            samples.sendall(SAMPLE)
            while (line := link.recv(99)) and not finished.is_set():
                link.sendall(answers.get(line.decode().removesuffix("\r\n\r\n"), "NO").encode() + b"\r\n\r\n")

    finished = threading.Event()
    with socket.create_server(("127.0.0.1", 0)) as commands, socket.create_server(("127.0.0.1", 0)) as data:
        ports = {"command_port": commands.getsockname()[1], "data_port": data.getsockname()[1]}
        thread = threading.Thread(target=serve, daemon=True)
        thread.start()
        driver = trigno.Trigno(**ports)
        assert (driver.channels, round(driver.rate, 1), driver.read().tolist()) == (["3"], 1925.9, [[-2]])
        finished.set()
        driver.close()
        thread.join()
    with pytest.raises(DeviceError, match="No Trigno Control Utility"):
        trigno.Trigno(**ports)


def test_the_emulator_sends_trigno_frames_of_27_samples():
    with selectors.DefaultSelector() as selector:
        server = TrignoServer(selector, 16, 2000.0)
        commands, data = (socket.create_connection(("127.0.0.1", port.number), 30) for port in server.ports)
        commands.sendall(b"FRAME INTERVAL?\r\nDANCE\r\nSTART\r\n\r\n")
        while not server.sent:
            for ready, _ in selector.select(0.01):
                ready.data()
            server.push(np.tile([1, -2, *[0] * 13, 0.5], (9, 1)), np.zeros(9))
        for port in server.ports:
            port.flush()
        server.disconnect()
        with commands, data:
            assert commands.makefile("rb").read().split(b"\r\n\r\n")[1:] == [b"0.0135", b"INVALID COMMAND", b"OK", b""]
            assert data.makefile("rb").read() == SAMPLE * 27
        for key in list(selector.get_map().values()):
            key.fileobj.close()
