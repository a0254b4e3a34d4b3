"""How fast large files load, and in how much memory, beside `networkx.read_edgelist`."""

import sys
import tempfile
from pathlib import Path

import numpy as np

from benchmarks import harness
from cliquecolor.formats.text.words import fill

# Each reader runs as a process of its own, and prints its peak memory: a child inherits the peak in `wait4`.
PEAK = "; print(next(line.split()[1] for line in open('/proc/self/status') if line.startswith('VmHWM')))"
OURS = "import sys; from cliquecolor.api.files import read_graph; read_graph(sys.argv[1])"
NETWORKX = "import sys, networkx; networkx.read_edgelist(sys.argv[1], nodetype={})"
LAYOUTS = {  # the first line, and the line of an edge
    "PACE": ("p tw {n} {m}\n", "%s %s\n"),
    "edge list": ("", "%s %s\n"),
    "DIMACS": ("p edge {n} {m}\n", "e %s %s\n"),
    "CSV": ("source,target\n", "%s,%s\n"),
    "edge list with names": ("", "v%s v%s\n"),
}


def write_random_graph(path, layout, m):
    """Write m random edges on m/5 vertices, in no order."""
    header, line = LAYOUTS[layout]
    edges = np.random.default_rng(0).integers(1, m // 5 + 1, (m, 2))
    with open(path, "w") as file:
        file.write(header.format(n=m // 5, m=m))
        file.writelines(fill(line, edges))


def measure(script, path):
    """The seconds and the megabytes of a whole process."""
    run = harness.run_process([sys.executable, "-c", script + PEAK, path])
    if run.code != 0:
        raise SystemExit(f"this failed: {script}")
    return run.seconds, int(run.output) / 1024


def against_networkx(path, m):
    """Each layout beside networkx on an edge list with the same kind of names."""
    named = "edge list with names"
    for baseline, nodetype in (("edge list", "int"), (named, "None")):
        write_random_graph(path, baseline, m)
        their_seconds, their_memory = measure(NETWORKX.format(nodetype), path)
        yield f"networkx: {baseline}", their_seconds, their_memory, 1.0, 1.0
        for layout in LAYOUTS:
            if (layout == named) == (baseline == named):
                write_random_graph(path, layout, m)
                seconds, memory = measure(OURS, path)
                yield layout, seconds, memory, their_seconds / seconds, their_memory / memory


def growth(path, m):
    for size in (m // 10, m // 2, m, 2 * m):
        write_random_graph(path, "PACE", size)
        seconds, memory = measure(OURS, path)
        yield f"{size:,}", seconds, memory, 1e9 * seconds / size


def main():
    parser = harness.parser(__doc__)
    parser.add_argument("--edges", type=int, default=5_000_000)
    m = parser.parse_args().edges
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "graph")
        header = ["file", "seconds", "MB", "times faster", "times leaner"]
        harness.print_table(f"Reading {m:,} edges, as a whole process", header, against_networkx(path, m))
        harness.print_table(
            "Growth of a PACE file", ["edges", "seconds", "MB", "ns an edge"], growth(path, m)
        )


if __name__ == "__main__":
    main()
