"""RMS and mean frequency of a minute of 16-channel EMG, beside LibEMG."""

import tempfile
import time
from pathlib import Path

import numpy as np
from exolimb import controllers
from exolimb.experiments.protocols.bout import WORN, open_env, run_bout
from exolimb.signals import emg_filter, extract_features
from rounds import Round, in_turn, peer, show

RATE, WINDOW, STEP = 2000, 512, 128


def main() -> None:
    with open_env(WORN, duration_s=60) as env:
        emg = emg_filter(RATE, 16).push(run_bout(env, controllers.create("transparent"), 0).emg)
    ours = {}

    def timed(frequency: str) -> Round:
        def seconds() -> float:
            start = time.perf_counter()
            ours.update(extract_features(emg, ["RMS", frequency], RATE, WINDOW, STEP))
            return time.perf_counter() - start

        return seconds

    with tempfile.TemporaryDirectory() as folder:
        signal_file, values_file = Path(folder, "emg.npy"), Path(folder, "values.npz")
        np.save(signal_file, emg)
        with peer("libemg", signal_file, values_file, RATE, WINDOW, STEP) as libemg:
            spent = in_turn({"libemg": libemg, "MNF": timed("MNF"), "MPF": timed("MPF")}, 40, min)
        theirs = dict(np.load(values_file))
    show("LibEMG, RMS and MNF", f"{1e3 * spent['libemg']:.0f} ms")
    for name in ("MNF", "MPF"):
        ratio = spent["libemg"] / spent[name]
        show(f"RMS and {name}: times as fast", f"{ratio:.1f} ({1e3 * spent[name]:.0f} ms)", "at least 3", ratio >= 3)
    gap = max(np.abs(ours[name] / theirs[name] - 1).max() for name in theirs)
    show("  largest relative difference in RMS and MNF", f"{gap:.0e}", "rounding", gap < 1e-9)
    show("  median for MPF, which drops the offset", f"{np.median(np.abs(ours['MPF'] / theirs['MNF'] - 1)):.0e}")


if __name__ == "__main__":
    main()
