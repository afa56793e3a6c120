"""An outlet on Lab Streaming Layer."""

import os
import time
from collections.abc import Sequence
from typing import Any

from ..core.arrays import Array
from ..hardware.drivers.loading import need
from .ports import Port

# liblsl otherwise announces itself to the whole network. Its outlets listen on every interface even so.
MACHINE_ONLY = """\
[ports]
IPv6 = disable
[multicast]
ResolveScope = machine
ListenAddress = 127.0.0.1
MachineAddresses = {127.0.0.1}
[lab]
KnownPeers = {127.0.0.1}
"""
# The unit on the wire, and its size in SI. A cuff's channels are in N and N m.
_UNITS = {"emg": ("millivolts", 1e-3), "eeg": ("microvolts", 1e-6), "cuff": ("", 1.0), "motion": ("rad", 1.0)}


class LslOutlet:
    def __init__(self, key: str, channels: Sequence[str], rate: float) -> None:
        lsl, name = need("pylsl", "lsl"), f"exolimb-{key}-{os.getpid()}"
        unit, self._size = _UNITS[key]
        info = lsl.StreamInfo(name, key.upper(), len(channels), rate, "float32", name)
        listing = info.desc().append_child("channels")
        for label in channels:
            listing.append_child("channel").append_child_value("label", label).append_child_value("unit", unit)
        self._outlet: Any = lsl.StreamOutlet(info)
        self._clock_offset = max(lsl.local_clock() - time.monotonic() for _ in range(5))
        self.ports: list[Port] = []
        self.sources, self.sent = list(channels), 0
        self.settings = {"driver": "lsl", "options": {"name": name}, "jitter_s": 0.002}

    def push(self, samples: Array, times: Array) -> None:
        if self._outlet:
            self.sent += len(samples)
            self._outlet.push_chunk((samples / self._size).tolist(), (times + self._clock_offset).tolist())

    def disconnect(self) -> None:
        self._outlet = None
