"""Certificates: their sizes, and the times to make and to check them, as whole processes.

With --beside, the cliquecolor of another installation proves the parity grids too.
"""

import json
import random
import tempfile
from pathlib import Path

import networkx as nx

import cliquecolor as cc
from benchmarks.harness import CLIQUECOLOR, parser, print_table, run_process


def cone(base, height):
    """Over a graph on 0..n-1. Copy j of v is j * n + v."""
    n, graph = len(base), nx.empty_graph(height * len(base) + 1)
    graph.add_edges_from(base.edges)
    graph.add_edges_from((j * n + u, j * n + n + v) for j in range(height - 1) for u in base for v in base[u])
    graph.add_edges_from(((height - 1) * n + v, height * n) for v in base)
    return graph


def cones(heights):
    graph = nx.path_graph(2)
    for height in heights:
        graph = cone(graph, height)
    return graph


def shuffled(graph, seed):
    number, result = random.Random(seed).sample(range(len(graph)), len(graph)), nx.empty_graph(len(graph))
    result.add_edges_from((number[u], number[v]) for u, v in graph.edges)
    return result


def graphs(corpus):
    for rows, columns in ((7, 24), (8, 30)):
        yield f"odd parity grid {rows} x {columns}", cc.families.parity_grid(rows, columns).graph
    yield "L(K17)", nx.line_graph(nx.complete_graph(17))
    named = {f"Mycielski {p}": [2] * (p - 2) for p in (7, 8, 9, 11)}
    named |= {
        "1-Insertions_5": [3] * 4,
        "2-Insertions_4": [4] * 3,
        "cones of 1,444 vertices": [6, 4, 3, 3, 3],
    }
    for name, heights in named.items():
        yield f"{name}, shuffled", shuffled(cones(heights), 0)
    for seed, n in enumerate(range(104, 121, 8), start=1):
        yield f"G({n}, 0.5)", nx.gnp_random_graph(n, 0.5, 2 * seed - 1)
    if corpus:
        yield "DSJC125.5", cc.read_graph(corpus / "dimacs/DSJC125.5.col")


def rows(folder, corpus, other):
    path, certificate = folder / "graph.gr", folder / "graph.cert"
    for name, graph in graphs(corpus):
        cc.write_graph(graph, path)
        plain = run_process([*CLIQUECOLOR, "solve", path])
        made = run_process([*CLIQUECOLOR, "solve", path, "--proof", certificate, "--json"])
        checked = run_process([*CLIQUECOLOR, "verify", path, "--proof", certificate])
        assert plain.code == made.code == checked.code == 0, (made, checked)
        result, size = json.loads(made.output), certificate.stat().st_size / 2**20
        row = [name, result["lower"], result["lower_by"], size, plain.seconds, made.seconds, checked.seconds]
        if other:
            theirs = "parity" in name and run_process([*other, "solve", path, "--proof", certificate])
            row.append(theirs.seconds if theirs else "")
        yield row


def main():
    options = parser(__doc__)
    options.add_argument("--beside", nargs=1, metavar="COMMAND")
    given = options.parse_args()
    header = ["graph", "lower", "by", "MiB", "solve (s)", "with --proof (s)", "verify (s)"]
    with tempfile.TemporaryDirectory() as name:
        print_table(
            "Certificates",
            header + ["the other (s)"] * bool(given.beside),
            rows(Path(name), given.corpus, given.beside),
        )


if __name__ == "__main__":
    main()
