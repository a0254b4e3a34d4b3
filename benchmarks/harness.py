"""What the benchmarks share: options, timing, whole processes under a time limit, and tables."""

import argparse
import contextlib
import math
import os
import signal
import subprocess
import sys
import tempfile
import threading
import time
from pathlib import Path
from typing import NamedTuple

CLIQUECOLOR = [sys.executable, "-m", "cliquecolor"]
BASELINE = [sys.executable, str(Path(__file__).with_name("baselines.py"))]
RESULTS = Path(__file__).with_name("results")


class Run(NamedTuple):
    seconds: float
    megabytes: float  # peak resident memory
    code: int | None  # None if the time limit ended it
    output: str


def parser(description):
    options = argparse.ArgumentParser(description=description)
    options.add_argument("--corpus", type=Path, help="a folder with pace/, named/, large/ and dimacs/")
    return options


def timed(function, repeat=1):
    """The least time of `repeat` calls, and the last result."""
    best = math.inf
    for _ in range(repeat):
        start = time.perf_counter()
        result = function()
        best = min(best, time.perf_counter() - start)
    return best, result


def run_process(command, limit=600):
    """Run a whole process. At the limit it is killed, along with its children."""
    with tempfile.TemporaryFile("w+") as output:
        start = time.perf_counter()
        process = subprocess.Popen(
            list(map(str, command)), stdout=output, stderr=subprocess.DEVNULL, start_new_session=True
        )

        def kill():
            with contextlib.suppress(ProcessLookupError):
                os.killpg(process.pid, signal.SIGKILL)

        timer = threading.Timer(limit, kill)
        timer.start()
        _, status, usage = os.wait4(process.pid, 0)
        seconds = time.perf_counter() - start
        timer.cancel()
        process.returncode = os.waitstatus_to_exitcode(status)
        output.seek(0)
        code = None if seconds >= limit else process.returncode
        return Run(min(seconds, limit), usage.ru_maxrss / 1024, code, output.read())


def print_table(title, header, rows):
    """Print a Markdown table, row by row as the rows are measured."""
    print(f"\n### {title}\n\n| {' | '.join(header)} |\n|{'---|' * len(header)}", flush=True)
    for row in rows:
        cells = (f"{x:,.0f}" if isinstance(x, float) and x >= 100 else x for x in row)
        print("|", " | ".join(f"{x:.3g}" if isinstance(x, float) else str(x) for x in cells), "|", flush=True)
