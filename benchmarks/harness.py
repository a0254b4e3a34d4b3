"""What the benchmarks share: options, timing, whole processes under a time limit, and tables."""

import argparse
import math
import os
import signal
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import NamedTuple

CLIQUECOLOR = [sys.executable, "-m", "cliquecolor"]
BASELINE = [sys.executable, str(Path(__file__).with_name("baselines.py"))]
RESULTS = Path(__file__).with_name("results")

# A process inherits the peak memory of the one that starts it, so a small one starts and measures it.
_STOPWATCH = """
import os, sys, time
start = time.perf_counter()
quiet = [(os.POSIX_SPAWN_OPEN, 2, os.devnull, os.O_WRONLY, 0)]
_, status, usage = os.wait4(os.posix_spawnp(sys.argv[1], sys.argv[1:], os.environ, file_actions=quiet), 0)
print(time.perf_counter() - start, usage.ru_maxrss, os.waitstatus_to_exitcode(status), file=sys.stderr)
"""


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


def tables(graph, decomposition, q, limits):
    """What the treewidth tables find with exactly q colors allowed, planning included."""
    from cliquecolor.core.problem import Problem
    from cliquecolor.treewidth.method import decide
    from cliquecolor.treewidth.planner import Planner

    planner = Planner(Problem(graph, decomposition=decomposition), limits)
    return decide(planner, planner.domains(q))


def run_process(command, limit=600):
    """Run a whole process. At the limit it is killed, along with its children."""
    with tempfile.TemporaryFile("w+") as output:
        process = subprocess.Popen(
            [sys.executable, "-S", "-c", _STOPWATCH, *map(str, command)],
            stdout=output,
            stderr=subprocess.PIPE,
            start_new_session=True,
        )
        try:
            seconds, kilobytes, code = process.communicate(timeout=limit)[1].split()
        except subprocess.TimeoutExpired:
            seconds, kilobytes, code = limit, math.nan, None
        finally:
            if process.poll() is None:
                os.killpg(process.pid, signal.SIGKILL)
                process.communicate()
        output.seek(0)
        return Run(float(seconds), float(kilobytes) / 1024, code and int(code), output.read())


def run_peer(command, limit):
    """A peer that fails must not pass for a slow one."""
    if (run := run_process(command, limit)).code:
        raise SystemExit(f"exit code {run.code} from {' '.join(map(str, command))}")
    return run


def print_table(title, header, rows):
    """Print a Markdown table, row by row as the rows are measured."""
    print(f"\n### {title}\n\n| {' | '.join(header)} |\n|{'---|' * len(header)}", flush=True)
    for row in rows:
        cells = (f"{x:,.0f}" if isinstance(x, float) and x >= 100 else x for x in row)
        print("|", " | ".join(f"{x:.3g}" if isinstance(x, float) else str(x) for x in cells), "|", flush=True)
