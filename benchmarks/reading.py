"""Time and memory to read 16 channels at 2 kHz, for a recording and one ten times as long.

Usage: python benchmarks/reading.py [MINUTES]. The default of 6 needs 1.4 GB of scratch space.
"""

import io
import subprocess
import sys
import tempfile
from pathlib import Path

import edfio
import numpy as np

RATE, CHANNELS = 2000, 16
MEASURE = """
import os, resource, sys, edfio
from exolimb.recordings import read
def peak(): return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * (1 if sys.platform == "darwin" else 1024)
before, start = peak(), os.times()
rows = len(read(sys.argv[1]).data)
print(rows, os.times().user - start.user, os.times().system - start.system, peak() - before)
"""


def write_csv(path: Path, second: np.ndarray, seconds: int) -> None:
    buffer = io.StringIO()
    np.savetxt(buffer, np.column_stack([np.arange(RATE) / RATE, second]), ["@%.4f"] + ["%.5f"] * CHANNELS, ",")
    with path.open("w") as file:
        file.write(",".join(["time (s)", *(f"emg {index} (mV)" for index in range(CHANNELS))]) + "\n")
        file.writelines(buffer.getvalue().replace("@0", str(whole)) for whole in range(seconds))


def write_edf(path: Path, second: np.ndarray, seconds: int) -> None:
    signals = (edfio.EdfSignal(np.tile(column, seconds), RATE, physical_dimension="mV") for column in second.T)
    edfio.Edf(list(signals)).write(path)


def main(minutes: float) -> None:
    second = np.random.default_rng(0).normal(0, 0.2, (RATE, CHANNELS))
    for name, write in (("csv", write_csv), ("edf", write_edf)):
        costs = []
        for seconds in (round(60 * minutes), round(600 * minutes)):
            with tempfile.TemporaryDirectory() as folder:
                write(path := Path(folder) / f"trial.{name}", second, seconds)
                output = subprocess.run([sys.executable, "-c", MEASURE, path], capture_output=True, check=True).stdout
                rows, cpu_s, kernel_s, peak = map(float, output.split())
                assert rows == seconds * RATE
                size = path.stat().st_size
            print(
                f"{name}, {seconds / 60:g} min, {size / 1e6:.0f} MB: {cpu_s:.2f} s of user time, "
                f"{kernel_s:.2f} s in the kernel, {peak / 1e6:.0f} MB"
            )
            costs.append(np.array([cpu_s, peak]))
        print("{}, ten times as long: {:.1f} x the user time, {:.1f} x the memory".format(name, *(costs[1] / costs[0])))


if __name__ == "__main__":
    main(float(sys.argv[1]) if len(sys.argv) > 1 else 6.0)
