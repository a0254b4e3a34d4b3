"""Large random graphs: both bounds after 10 s, beside min-conflicts on listed cliques; and memory.

With --plot, only the picture of both bounds against p for the results page.
"""

import json
import random
import tempfile
import time
from functools import partial
from pathlib import Path
from unittest import mock

import numpy as np

import cliquecolor as cc
from benchmarks.harness import CLIQUECOLOR, parser, print_table, run_process, timed
from cliquecolor.cliques.family import family_of
from cliquecolor.core.limits import Limits
from cliquecolor.portfolio import table

SECONDS = 10
GRAPHS = {
    500: (0.01, 0.1, 0.5),
    1000: (0.3,),
    2000: (0.02, 0.05, 0.1, 0.2, 0.5),
    5000: (0.01, 0.05, 0.2),
    10_000: (0.01, 0.05, 0.1, 0.5),
}
CURVE = [p / 1000 for p in (2, 4, 7, 10, 15, 20, 30, 40, 50, 70, 100, 140, 200, 300, 400, 500, 700, 900)]
MOST_LISTED = 4_000_000
NOISE = 0.02


def min_conflicts(graph):
    """The fewest colors within the time, for which listing is free. None if there is no list, or no coloring.

    A vertex of a random violated clique takes its cheapest color. After each coloring, the last color goes.
    """
    cliques, finished = family_of(graph).finder(Limits()).find(cap=MOST_LISTED, steps=2 * 10**9)
    if not finished:
        return None
    starts, members, first, through = cliques.incidence(graph.n)
    rng, end, best = random.Random(0), time.perf_counter() + SECONDS, None
    k, colors, violated = 24, np.full(graph.n, -1), set()
    lacking = np.repeat(cliques.sizes.astype(np.int8)[:, None], k, axis=1)  # by clique and color

    def recolor(v, greedily=False):
        own = through[first[v] : first[v + 1]]
        if colors[v] >= 0:
            violated.difference_update(own[lacking[own, colors[v]] == 0].tolist())
            lacking[own, colors[v]] += 1
        costs = np.count_nonzero(lacking[own, :k] == 1, axis=0)
        cheapest = np.flatnonzero(costs == costs.min())
        colors[v] = cheapest[0] if greedily else rng.choice(range(k) if rng.random() < NOISE else cheapest)
        lacking[own, colors[v]] -= 1
        violated.update(own[lacking[own, colors[v]] == 0].tolist())

    for v in range(graph.n):
        recolor(v, greedily=True)
    while time.perf_counter() < end and k > 1:
        if violated:
            clique = rng.choice(tuple(violated))
            recolor(rng.choice(members[starts[clique] : starts[clique + 1]]))
        else:
            best, k = int(colors.max()) + 1, int(colors.max())
            for v in np.flatnonzero(colors == k):
                recolor(v)
    return best


def bounds_rows():
    for n, densities in GRAPHS.items():
        for p in densities:
            graph = cc.families.gnp(n, p).graph
            early, late = (cc.solve(graph, timeout=seconds) for seconds in (SECONDS / 5, SECONDS))
            yield n, p, *(f"{r.lower} to {r.upper}" for r in (early, late)), min_conflicts(graph) or "none"


def descend(graph, k, threads):
    """The coloring that the local search alone finds."""
    with mock.patch.object(table, "AUTO", [row for row in table.AUTO if row.name == "sweeps"]):
        return cc.solve(graph, k, threads=threads, timeout=120).coloring


def thread_rows():
    for n, p, k in ((2000, 0.2, 7), (5000, 0.05, 10), (5000, 0.2, 9), (10_000, 0.1, 15)):
        graph = cc.families.gnp(n, p).graph
        (one, first), (two, second) = (timed(partial(descend, graph, k, threads)) for threads in (1, 2))
        yield n, p, k, one, two, one / two, first == second


def memory_rows(path):
    cc.write_graph(
        cc.Graph.from_edges(10**6, np.random.default_rng(0).integers(10**6, size=(4 * 10**6, 2))), path
    )
    yield "info", "", run_process([*CLIQUECOLOR, "info", path]).megabytes
    for memory in ("100M", "300M", "1G", "4G"):
        run = run_process([*CLIQUECOLOR, "solve", path, "--json", "--timeout", 20, "--memory", memory])
        yield f"solve --memory {memory}", "{lower} to {upper}".format(**json.loads(run.output)), run.megabytes


def plot(path):
    from matplotlib.figure import Figure

    results = [cc.solve(cc.families.gnp(2000, p).graph, timeout=SECONDS) for p in CURVE]
    lower, upper = [r.lower for r in results], [r.upper for r in results]
    figure = Figure(figsize=(6.4, 3.6), layout="constrained")
    ax = figure.subplots()
    ax.fill_between(CURVE, lower, upper, color="0.92")
    ax.plot(CURVE, upper, "o-", color="#0072b2", label="upper bound: a checked coloring")
    ax.plot(CURVE, lower, "s-", color="#d55e00", label="lower bound")
    ax.set(xlabel="p", ylabel="colors for G(2000, p)", xscale="log", yticks=range(2, max(upper) + 1))
    ax.set_xticks(ticks := [0.002, 0.005, 0.01, 0.02, 0.05, 0.1, 0.2, 0.5, 1], map(str, ticks))
    ax.spines[["top", "right"]].set_visible(False)
    figure.legend(loc="outside upper center", ncols=2, frameon=False)
    figure.savefig(path, dpi=150)
    print_table("G(2000, p)", ["p", "lower", "upper"], zip(CURVE, lower, upper, strict=True))


def main():
    options = parser(__doc__)
    options.add_argument("--plot", type=Path, metavar="FILE")
    if path := options.parse_args().plot:
        plot(path)
        return
    print_table("G(n, p)", ["n", "p", "after 2 s", "after 10 s", "min-conflicts"], bounds_rows())
    header = ["n", "p", "k", "one (s)", "two (s)", "one / two", "same coloring"]
    print_table("The local search alone, on threads", header, thread_rows())
    with tempfile.TemporaryDirectory() as folder:
        rows = memory_rows(Path(folder, "million.gr"))
        print_table("A million vertices, for 20 s", ["command", "bounds", "peak MiB"], rows)


if __name__ == "__main__":
    main()
