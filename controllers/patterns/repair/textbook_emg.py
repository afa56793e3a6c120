"""What the virtual sensor learns from when nobody has been recorded. Every figure is assumed."""

import numpy as np
from scipy import signal

from ....core.arrays import Array
from ....core.device import Device
from ....core.names import JOINTS
from ...assist.anatomy import TYPICAL_FULL_EFFORT_V, textbook_weights

EFFORTS, EFFORT_S, USUAL_EFFORT, TONE = 40, 1.0, 0.1, 0.08
LOW_EDGE_HZ, HIGH_EDGE_HZ, NOISE_V, HUM_V, SWAY_V, SWAY_HZ = (15, 45), (70, 200), 5e-6, 5e-6, 8e-6, (0.3, 3)


def textbook_emg(device: Device) -> list[Array]:
    """Efforts in random directions, in which muscles that pull the same way work together."""
    rng, rate, count = np.random.default_rng(0), device.emg_rate, len(device.emg_channels)
    actions = textbook_weights(JOINTS, device.emg_channels)
    directions = actions / np.maximum(np.linalg.norm(actions, axis=0), 1e-9)
    time, recordings = np.arange(np.ceil(EFFORT_S * rate))[:, None] / rate, []
    for _ in range(EFFORTS):
        effort = 2 * USUAL_EFFORT * rng.random() ** 2
        drive = effort * (np.maximum(rng.normal(size=len(JOINTS)) @ directions, 0) + TONE)
        band = [rng.uniform(*LOW_EDGE_HZ), rng.uniform(*HIGH_EDGE_HZ)]
        sos = np.vstack(
            [
                signal.butter(n, hz, kind, fs=rate, output="sos")
                for n, hz, kind in zip((1, 3), band, ("high", "low"), strict=True)
            ]
        )
        carrier = signal.sosfilt(sos, rng.laplace(size=(len(time), count)), axis=0)
        envelope = TYPICAL_FULL_EFFORT_V * drive * np.exp(rng.normal(size=count) * (time / EFFORT_S - 0.5))
        emg = envelope * carrier / carrier.std() + NOISE_V * rng.standard_normal(carrier.shape)
        for size_v, hz in ((HUM_V, device.mains_hz), (SWAY_V, rng.uniform(*SWAY_HZ))):
            emg += size_v * rng.normal(size=count) * np.sin(2 * np.pi * hz * time)
        recordings.append(emg)
    return recordings
