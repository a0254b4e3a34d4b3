"""What all the races of one run share."""

import contextlib
import math
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

from cliquecolor.bounds import Bounds
from cliquecolor.cliques.family import Family
from cliquecolor.cluster.checkpoint import Checkpoint
from cliquecolor.cluster.job import Workers
from cliquecolor.cluster.threads import Threads
from cliquecolor.core.arrays import digest
from cliquecolor.core.limits import Limits
from cliquecolor.core.problem import MAXIMAL, Problem
from cliquecolor.search.sat.process import Children


class Context(NamedTuple):
    table: Sequence[Any]  # of the rules and engines, each a `runners.Row`
    limits: Limits
    children: Children  # they have half of the memory, and each other engine a quarter
    seed: int
    threads: Threads | None  # None for a race that keeps to the thread that it is on
    cluster: Workers | None = None  # takes the cubes, if there is one
    checkpoint: Checkpoint | None = None
    insisting: bool = False  # on evidence for a refutation that is known, so that no coloring need be sought
    ladder: Bounds | None = None  # its bounds, if the races are those of one without a given k
    is_aside: bool = False  # the race is on some of the sets, and only a refutation is of use

    @property
    def is_hurried(self) -> bool:
        """Whether the timing of a refutation can change no coloring. In a wider gap, it picks the rung."""
        return not self.ladder or (self.ladder.upper or math.inf) <= self.ladder.lower + 2


@contextlib.contextmanager
def open_context(
    problem: Problem, table: Sequence[Any], limits: Limits, method: str, bounds: Bounds | None = None
) -> Iterator[Context]:
    """With the `bounds` of a ladder, if its races are those of one."""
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
        own = limits.share(heading=bounds.__str__ if bounds else None)
        stack.callback(own.stop)
        context = Context(table, own, children, problem.seed, threads, cluster, checkpoint, problem.insisting)
        yield context._replace(ladder=bounds if problem.k is None else None)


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
