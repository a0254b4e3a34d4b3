"""The clique-width tables alone: deciding, refuting and counting, each timed within its process.

With --beside, the Python of another installation of cliquecolor does the same runs.
"""

import json
import sys
import time
from collections import defaultdict
from statistics import geometric_mean

import networkx as nx

import cliquecolor as cc
from benchmarks.harness import parser, print_table, run_process

GRAPHS = {
    "joins": cc.families.labeled_joins,
    "gnp": nx.gnp_random_graph,
    "Kneser": nx.kneser_graph,
    "Hoffman-Singleton": nx.hoffman_singleton_graph,
}
KINDS = {"colorable": "deciding", "not-colorable": "refuting", "optimal": "solving", "unknown": "open"}
RUNS = [
    *(("count", 2, "joins", 60, 7, 0.4, seed) for seed in range(5)),
    *(("count", 3, "joins", 40, 5, 0.4, seed) for seed in range(4)),
    *(("solve", 2, "joins", 200, w, p, seed) for w, p in [(16, 0.3), (28, 0.5)] for seed in range(4)),
    *(("solve", 3, "joins", 200, 16, 0.2, seed) for seed in range(3)),
    *(
        ("solve", 2, "joins", 200, *rest)
        for rest in [(16, 0.1, 0), (12, 0.3, 21), (20, 0.2, 2), (28, 0.15, 0)]
    ),
    *(("solve", 2, "gnp", 50, 0.25, seed) for seed in (0, 4)),
    *(("solve", 3, "gnp", 70, 0.16, seed) for seed in range(3)),
    *(("solve", k, "Hoffman-Singleton") for k in (3, 4)),
    ("solve", None, "Kneser", 8, 3),
    *(("solve", None, "joins", 200, 15, 0.3, seed) for seed in range(10)),
    *(("solve", None, "joins", 200, 20, 0.3, seed) for seed in range(3)),
]


def run(limit, task, k, family, *arguments):
    """The seconds and the answer, with the decomposition given."""
    made = GRAPHS[family](*arguments)
    graph, tree = made if family == "joins" else (made, cc.decompose(made, kind="branch"))
    function = cc.solve if task == "solve" else cc.count_clique_colorings
    function(nx.cycle_graph(5), 3, method="cliquewidth")  # loads the code
    start = time.perf_counter()
    try:
        answer = function(graph, k, method="cliquewidth", decomposition=tree, timeout=limit)
    except cc.LimitError:
        answer = "unknown"
    return time.perf_counter() - start, str(getattr(answer, "status", answer))


def rows(pythons, limit):
    ratios = defaultdict(list)
    for case in RUNS:
        runs = [
            run_process([python, "-m", __spec__.name, "--one", json.dumps([limit, *case])])
            for python in pythons
        ]
        (ours, answer), *others = (json.loads(run.output) for run in runs)
        kind = KINDS.get(answer, "counting")
        for seconds, theirs in others:
            assert theirs == answer or "unknown" in (theirs, answer), case
            ratios[kind] += [seconds / ours] * (seconds > 1)
        yield f"{case[2]}{case[3:] or ''}", case[1] or "", kind, ours, *(seconds for seconds, _ in others)
    for kind, found in ratios.items():
        if found:
            yield f"speedup on the {len(found)} runs over 1 s", "", kind, geometric_mean(found), ""


def main():
    options = parser(__doc__)
    options.add_argument("--beside", nargs=1, default=[], metavar="PYTHON")
    options.add_argument("--limit", type=float, default=20, help="seconds, as which a time-out counts")
    options.add_argument("--one", type=json.loads, metavar="RUN", help="do just this, and print JSON")
    given = options.parse_args()
    if given.one:
        print(json.dumps(run(*given.one)))
    else:
        header = ["graph", "k", "kind", "ours (s)", *["other (s)"] * len(given.beside)]
        print_table("The clique-width tables", header, rows([sys.executable, *given.beside], given.limit))


if __name__ == "__main__":
    main()
