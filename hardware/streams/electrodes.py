"""Notices an electrode that has saturated or come off."""

from collections.abc import Sequence

import numpy as np

from ...core.arrays import Array
from ...core.errors import DeviceError
from ..rigfile.keys import Electrodes

# Assumed. The window holds whole cycles of both 50 and 60 Hz.
WINDOW_S, NEAR_RAIL, RAILED_SHARE, HUM_SHARE = 0.1, 0.98, 0.25, 0.8


class ElectrodeCheck:
    def __init__(self, settings: Electrodes, names: Sequence[str], rate: float, mains_hz: float) -> None:
        self._settings, self._names = settings, names
        self._mains = np.exp(2j * np.pi * mains_hz / rate * np.arange(max(2, round(WINDOW_S * rate))))
        self._pending = np.empty((0, len(names)))

    def add(self, volts: Array) -> None:
        self._pending = np.concatenate((self._pending, volts))
        while len(self._pending) >= len(self._mains):
            window, self._pending = np.split(self._pending, [len(self._mains)])
            self._judge(window)

    def _judge(self, volts: Array) -> None:
        settings, spread = self._settings, volts.std(axis=0)
        at_rail = np.mean(np.abs(volts) >= NEAR_RAIL * settings.range_mv * 1e-3, axis=0)
        hum = np.sqrt(2) * np.abs(self._mains @ (volts - volts.mean(axis=0))) / len(volts)
        for failed, problem in (
            (at_rail >= RAILED_SHARE, f"is railed at {settings.range_mv:g} mV"),
            (spread < settings.flat_uv * 1e-6, "is detached: its signal is flat"),
            (
                (hum > settings.hum_uv * 1e-6) & (hum**2 > HUM_SHARE * spread**2),
                "is detached: it carries only mains hum",
            ),
        ):
            if failed.any():
                raise DeviceError(f"the electrode {self._names[failed.argmax()]} {problem}")
