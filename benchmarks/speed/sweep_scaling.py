"""The same sweep with one job and with two, as whole commands, so that start-up and the report count.

python benchmarks/speed/sweep_scaling.py [SECONDS_OF_WORK] [EXPERIMENT]
"""

import subprocess
import sys
import tempfile
import time
from pathlib import Path

import pandas as pd
from exolimb.experiments import run_sweep

TARGET, WORK_S = 1.7, 80.0
OPTIONS = {"power-assist": {"assist": 0.3}}


def case_seconds(experiment: str) -> float:
    """Of a second case, as the first fills the kernel cache."""
    with tempfile.TemporaryDirectory() as out:
        for subject in (0, 1):
            start = time.perf_counter()
            run_sweep(experiment, options=OPTIONS.get(experiment), subjects=[subject], jobs=1, out=out)
        return time.perf_counter() - start


def timed_sweep(experiment: str, subjects: int, jobs: int) -> tuple[float, pd.DataFrame]:
    command = [sys.executable, "-m", "exolimb", "sweep", experiment, f"--subjects={subjects}", f"--jobs={jobs}"]
    command += [f"--option={key}={value}" for key, value in OPTIONS.get(experiment, {}).items()]
    with tempfile.TemporaryDirectory() as out:
        start = time.perf_counter()
        done = subprocess.run([*command, "--out", out], capture_output=True, text=True, check=False)
        seconds = time.perf_counter() - start
        if done.returncode:
            sys.exit(done.stdout + done.stderr)
        return seconds, pd.read_parquet(Path(out, f"sweep-{experiment}.parquet"))


def main() -> None:
    work_s = float(sys.argv[1]) if len(sys.argv) > 1 else WORK_S
    experiment = sys.argv[2] if len(sys.argv) > 2 else "power-assist"
    subjects = 2 * max(1, int(work_s / case_seconds(experiment) / 2))
    (one, alone), (two, shared) = (timed_sweep(experiment, subjects, jobs) for jobs in (1, 2))
    print(f"{subjects} cases of {experiment}: {one:.1f} s with one job, {two:.1f} s with two")
    print(f"ratio: {one / two:.2f} (target: at least {TARGET} on two idle cores)")
    print(f"the tables are {'identical' if alone.equals(shared) else 'DIFFERENT'}")
    sys.exit(int(not alone.equals(shared)))


if __name__ == "__main__":
    main()
