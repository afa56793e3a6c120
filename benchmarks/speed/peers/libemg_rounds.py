"""Runs in LibEMG's own environment. For each line read, prints the seconds that RMS and MNF took, and saves them."""

import contextlib
import sys
import time

import numpy as np

with contextlib.redirect_stdout(sys.stderr):
    from libemg.feature_extractor import FeatureExtractor
    from libemg.utils import get_windows

signal_file, values_file, rate, window, step = sys.argv[1:]
emg, extractor = np.load(signal_file), FeatureExtractor()
for _ in sys.stdin:
    start = time.perf_counter()
    windows = get_windows(emg, int(window), int(step))
    values = extractor.extract_features(["RMS", "MNF"], windows, {"MNF_fs": int(rate)})
    spent = time.perf_counter() - start
    np.savez(values_file, **values)
    print(spent, flush=True)
