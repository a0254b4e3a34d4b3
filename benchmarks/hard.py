"""Hard graphs: one thread beside two, many workers in simulation, and symmetry.

With --beside, another installation of cliquecolor runs on the same files.
"""

import heapq
import json
import random
import tempfile
from pathlib import Path
from statistics import geometric_mean

import networkx as nx

import cliquecolor as cc
from benchmarks.harness import BASELINE, CLIQUECOLOR, parser, print_table, run_process, timed
from cliquecolor.cliques.listing import CliqueFinder
from cliquecolor.core.domains import Domains
from cliquecolor.core.limits import Limits
from cliquecolor.search import branching
from cliquecolor.search.constraints import Constraints
from cliquecolor.search.cubes.frontier import Frontier

WORKERS = (64, 1024)


def solved(command, path, *options, limit=600):
    """The seconds and the value, which is None at the limit."""
    run = run_process([*command, "solve", path, "--json", *options], limit)
    return run.seconds, json.loads(run.output)["upper"] if run.code == 0 else None


def task_times(path):
    """Each task of the refutation of two colors: its seconds, and how many outcomes it had to wait for."""
    graph, limits = cc.read_graph(path), Limits()
    job = branching.conquest(
        Constraints(Domains.of(graph.n, 2), CliqueFinder(graph, limits).find()[0]), limits, 0
    )
    frontier, seconds, needs = Frontier(job.least_budget), [], [0]
    while frontier.ready:
        spent, outcome = timed(lambda: job.run(frontier.ready[0], limits))
        seconds.append(spent)
        frontier.take(outcome)
        needs += [frontier.done] * (frontier.done + len(frontier.ready) - len(needs))
    return seconds, needs


def simulated_speedup(seconds, needs, workers):
    """Tasks start in order on the first free worker, and the network costs nothing."""
    free, taken = [0.0] * workers, [0.0]
    for spent, need in zip(seconds, needs, strict=True):
        end = max(heapq.heappop(free), taken[need]) + spent
        heapq.heappush(free, end)
        taken.append(max(taken[-1], end))
    return sum(seconds) / taken[-1]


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


def simulation_rows(paths):
    for path in paths:
        seconds, needs = task_times(path)
        yield path.stem, len(seconds), sum(seconds), *(simulated_speedup(seconds, needs, n) for n in WORKERS)


def symmetry_rows(folder):
    edges = list(nx.convert_node_labels_to_integers(nx.line_graph(nx.complete_graph(17))).edges)
    for seed in range(3):
        graph, number = nx.empty_graph(136), random.Random(seed).sample(range(136), 136)
        graph.add_edges_from((number[u], number[v]) for u, v in edges)
        cc.write_graph(graph, path := folder / "line.gr")
        yield (
            f"L(K17), shuffle {seed}",
            *solved(CLIQUECOLOR, path),
            run_process([*BASELINE, path], 20).seconds,
        )


def main():
    options = parser(__doc__)
    options.add_argument(
        "--beside", nargs=1, metavar="COMMAND", help="the cliquecolor of another installation"
    )
    options.add_argument(
        "--simulate", nargs="+", type=Path, metavar="GRAPH", help="only this, on these graphs"
    )
    given = options.parse_args()
    with tempfile.TemporaryDirectory() as name:
        paths = given.simulate
        if not paths:
            header = ["graph", "ours (s)", "χc", "CaDiCaL script (s), up to 20"]
            print_table("Symmetry", header, symmetry_rows(Path(name)))
            paths = [Path(name, f"G({n}, 0.5).gr") for n in range(100, 121, 4)]
            for seed, path in enumerate(paths):
                cc.write_graph(nx.gnp_random_graph(100 + 4 * seed, 0.5, seed), path)
            paths += [given.corpus / "dimacs/DSJC125.5.col"] if given.corpus else []
            header = [
                "graph",
                "one (s)",
                "two (s)",
                "one / two",
                *["other (s)", "other / two"] * bool(given.beside),
            ]
            print_table("Threads, where three colors are needed", header, thread_rows(paths, given.beside))
            paths = paths[-1:]
        header = ["graph", "tasks", "seconds", *(f"speedup on {n}" for n in WORKERS)]
        print_table("Workers, in simulation", header, simulation_rows(paths))


if __name__ == "__main__":
    main()
