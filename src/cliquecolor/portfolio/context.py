"""What all the searches of one run share."""

import contextlib
from collections.abc import Iterator
from typing import NamedTuple

from cliquecolor.bounds import Bounds
from cliquecolor.cliques.family import Family
from cliquecolor.cluster.checkpoint import Checkpoint
from cliquecolor.cluster.job import Workers
from cliquecolor.cluster.threads import Threads
from cliquecolor.core.arrays import Int32s, digest
from cliquecolor.core.limits import Limits
from cliquecolor.core.problem import MAXIMAL, Problem
from cliquecolor.search.constraints import Constraints
from cliquecolor.search.sat.process import Children


class Context(NamedTuple):
    limits: Limits
    children: Children  # they have half of the memory, local search a quarter, tables or cubes a quarter
    seed: int
    threads: Threads
    cluster: Workers | None = None  # takes the cubes, if there is one
    checkpoint: Checkpoint | None = None
    insisting: bool = False  # on evidence for every refutation


class Part(NamedTuple):
    """What the engines of one race work on."""

    constraints: Constraints
    context: Context
    hint: Int32s | None = None  # colors for local search to start from
    first_round: int = 0


@contextlib.contextmanager
def open_context(problem: Problem, bounds: Bounds, limits: Limits, method: str) -> Iterator[Context]:
    with contextlib.ExitStack() as stack:
        cluster, checkpoint = None, None
        if problem.checkpoint is not None:
            file = stack.enter_context(open(problem.checkpoint, "a+b"))
            checkpoint = Checkpoint(file, "solve", _describe(problem, method))
        if problem.scheduler is not None:
            from cliquecolor.cluster import dask

            cluster = stack.enter_context(dask.connect(problem.scheduler))
        children = stack.enter_context(contextlib.closing(Children(limits.memory // 2)))
        threads = stack.enter_context(contextlib.closing(Threads(limits.threads)))
        own = limits.share(heading=bounds.__str__)
        stack.callback(own.stop)
        yield Context(own, children, problem.seed, threads, cluster, checkpoint, problem.insisting)


def _describe(problem: Problem, method: str) -> dict[str, object]:
    graph, sets, lists = problem.graph, Family.of(problem).given, sorted((problem.lists or {}).items())
    rows = (graph.indptr, graph.indices) if sets is None else (graph.n, sets.starts, sets.members)
    return {
        "graph": digest(*rows, lists),
        **({} if problem.kind == MAXIMAL else {"cliques": problem.kind}),
        "k": problem.k,
        "method": method,
        "seed": problem.seed,
        "cubes": 1,  # stored headers have it
    }
