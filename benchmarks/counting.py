"""Counting by tables beside the model counter Ganak, on the same cliques."""

import statistics
import sys
import tempfile
from pathlib import Path

import cliquecolor as cc
from benchmarks import baselines, peers
from benchmarks.harness import parser, print_table, run_process, timed
from cliquecolor import families

WIDEST = {2: 20, 3: 12}


def ganak(path, q):
    """Print the count, and the seconds for counting alone."""
    graph = baselines.read(path)
    seconds, count = timed(peers.counter(len(graph), baselines.numbered_cliques(graph), q).count)
    print(hex(count), seconds)


def instances(corpus, folder, stride):
    for q, widths in {2: (8, 12, 16, 20), 3: (6, 9, 12)}.items():
        for width in widths:
            graph, decomposition = families.band(100, width, 0.5)
            cc.write_graph(graph, folder / "band.gr")
            yield "band", folder / "band.gr", graph, decomposition, q
    trees = sorted([*corpus.glob("pace/*.td.xz"), *corpus.glob("named/*.td")]) if corpus else []
    for tree in trees[::stride]:
        path = tree.with_name(tree.name.replace(".td", ".gr"))
        graph = cc.read_graph(path)
        decomposition = cc.read_decomposition(tree, graph)
        yield from (
            (path.parent.name, path, graph, decomposition, q)
            for q in WIDEST
            if decomposition.width <= WIDEST[q]
        )


def rows(options, folder):
    groups = {}
    for group, path, graph, decomposition, q in instances(options.corpus, folder, options.stride):
        ours, count = timed(
            lambda g=graph, q=q, d=decomposition: cc.count_clique_colorings(g, q, decomposition=d), 2
        )
        run = run_process(
            [sys.executable, "-m", "benchmarks.counting", "--ganak", path, q], options.limit + 0.5
        )
        theirs = options.limit
        if run.code is not None:
            their_count, seconds = run.output.split()[-2:]
            assert int(their_count, 16) == count, path
            theirs = float(seconds)
        groups.setdefault((group, q), []).append((ours, theirs, run.code is None))
    for (group, q), runs in groups.items():
        ratios = [theirs / ours for ours, theirs, _ in runs if theirs > 1]
        mean = statistics.geometric_mean(ratios) if ratios else "-"
        losses = sum(ours > theirs for ours, theirs, _ in runs)
        yield (
            group,
            q,
            len(runs),
            len(ratios),
            sum(out for *_, out in runs),
            mean,
            min(ratios, default="-"),
            losses,
        )


def main():
    options = parser(__doc__)
    options.add_argument(
        "--limit", type=float, default=10, help="seconds for Ganak; a time-out counts as this"
    )
    options.add_argument("--stride", type=int, default=1, help="take every n-th corpus graph")
    options.add_argument("--ganak", nargs=2, metavar=("GRAPH", "Q"), help="run Ganak on one graph")
    options = options.parse_args()
    if options.ganak:
        ganak(options.ganak[0], int(options.ganak[1]))
        return
    header = ["graphs", "q", "runs", "Ganak over 1 s", "timed out", "speedup there", "least", "we lose"]
    with tempfile.TemporaryDirectory() as folder:
        print_table("Counting", header, rows(options, Path(folder)))


if __name__ == "__main__":
    main()
