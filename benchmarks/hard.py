"""Hard graphs: one thread beside two, and symmetry.

With --beside, another installation of cliquecolor runs on the same files.
"""

import json
import random
import tempfile
from pathlib import Path
from statistics import geometric_mean

import networkx as nx

import cliquecolor as cc
from benchmarks.harness import BASELINE, CLIQUECOLOR, parser, print_table, run_peer, run_process


def solved(command, path, *options, limit=600):
    """The seconds and the value, which is None at the limit."""
    run = run_process([*command, "solve", path, "--json", *options], limit)
    return run.seconds, json.loads(run.output)["upper"] if run.code == 0 else None


def thread_rows(paths, beside):
    rows = []
    for path in paths:
        two, value = solved(CLIQUECOLOR, path, "--threads", 2)
        if value == 3:
            one = solved(CLIQUECOLOR, path, "--threads", 1)[0]
            other = [solved(beside, path)[0]] if beside else []
            rows.append((one, two, one / two, *other, *(seconds / two for seconds in other)))
            yield path.stem, *rows[-1]
    yield "geometric mean", *map(geometric_mean, zip(*rows, strict=True))


def symmetry_rows(folder):
    edges = list(nx.convert_node_labels_to_integers(nx.line_graph(nx.complete_graph(17))).edges)
    for seed in range(3):
        graph, number = nx.empty_graph(136), random.Random(seed).sample(range(136), 136)
        graph.add_edges_from((number[u], number[v]) for u, v in edges)
        cc.write_graph(graph, path := folder / "line.gr")
        yield (
            f"L(K17), shuffle {seed}",
            *solved(CLIQUECOLOR, path),
            run_peer([*BASELINE, path], 20).seconds,
        )


def main():
    options = parser(__doc__)
    options.add_argument(
        "--beside", nargs=1, metavar="COMMAND", help="the cliquecolor of another installation"
    )
    given = options.parse_args()
    with tempfile.TemporaryDirectory() as name:
        header = ["graph", "ours (s)", "χc", "CaDiCaL script (s), up to 20"]
        print_table("Symmetry", header, symmetry_rows(Path(name)))
        paths = []
        for seed, n in enumerate(range(104, 121, 4), start=1):
            paths.append(Path(name, f"G({n}, 0.5).gr"))
            cc.write_graph(nx.gnp_random_graph(n, 0.5, seed), paths[-1])
        paths += [given.corpus / "dimacs/DSJC125.5.col"] if given.corpus else []
        header = [
            "graph",
            "one (s)",
            "two (s)",
            "one / two",
            *["other (s)", "other / two"] * bool(given.beside),
        ]
        print_table("Threads, where three colors are needed", header, thread_rows(paths, given.beside))


if __name__ == "__main__":
    main()
