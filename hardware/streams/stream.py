"""One driver's samples: picked by name, in SI units, finite, and watched for silence and gaps."""

from collections.abc import Mapping, Sequence

import numpy as np

from ...core.arrays import Array
from ...core.errors import DeviceError, InputError, check_choice, check_range, describe
from ...recordings.units import known_unit
from ..drivers.protocols import Source
from ..rigfile.keys import Sensor


class Stream:
    """`units` gives the size in SI of each unit that is allowed; if it is empty, the samples are in SI."""

    def __init__(
        self, key: str, source: Source, sensor: Sensor, names: Sequence[str], units: Mapping[str, float], stale_s: float
    ) -> None:
        self.key, self.names, self.source = key, names, source
        self.rate = check_range(f"The rate of the {key} driver", source.rate, 1)
        self.received = self.dropped = 0
        offered, chosen = list(source.channels), [sensor.channels[name] for name in names]
        self._columns = [
            offered.index(check_choice(f"source for {key}.channels.{name}:", channel.source, offered))
            for name, channel in zip(names, chosen, strict=True)
        ]
        self._offset = np.array([channel.offset for channel in chosen])
        self._scale = np.array([channel.scale for channel in chosen])
        for place, column in enumerate(self._columns if units else ()):
            stated = getattr(source, "units", [""] * len(offered))[column]
            unit = getattr(sensor, "unit", None) or known_unit(stated) or ""
            if unit not in units:
                raise InputError(f"{key}.unit is needed, one of {', '.join(units)}: the stream states {stated!r}.")
            self._scale[place] *= units[unit]
        self._stale_s, self._jitter_s = stale_s, sensor.jitter_s
        self._heard_at = np.inf
        self._last: tuple[Array, float] | None = None

    @property
    def stamped(self) -> bool:
        return self._last is not None

    def read(self, now: float) -> tuple[Array, float]:
        """The new samples, and the stamp of the last, or infinity. A fault raises DeviceError."""
        try:
            got = self.source.read()
            raw, stamps = got if isinstance(got, tuple) else (got, None)
            raw = np.asarray(raw, dtype=float)
            samples = (raw[:, self._columns] - self._offset) * self._scale if len(raw) else raw
        except Exception as error:
            raise DeviceError(f"the stream is lost: {describe(error).rstrip('.')}") from error
        if not len(samples):
            if now - self._heard_at > self._stale_s:
                raise DeviceError(f"the stream is stale: no sample for {1e3 * (now - self._heard_at):.0f} ms")
            return samples, np.inf
        self._heard_at = now
        self.received += len(samples)
        finite = np.isfinite(samples).all(axis=0)
        if not finite.all():
            raise DeviceError(f"{self.names[int(finite.argmin())]} is NaN or infinite")
        if stamps is None:
            return samples, np.inf
        return self._bridged(samples, np.asarray(stamps, dtype=float)), float(stamps[-1])

    def _bridged(self, samples: Array, stamps: Array) -> Array:
        """Counts the samples that a gap in the stamps stands for, and draws a line across it."""
        before, latest = self._last or (samples[0], stamps[0] - 1 / self.rate)
        # Stamps can step back; only time that none has covered is a gap.
        times = np.maximum.accumulate(np.r_[latest, stamps])
        self._last = samples[-1], times[-1]
        gaps = np.diff(times) - 1 / self.rate
        missing = np.where(gaps > max(self._jitter_s, 0.5 / self.rate), np.rint(gaps * self.rate), 0).astype(int)
        if not missing.any():
            return samples
        self.dropped += int(missing.sum())
        if gaps.max() > self._stale_s:
            raise DeviceError(f"the stream is stale: it dropped {1e3 * gaps.max():.0f} ms of samples")
        places, known = np.r_[0, np.cumsum(missing + 1)], np.vstack([before, samples])
        return np.column_stack([np.interp(np.arange(1, places[-1] + 1), places, column) for column in known.T])
