"""Witnesses and the hereditary number, in one process, beside plain deletion loops on PySAT."""

import random
import subprocess
import tempfile
from functools import partial
from pathlib import Path
from statistics import geometric_mean, median

import networkx as nx

import cliquecolor as cc
from benchmarks import peers
from benchmarks.harness import CLIQUECOLOR, parser, print_table, run_process, timed
from benchmarks.proofs import shuffled
from cliquecolor.census.geng import _find_geng

RANDOM = {
    50: (0.2,),
    80: (0.35,),
    100: (0.3, 0.4),
    150: (0.25, 0.35),
    200: (0.04, 0.2),
    300: (0.03, 0.15),
    500: (0.017, 0.1, 0.2),
}


def planted(n, degree, seed):
    """The Grötzsch graph on vertices that stay 0..10, with an edge from each into a 3-colorable graph."""
    rng, graph = random.Random(seed), nx.mycielski_graph(4)
    graph.add_nodes_from(range(n))
    pairs = (rng.sample(range(11, n), 2) for _ in range(n * degree * 3 // 4))
    graph.add_edges_from((u, v) for u, v in pairs if (u - v) % 3)
    graph.add_edges_from(zip(range(11), rng.sample(range(11, n), 11), strict=True))
    return graph


def planted_rows():
    for degree in (3, 6, 10):
        seconds, found = timed(partial(cc.witness, shuffled(planted(10_000, degree, 0), 0), 3))
        yield degree, len(found.witness), seconds


def random_rows(limit):
    ratios, sizes = [], []
    for n, p in [(order, p) for order, densities in RANDOM.items() for p in densities]:
        graph = nx.gnp_random_graph(n, p, seed=1)
        k = cc.solve(graph, timeout=2).lower - 1
        ours, found = timed(lambda graph=graph, k=k: cc.witness(graph, k, timeout=limit))
        theirs, kept = timed(lambda g=graph, k=k: peers.deletion_loop(*peers.sets_of(g, "maximal"), k, limit))
        ratios.append(theirs / ours)
        sizes += [len(found.witness) / len(kept)] if kept else []
        yield n, p, k, len(found.witness), len(kept) if kept else "none", ours, theirs, ratios[-1]
    yield "", "", "", "median ratio", median(sizes), "", "geometric mean", geometric_mean(ratios)


def hereditary_rows():
    for n in (16, 20, 24):
        graphs = [nx.gnp_random_graph(n, p, seed) for p in (0.2, 0.3, 0.4, 0.5, 0.7) for seed in range(2)]
        times = [
            timed(lambda graph=graph: cc.hereditary_clique_chromatic_number(graph))[0] for graph in graphs
        ]
        yield n, median(times), max(times)


def census_rows(path):
    for order, option in ((9, "--hereditary"), (10, "--critical")):
        with path.open("wb") as file:
            subprocess.run([_find_geng(), "-qc", str(order)], stdout=file, check=True)
        yield order, option, run_process([*CLIQUECOLOR, "census", path, option]).seconds


def main():
    options = parser(__doc__)
    options.add_argument("--limit", type=float, default=60, help="seconds for one witness")
    limit = options.parse_args().limit
    cc.witness(nx.cycle_graph(99))  # the imports are not what is measured
    print_table("The Grötzsch graph among 10,000 vertices", ["degree", "witness", "seconds"], planted_rows())
    header = ["n", "p", "k", "our size", "the loop's", "ours (s)", "the loop (s)", "speedup"]
    print_table("Witnesses of G(n, p)", header, random_rows(limit))
    print_table("The hereditary number of ten graphs", ["n", "median (s)", "longest (s)"], hereditary_rows())
    with tempfile.TemporaryDirectory() as folder:
        print_table(
            "Census of connected graphs", ["order", "option", "seconds"], census_rows(Path(folder, "a.g6"))
        )


if __name__ == "__main__":
    main()
