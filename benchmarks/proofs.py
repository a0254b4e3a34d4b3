"""Certificates: their sizes, and the times to make and to check them, as whole processes.

With --beside, the cliquecolor of another installation makes certificates, and both check those.
"""

import json
import tempfile
from pathlib import Path

import networkx as nx

import cliquecolor as cc
from benchmarks.harness import CLIQUECOLOR, parser, print_table, run_process


def written(folder, graphs):
    for name, graph in graphs.items():
        cc.write_graph(graph, folder / "graph.gr")
        yield name, folder / "graph.gr", folder / "graph.cert"


def proving(command, graph, certificate):
    run = run_process([*command, "solve", graph, "--proof", certificate, "--json"])
    assert run.code == 0, run
    return json.loads(run.output), run


def checking(command, graph, certificate):
    run = run_process([*command, "verify", graph, "--proof", certificate])
    assert run.code == 0, run
    return run


def rows(folder, corpus):
    graphs = {f"odd parity grid {r} x 30": cc.families.parity_grid(r, 30).graph for r in (6, 8)}
    graphs["L(K17)"] = nx.line_graph(nx.complete_graph(17))
    graphs |= {"DSJC125.5": cc.read_graph(corpus / "dimacs/DSJC125.5.col")} if corpus else {}
    for name, graph, certificate in written(folder, graphs):
        result, made = proving(CLIQUECOLOR, graph, certificate)
        checked, size = checking(CLIQUECOLOR, graph, certificate), certificate.stat().st_size / 2**20
        yield (
            name,
            result["lower"],
            result["lower_by"],
            size,
            made.seconds,
            checked.seconds,
            checked.megabytes,
        )


def rows_beside(folder, other):
    """The first graph is so small that its times are those of starting the two programs."""
    graphs = {
        "Petersen": nx.petersen_graph(),
        "Mycielski 6": nx.mycielski_graph(6),
        "G(80, 0.4)": nx.gnp_random_graph(80, 0.4, 0),
        "G(100, 0.4)": nx.gnp_random_graph(100, 0.4, 0),
        **{f"odd parity grid {r} x 20": cc.families.parity_grid(r, 20).graph for r in (5, 6)},
    }
    start = None
    for name, graph, certificate in written(folder, graphs):
        proving(other, graph, certificate)
        ours, theirs = (
            min(checking(command, graph, certificate).seconds for _ in range(2))
            for command in (CLIQUECOLOR, other)
        )
        net = (theirs - start[1]) / (ours - start[0]) if start else ""
        start = start or (ours, theirs)
        yield name, certificate.stat().st_size / 2**20, ours, theirs, theirs / ours, net


def main():
    options = parser(__doc__)
    options.add_argument("--beside", nargs=1, metavar="COMMAND")
    given = options.parse_args()
    with tempfile.TemporaryDirectory() as name:
        if given.beside:
            header = ["graph", "MiB", "ours (s)", "other (s)", "speedup", "less the start"]
            print_table("Checking the other's certificates", header, rows_beside(Path(name), given.beside))
        header = ["graph", "lower", "by", "MiB", "solve --proof (s)", "verify (s)", "its peak (MiB)"]
        print_table("Certificates", header, rows(Path(name), given.corpus))


if __name__ == "__main__":
    main()
