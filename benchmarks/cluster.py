"""Many workers, simulated from the measured tasks of a refutation of two colors; and the estimate."""

import heapq
import pickle
import time
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from pathlib import Path

import networkx as nx

import cliquecolor as cc
from benchmarks.harness import parser, print_table, timed
from cliquecolor.cliques.family import family_of
from cliquecolor.core import costs, tuning
from cliquecolor.core.domains import Domains
from cliquecolor.core.graph import as_graph
from cliquecolor.core.limits import Limits
from cliquecolor.portfolio import table
from cliquecolor.portfolio.runners import Cubes, Rule
from cliquecolor.search import branching
from cliquecolor.search.constraints import Constraints
from cliquecolor.search.cubes.frontier import Frontier
from cliquecolor.search.cubes.tasks import WHOLE

WORKERS = (64, 1024)
# Seconds for a bundle to reach a worker and come back; and for the scheduler, which sends one at a time.
NETWORKS = ((0.002, 0), (0.01, 0), DASK := (0.01, costs.SENDING))


def measure(graph, threads):
    """The first task; the processor's seconds and the outcome of each; and the seconds to set a worker up."""
    limits = Limits()
    cliques = family_of(graph).finder(limits).find()[0]
    job, measured = branching.conquest(Constraints(Domains.of(graph.n, 2), cliques), limits, 0), {}
    sent, start = pickle.dumps(job), time.thread_time()
    job = pickle.loads(sent)  # as a worker gets it
    job.solver(job, limits).close()
    setup = time.thread_time() - start

    def run(task):
        start, outcome = time.thread_time(), job.run(task, limits)
        measured[task.fingerprint()] = time.thread_time() - start, outcome
        if outcome.colors:
            raise SystemExit("two colors suffice")
        return outcome.tasks

    tasks = [root := job.task([WHOLE], True)]
    with ThreadPoolExecutor(threads) as pool:
        while tasks:
            tasks = [task for left in pool.map(run, tasks) for task in left]
    return root, measured, setup


def simulate(root, measured, setup, workers, latency, sending):
    """The seconds in all. A bundle goes to the first free worker, which sets up before its first."""
    frontier, free, flying, now = Frontier(root), [(0.0, setup)] * workers, [], 0.0
    while frontier.unstarted or flying:
        if flying and (
            flying[0][0] <= now or not frontier.unstarted or len(flying) >= tuning.BACKLOG * workers
        ):
            back, nodes = heapq.heappop(flying)
            now = max(now, back)
            for node in nodes:
                frontier.end(node, measured[node.task.fingerprint()][1])
        else:
            nodes, now = frontier.bundle(workers, sending), now + sending
            idle, due = heapq.heappop(free)
            end = max(idle, now + latency / 2) + due
            end += sum(measured[node.task.fingerprint()][0] for node in nodes)
            heapq.heappush(free, (end, 0))
            heapq.heappush(flying, (end + latency / 2, nodes))
    return now


def estimates(root, measured):
    """The least and the greatest estimate over the truth, from a twentieth of the run to nine tenths."""
    frontier, total = Frontier(root), sum(outcome.work for _, outcome in measured.values())
    ratios = []
    while frontier.unstarted:
        node = frontier.start()
        frontier.end(node, measured[node.task.fingerprint()][1])
        ratios += [
            frontier.work_left / (total - frontier.work)
            for _ in frontier.take()
            if 0.05 <= frontier.work / total <= 0.9
        ]
    return ratios[0], min(ratios), max(ratios)


def real_rows(graph, run):
    """Only the cubes run."""
    from distributed import Client, LocalCluster

    table.AUTO = [row for row in table.AUTO if row.runner in (Rule, Cubes)]
    for workers in (1, 2):
        with (
            LocalCluster(n_workers=workers, threads_per_worker=1, dashboard_address=None) as cluster,
            Client(cluster) as client,
        ):
            latency = sorted(timed(lambda: client.submit(int, pure=False).result())[0] for _ in range(21))[10]
            seconds = timed(partial(cc.solve, graph, 2, scheduler=client))[0]
        yield workers, 1000 * latency, simulate(*run, workers, *DASK), seconds


def main():
    options = parser(__doc__)
    options.add_argument("--graph", type=Path, help="in place of DSJC125.5")
    options.add_argument("--threads", type=int, default=1, help="more end sooner, but slow each other down")
    given = options.parse_args()
    path = given.graph or (given.corpus and given.corpus / "dimacs/DSJC125.5.col")
    graph = cc.read_graph(path) if path else as_graph(nx.gnp_random_graph(116, 0.5, 4))
    root, measured, _ = run = measure(graph, given.threads)
    total = sum(seconds for seconds, _ in measured.values())
    print_table(
        f"Speedup in simulation: {len(measured)} tasks of {total:.1f} s in all",
        ["latency (ms)", "sending (ms)", *(f"{workers} workers" for workers in WORKERS)],
        (
            [*(1000 * cost for cost in network), *(total / simulate(*run, n, *network) for n in WORKERS)]
            for network in NETWORKS
        ),
    )
    print_table(
        "The estimate over the time left",
        ["after a twentieth", "least", "greatest"],
        [estimates(root, measured)],
    )
    if not given.graph:
        header = ["workers", "latency (ms)", "simulated (s)", "real (s)"]
        print_table("A LocalCluster", header, real_rows(graph, run))


if __name__ == "__main__":
    main()
