"""Count, list and sample the clique colorings with colors 1..k."""

from collections.abc import Iterator
from itertools import repeat

import numpy as np

from cliquecolor.api.inputs import (
    MAX_COLOR,
    Coloring,
    NamedLists,
    choice,
    isolated_vertex,
    make_problem,
    whole_number,
)
from cliquecolor.api.solving import require_method
from cliquecolor.core.arrays import Int32s
from cliquecolor.core.errors import InputError
from cliquecolor.core.graph import Graph, GraphLike, as_graph
from cliquecolor.core.limits import Limits
from cliquecolor.core.problem import Problem
from cliquecolor.portfolio.counting import COUNTERS
from cliquecolor.search.subsets import counting as subsets_count
from cliquecolor.treewidth import counting as tables

_NO_COLORS = np.zeros((1, 0), np.int32)  # the one coloring of the graph without vertices


def count_clique_colorings(
    graph: GraphLike,
    k: int,
    *,
    method: str = "auto",
    decomposition: object = None,
    lists: NamedLists | None = None,
    singletons: bool = False,
    timeout: float | None = None,
    memory: int | str | None = None,
    threads: int | None = None,
) -> int:
    """The exact number of clique colorings with colors 1..k, which need not all be used.

    >>> import networkx as nx
    >>> count_clique_colorings(nx.petersen_graph(), 3)
    120
    """
    limits = Limits(timeout, memory, threads)
    return count_problem(make_problem(as_graph(graph), k, lists, decomposition), method, limits, singletons)


def clique_coloring_polynomial(
    graph: GraphLike,
    *,
    timeout: float | None = None,
    memory: int | str | None = None,
    threads: int | None = None,
) -> list[int]:
    """The number of clique colorings of a small graph as a polynomial in k, constant coefficient first.

    >>> import networkx as nx
    >>> clique_coloring_polynomial(nx.complete_graph(3))  # k^3 - k
    [0, -1, 0, 1]
    """
    limits, numbered = Limits(timeout, memory, threads), as_graph(graph)
    return limits.run(lambda: subsets_count.polynomial(numbered, limits))


def enumerate_clique_colorings(
    graph: GraphLike,
    k: int,
    *,
    up_to_renaming: bool = False,
    decomposition: object = None,
    lists: NamedLists | None = None,
    singletons: bool = False,
    timeout: float | None = None,
    memory: int | str | None = None,
    threads: int | None = None,
) -> Iterator[Coloring]:
    """Yield every clique coloring once, or one for each partition into color classes.

    >>> import networkx as nx
    >>> len(list(enumerate_clique_colorings(nx.petersen_graph(), 3, up_to_renaming=True)))
    20
    """
    limits = Limits(timeout, memory, threads)
    problem = make_problem(as_graph(graph), k, lists, decomposition)
    return _named(problem.graph, enumerate_problem(problem, limits, singletons, up_to_renaming), limits)


def sample_clique_colorings(
    graph: GraphLike,
    k: int,
    n: int = 1,
    *,
    seed: int = 0,
    decomposition: object = None,
    lists: NamedLists | None = None,
    singletons: bool = False,
    timeout: float | None = None,
    memory: int | str | None = None,
    threads: int | None = None,
) -> list[Coloring]:
    """n independent, exactly uniform clique colorings; none if the graph has none.

    >>> import networkx as nx
    >>> sample_clique_colorings(nx.path_graph("ab"), 2, lists={"a": [2]})
    [{'a': 2, 'b': 1}]
    """
    limits = Limits(timeout, memory, threads)
    problem = make_problem(as_graph(graph), k, lists, decomposition, seed)
    return list(_named(problem.graph, sample_problem(problem, n, limits, singletons), limits))


def count_problem(problem: Problem, method: str, limits: Limits, singletons: bool) -> int:
    require_method(choice(method, COUNTERS, "counting method"), bool(problem.lists))
    if _has_none(problem, singletons):
        return 0
    return limits.run(lambda: COUNTERS[method](problem, limits)) if problem.graph.n else 1


def enumerate_problem(
    problem: Problem, limits: Limits, singletons: bool, up_to_renaming: bool
) -> Iterator[Int32s]:
    """The colorings, as the rows of batches."""
    if up_to_renaming and problem.lists:
        raise InputError(
            "lists tell the colors apart, so colorings from lists cannot be listed up to renaming"
        )
    if _has_none(problem, singletons):
        return iter(())
    if not problem.graph.n:
        return iter([_NO_COLORS])
    return _within(tables.colorings(problem, limits, up_to_renaming), limits)


def sample_problem(problem: Problem, n: int, limits: Limits, singletons: bool) -> Iterator[Int32s]:
    """The samples, as the rows of batches."""
    n = whole_number(n, "the number of samples", 0)
    if _has_none(problem, singletons):
        return iter(())
    if not problem.graph.n:
        return repeat(_NO_COLORS, n)
    return _within(tables.samples(problem, limits, n), limits)


def _has_none(problem: Problem, singletons: bool) -> bool:
    """Whether the definition alone rules out every coloring."""
    if problem.k is None or problem.k > MAX_COLOR:
        raise InputError(f"k must be a whole number from 0 to {MAX_COLOR:,}, not {problem.k}")
    graph = problem.graph
    return problem.k < (2 if graph.m else min(graph.n, 1)) or (
        singletons and isolated_vertex(graph) is not None
    )


def _within(batches: Iterator[Int32s], limits: Limits) -> Iterator[Int32s]:
    while (batch := limits.run(lambda: next(batches, None))) is not None:
        yield batch


def _named(graph: Graph, batches: Iterator[Int32s], limits: Limits) -> Iterator[Coloring]:
    for batch in batches:
        for colors in batch:
            limits.check()
            yield dict(zip(graph.names, colors.tolist(), strict=True))
