"""Any regularly sampled stream on Lab Streaming Layer."""

import time

import numpy as np
from pydantic import PositiveFloat

from ...core.arrays import Array
from ...core.errors import DeviceError, InputError
from .loading import checked, need

BUFFER_S, CHUNK, ESTIMATE_S = 30, 1024, 0.01
# liblsl's estimate of the sender's clock jumps by milliseconds on a busy computer, which would look like a gap.
# So it is followed only as fast as real clocks drift.
MAX_DRIFT = 200e-6


class Lsl:
    """Channels are named by their labels, or numbered from 1 if the stream has none."""

    @checked
    def __init__(self, *, name: str | None = None, type: str | None = None, wait_s: PositiveFloat = 10.0) -> None:
        wanted = {key: value for key, value in (("name", name), ("type", type)) if value}
        if not wanted or any("'" in value for value in wanted.values()):
            raise InputError("options needs the stream's name or type, without quotation marks in it.")
        self._lsl = lsl = need("pylsl", "lsl")
        query = " and ".join(f"{key}='{value}'" for key, value in wanted.items())
        found = lsl.resolve_bypred(query, 1, wait_s)
        if len(found) != 1:
            seen = ", ".join(f"{one.name()} ({one.type()})" for one in found or lsl.resolve_streams(0.5)) or "none"
            raise DeviceError(f"Expected one LSL stream with {query}, found {len(found)}. Streams seen: {seen}.")
        # Recovery would hide a lost stream.
        self._inlet = lsl.StreamInlet(found[0], BUFFER_S, recover=False)
        info = self._inlet.info(wait_s)
        self.rate = float(info.nominal_srate())
        if self.rate <= 0 or info.channel_format() == lsl.cf_string:
            raise InputError(f"The LSL stream {info.name()} does not hold numbers at a regular rate.")
        self.channels: list[str] = []
        self.units: list[str] = []
        node = info.desc().child("channels").child("channel")
        for number in range(1, info.channel_count() + 1):
            self.channels.append(node.child_value("label") or str(number))
            self.units.append(node.child_value("unit"))
            node = node.next_sibling("channel")
        # The first estimate of the clock offset takes a while; later ones come in the background.
        self._correction = self._inlet.time_correction(wait_s)
        self._inlet.open_stream(wait_s)
        self._clock_offset = max(time.monotonic() - lsl.local_clock() for _ in range(5))

    def read(self) -> tuple[Array, Array]:
        samples: list[list[float]] = []
        stamps: list[float] = []
        while len(stamps) % CHUNK == 0:
            try:
                more, times = self._inlet.pull_chunk(0.0, CHUNK)
                drift = self._inlet.time_correction(ESTIMATE_S) - self._correction if times else 0.0
            except RuntimeError as error:
                raise DeviceError(f"LSL says {error}") from None
            if not times:
                break
            most = MAX_DRIFT * len(times) / self.rate
            self._correction += min(max(drift, -most), most)
            samples += more
            stamps += times
        taken_at = np.add(stamps, self._correction + self._clock_offset)
        return np.array(samples, dtype=float).reshape(-1, len(self.channels)), taken_at

    def close(self) -> None:
        self._inlet.close_stream()
