"""`clique_chromatic_number` in a loop over small networkx graphs, beside the networkx and PySAT script."""

import random

import networkx as nx

import cliquecolor as cc
from benchmarks import baselines
from benchmarks.harness import parser, print_table, timed


def rows():
    rng = random.Random(0)
    for low, high, count in [(8, 20, 2000), (21, 40, 500), (41, 64, 100)]:
        graphs = [
            nx.gnp_random_graph(rng.randint(low, high), rng.uniform(0.1, 0.7), seed) for seed in range(count)
        ]
        ours, values = timed(lambda graphs=graphs: list(map(cc.clique_chromatic_number, graphs)), 3)
        script, expected = timed(
            lambda graphs=graphs: list(map(baselines.clique_chromatic_number, graphs)), 3
        )
        assert values == expected
        yield f"{low} to {high}", count, 1e6 * ours / count, 1e6 * script / count, script / ours


if __name__ == "__main__":
    parser(__doc__).parse_args()
    print_table("A loop over G(n, p)", ["vertices", "graphs", "ours (µs)", "script (µs)", "speedup"], rows())
