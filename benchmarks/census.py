"""The census beside geng alone, and beside the SAT baseline on a sample of the same graphs."""

import json
import shutil
import subprocess

import networkx as nx

from benchmarks import baselines, harness
from cliquecolor.census.taking import take_census

JOBS = ("-c 10", "-c 9", "-t 12")
SAMPLE = 3000


def alone(geng):
    subprocess.run(geng, stdout=subprocess.DEVNULL, check=True)


def piped(geng):
    with subprocess.Popen(geng, stdout=subprocess.PIPE) as source:
        report = subprocess.check_output([*harness.CLIQUECOLOR, "census", "--json"], stdin=source.stdout)
    return json.loads(report)["graphs"]


def baseline_rate(geng, graphs):
    """Graphs a second, over an even sample. Its answers must be ours."""
    with subprocess.Popen(geng, stdout=subprocess.PIPE) as source:
        stride = max(graphs // SAMPLE, 1)
        lines = [line.strip() for number, line in enumerate(source.stdout) if number % stride == 0]
    seconds, values = harness.timed(
        lambda: [baselines.clique_chromatic_number(nx.from_graph6_bytes(line)) for line in lines]
    )
    for k in range(2, max(values) + 2):
        expected = [line for line, value in zip(lines, values, strict=True) if value >= k]
        if take_census(lines, at_least=k).matches != expected:
            raise SystemExit(f"the census and the baseline disagree on which graphs need {k} colors")
    return len(lines) / seconds


def rows(program):
    for job in JOBS:
        geng = [program, "-q", *job.split()]
        floor, _ = harness.timed(lambda geng=geng: alone(geng))
        seconds, graphs = harness.timed(lambda geng=geng: piped(geng))
        rate, theirs = graphs / seconds, baseline_rate(geng, graphs)
        yield f"`{job}`", f"{graphs:,}", floor, seconds, seconds / floor, rate, theirs, rate / theirs


def main():
    harness.parser(__doc__).parse_args()
    program = shutil.which("nauty-geng") or shutil.which("geng")
    if program is None:
        raise SystemExit("this benchmark needs nauty's geng")
    header = ["geng", "graphs", "geng alone, s", "piped to census, s", "census / geng"]
    header += ["census, graphs/s", "SAT baseline, graphs/s", "census / baseline"]
    harness.print_table("Census", header, rows(program))


if __name__ == "__main__":
    main()
