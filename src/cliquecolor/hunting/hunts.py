"""A hunt from Python: the arguments, the closest graph of all the runs, and the checks of what is found."""

import contextlib
import itertools
import math
import os
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Any, cast

import numpy as np

from cliquecolor.api.files import read_graph
from cliquecolor.api.inputs import make_problem
from cliquecolor.api.solving import solve_problem
from cliquecolor.cluster.running import in_order
from cliquecolor.core.arguments import require_type, whole
from cliquecolor.core.errors import InputError, InternalError, LimitError
from cliquecolor.core.graph import Graph, GraphLike, as_plain_graph
from cliquecolor.core.limits import Limits
from cliquecolor.core.problem import Problem
from cliquecolor.hunting.annealing import MOST_COUNTED
from cliquecolor.hunting.quest import Quest

MOST_VERTICES = 64
_COUNTING_SECONDS = 1  # after a limit


@dataclass(frozen=True)
class Hunt:
    """What `hunt` found. The fields are those of the JSON."""

    status: str  # "found" or "unknown"
    graph: Graph | None  # the one found, or else the closest; None if it met none of the class
    partitions: int | None  # how many into too few classes are its colorings; None if they are uncounted
    seconds: float
    reason: str | None  # why it is unknown


def hunt(
    n: int,
    at_least: int,
    *,
    cliques: str | int = "maximal",
    max_clique: int | None = None,
    without: Iterable[GraphLike] | GraphLike = (),
    where: Callable[[Any], object] | None = None,
    start: GraphLike | None = None,
    timeout: float | None = None,
    memory: int | str | None = None,
    threads: int | None = None,
    seed: int | None = 0,
    scheduler: object = None,
    progress: bool = False,
) -> Hunt:
    """Look for a graph on n vertices that needs `at_least` colors, until one is found or a limit comes.

    It has no clique of more than `max_clique` vertices, none of the graphs `without` as an induced subgraph,
    and passes the test `where`, which gets a networkx graph. Those graphs and `start` may be files or graph6.
    After Ctrl-C, the closest graph is in the `result` of the `KeyboardInterrupt`.

    >>> result = hunt(11, at_least=4, max_clique=2)
    >>> result.status, result.graph
    ('found', <Graph with 11 vertices and 20 edges>)
    """
    limits = Limits(timeout, memory, threads, progress)
    n = whole(n, "the number of vertices", 1, MOST_VERTICES)
    k = min(whole(at_least, "the number of colors", 1) - 1, n)
    cap = MOST_VERTICES if max_clique is None else min(whole(max_clique, "the largest clique", 2), n + 1)
    require_type(where, Callable | None, "a function as `where`")
    is_one = isinstance(without, str) or hasattr(without, "edges") or not isinstance(without, Iterable)
    forbidden = [graph for graph in map(_graph, [without] if is_one else without) if graph.n <= n]
    whole(min((graph.n for graph in forbidden), default=2), "the order of a forbidden graph", 2)
    first = Graph.from_edges(n, []) if start is None else _graph(start)
    problem = make_problem(first, k, seed=seed, cliques=cliques)
    quest = Quest(problem, cap, forbidden, where)
    closest: tuple[float, Graph | None] = math.inf, None

    def fault(graph: Graph) -> str | None:
        """Why it is not in the class, by other code than the walk's."""
        if graph.n != n:
            return f"has {graph.n} vertices, not {n}"
        if not solve_problem(Problem(graph, 1, cliques=cap + 1), "auto", limits).result:
            return f"has a clique of more than {cap} vertices"
        for other in forbidden:
            from networkx.algorithms.isomorphism import GraphMatcher

            if GraphMatcher(graph.to_networkx(), other.to_networkx()).subgraph_is_isomorphic():
                return f"has {other.source or 'a forbidden graph'} as an induced subgraph"
        return "fails the test" if where and not where(graph.renamed(range(n)).to_networkx()) else None

    def search() -> None:
        nonlocal closest
        if start is not None:
            if cause := fault(first):
                raise InputError(f"the graph to start from {cause}", first.source)
            closest = math.inf, first.renamed(range(n))
        with contextlib.closing(in_order(itertools.count(), quest, limits, scheduler)) as runs:
            while closest[0]:
                energy, graph = next(runs)
                least, _ = closest = (energy, graph) if energy < closest[0] else closest
                shown = f"about {least / MOST_COUNTED:.1e}" if least > MOST_COUNTED else f"{least:,.0f}"
                limits.report(f"fewest colorings so far: {shown}")
        if (cause := fault(graph)) or solve_problem(problem._replace(graph=graph), "auto", limits).result:
            raise InternalError(f"the graph that a hunt found {cause or 'needs too few colors'}")

    def result(reason: str | None) -> Hunt:
        energy, graph = closest
        count = int(energy) if energy <= MOST_COUNTED and (energy or not reason) else None
        if graph and energy > MOST_COUNTED:
            count = _partitions(problem._replace(graph=graph), Limits(_COUNTING_SECONDS, memory, threads))
        return Hunt("unknown" if reason else "found", graph, count, round(limits.elapsed, 4), reason)

    try:
        limits.run(search)
    except InputError:  # a worker with other code is a limit too
        raise
    except LimitError as error:
        return result(str(error))
    except KeyboardInterrupt as interrupt:
        vars(interrupt).update(result=result("interrupted"))
        raise
    return result(None)


def _graph(given: GraphLike) -> Graph:
    if isinstance(given, str | os.PathLike):
        given = read_graph(given, None if given == "-" or os.path.lexists(given) else "graph6")
    return as_plain_graph(given)


def _partitions(problem: Problem, limits: Limits) -> int | None:
    """The j-th difference of the numbers of colorings counts those that use just j colors."""
    from cliquecolor.api.counting import count_problem

    with contextlib.suppress(LimitError):
        ks = range(cast(int, problem.k) + 1)
        counts = np.array([count_problem(problem._replace(k=k), "auto", limits) for k in ks], object)
        return sum(int(np.diff(counts, j)[0]) // math.factorial(j) for j in ks)
    return None
