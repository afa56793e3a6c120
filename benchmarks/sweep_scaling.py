"""The same sweep with one job and with two, as whole commands, so that start-up and the report count.

python benchmarks/sweep_scaling.py [SUBJECTS] [EXPERIMENT]
"""

import subprocess
import sys
import tempfile
import time
from pathlib import Path

import pandas as pd

TARGET = 1.7


def timed_sweep(experiment: str, subjects: int, jobs: int) -> tuple[float, pd.DataFrame]:
    command = [sys.executable, "-m", "exolimb", "sweep", experiment, "--subjects", str(subjects), "--jobs", str(jobs)]
    if experiment == "power-assist":
        command += ["--option", "assist=0.3"]
    with tempfile.TemporaryDirectory() as out:
        start = time.perf_counter()
        done = subprocess.run([*command, "--out", out], capture_output=True, text=True, check=False)
        seconds = time.perf_counter() - start
        if done.returncode:
            sys.exit(done.stdout + done.stderr)
        return seconds, pd.read_parquet(Path(out, f"sweep-{experiment}.parquet"))


def main() -> None:
    subjects = int(sys.argv[1]) if len(sys.argv) > 1 else 12
    experiment = sys.argv[2] if len(sys.argv) > 2 else "power-assist"
    # Fills the kernel cache, or the first timed run would pay for compiling.
    timed_sweep(experiment, 1, 1)
    (one, alone), (two, shared) = (timed_sweep(experiment, subjects, jobs) for jobs in (1, 2))
    print(f"{subjects} cases of {experiment}: {one:.1f} s with one job, {two:.1f} s with two")
    print(f"ratio: {one / two:.2f} (target: at least {TARGET} on two idle cores)")
    print(f"the tables are {'identical' if alone.equals(shared) else 'DIFFERENT'}")
    sys.exit(int(not alone.equals(shared)))


if __name__ == "__main__":
    main()
