"""Times the Action's install beside a plain pip install, with empty caches as on a new runner.

pip compiles every module while it installs, and uv leaves that to the first run, so the first run is timed too.

    python benchmarks/install.py [ROUNDS]
"""

import os
import resource
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

ROOT = Path(__file__).parents[1]
INSTALLS = {
    "pip": '"$INPUT_PYTHON" -m venv "$RUNNER_TEMP/shipgauge"'
    ' && "$RUNNER_TEMP/shipgauge/bin/python" -m pip install --quiet --constraint constraints.txt .',
    "uv": "bash deploy/install.sh",
}
FIRST_RUN = '"$RUNNER_TEMP/shipgauge/bin/python" -I -m bot demo > /dev/null'


def timed(command, folder):
    """Run a shell command, and return its seconds on the clock and on the CPU."""
    places = {"RUNNER_TEMP": folder, "PIP_CACHE_DIR": f"{folder}/pip-cache", "UV_CACHE_DIR": f"{folder}/uv-cache"}
    environment = os.environ | places | {"INPUT_PYTHON": sys.executable}
    began, cpu = time.perf_counter(), sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])
    subprocess.run(["bash", "-c", command], cwd=ROOT, env=environment, check=True)
    return time.perf_counter() - began, sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2]) - cpu


def main(rounds=3):
    times = {name: [] for name in INSTALLS}
    for _ in range(rounds):
        for name, command in INSTALLS.items():
            with tempfile.TemporaryDirectory() as folder:
                times[name].append((*timed(command, folder), *timed(FIRST_RUN, folder)))
    print(f"Median seconds of {rounds} rounds\n      install    (CPU)  first run    (CPU)")
    for name, rows in times.items():
        install, install_cpu, run, run_cpu = map(statistics.median, zip(*rows, strict=True))
        print(f"{name:<4} {install:8.1f} {install_cpu:8.1f} {run:10.1f} {run_cpu:8.1f}")


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
