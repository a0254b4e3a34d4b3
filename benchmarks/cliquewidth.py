"""The clique-width method beside the SAT baseline, how far its width goes, and what the finder reaches."""

import json
import statistics
import tempfile
from pathlib import Path

import networkx as nx

import cliquecolor as cc
from benchmarks import harness
from cliquecolor import families

DENSITIES = (0.3, 0.5)


def side_by_side(name, instance, folder, limit):
    """Whole processes, from reading the files to the answer. A time-out counts as the limit."""
    graph, tree = folder / "graph.gr", folder / "graph.nwk"
    cc.write_graph(instance.graph, graph)
    command = [*harness.CLIQUECOLOR, "solve", graph, "--method", "cliquewidth", "--json"]
    if instance.decomposition:
        cc.write_decomposition(instance.decomposition, tree, instance.graph)
        command += ["--decomposition", tree]
    ours, baseline = harness.run_process(command), harness.run_peer([*harness.BASELINE, graph], limit)
    answer = json.loads(ours.output)["upper"]
    if baseline.code == 0 and int(baseline.output) != answer:
        raise SystemExit(f"{name}: we say {answer}, and the baseline {baseline.output}")
    ended = "" if baseline.code == 0 else "time-out" if baseline.code is None else "failed"
    return (
        name,
        instance.graph.m,
        answer,
        ours.seconds,
        baseline.seconds,
        ended,
        baseline.seconds / ours.seconds,
    )


def against_the_baseline(limit):
    substitution = families.shuffled(families.substitution(nx.mycielski_graph(4), 20), 1)
    instances = {
        "substitution(Groetzsch, 20), no decomposition": substitution._replace(decomposition=None),
        "labeled joins(200, 8, 0.3)": families.labeled_joins(200, 8, 0.3),
        "labeled joins(200, 8, 0.5)": families.labeled_joins(200, 8, 0.5),
        "labeled joins(2000, 5, 0.5)": families.labeled_joins(2000, 5, 0.5),
    }
    with tempfile.TemporaryDirectory() as folder:
        for name, instance in instances.items():
            yield side_by_side(name, instance, Path(folder), limit)


def with_decomposition(n, w, p, seeds, limit):
    """The number solved, the median and the longest time, and the median number of edges."""
    instances = [families.labeled_joins(n, w, p, seed) for seed in range(seeds)]
    results = [cc.solve(g, method="cliquewidth", decomposition=d, timeout=limit) for g, d in instances]
    seconds = [result.seconds for result in results]
    solved = sum(result.status == "optimal" for result in results)
    return solved, statistics.median(seconds), max(seconds), statistics.median(g.m for g, _ in instances)


def targets():
    for p in DENSITIES:
        for n, w in ((200, 8), (200, 5), (2000, 5)):
            solved, median, longest, edges = with_decomposition(n, w, p, 10, 60)
            yield n, w, p, f"{solved} of 10", median, longest, 1e6 * median / (n + edges)


def growing_width(seeds, limit):
    for p in DENSITIES:
        for w in range(12, 65, 4):
            solved, median, longest, _ = with_decomposition(200, w, p, seeds, limit)
            yield w, p, f"{solved} of {seeds}", median, longest
            if 2 * solved < seeds:
                break


def finder(seeds):
    for n, w in ((200, 3), (200, 5), (200, 8), (200, 12), (2000, 5)):
        for p in DENSITIES:
            planted, found, seconds = [], [], []
            for seed in range(seeds):
                graph, tree = families.shuffled(families.labeled_joins(n, w, p, seed), seed)
                time, ours = harness.timed(lambda graph=graph: cc.decompose(graph, kind="branch"))
                planted.append(str(cc.module_width(graph, tree)))
                found.append(str(cc.module_width(graph, ours)))
                seconds.append(time)
            yield n, w, p, " ".join(planted), " ".join(found), statistics.median(seconds)


def main():
    parser = harness.parser(__doc__)
    parser.add_argument("--baseline-limit", type=float, default=30, help="seconds for each baseline run")
    parser.add_argument("--limit", type=float, default=5, help="seconds for each run as the width grows")
    parser.add_argument("--seeds", type=int, default=3, help="as the width grows, and for the finder")
    options = parser.parse_args()
    harness.print_table(
        "Clique-width beside the SAT baseline",
        ["graph", "edges", "colors", "ours, s", "baseline, s", "", "ratio"],
        against_the_baseline(options.baseline_limit),
    )
    harness.print_table(
        "Labeled joins with their decomposition",
        ["n", "labels", "p", "solved", "median, s", "longest, s", "microseconds / (n + m)"],
        targets(),
    )
    harness.print_table(
        f"Labeled joins with n = 200 as the width grows, within {options.limit:g} s each",
        ["labels", "p", "solved", "median, s", "longest, s"],
        growing_width(options.seeds, options.limit),
    )
    harness.print_table(
        "Module-width found on shuffled labeled joins",
        ["n", "labels", "p", "planted", "found", "median, s"],
        finder(options.seeds),
    )


if __name__ == "__main__":
    main()
