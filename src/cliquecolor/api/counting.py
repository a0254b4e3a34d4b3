"""Count, list and sample the clique colorings with colors 1..k."""

import math
import os
from collections.abc import Iterator
from itertools import pairwise, repeat

import numpy as np

from cliquecolor.api.inputs import MAX_COLOR, Coloring, NamedLists, make_problem
from cliquecolor.cliques.family import Family
from cliquecolor.core.arguments import flag, whole
from cliquecolor.core.arrays import Int32s
from cliquecolor.core.errors import InputError
from cliquecolor.core.graph import Graph, GraphLike
from cliquecolor.core.limits import Limits
from cliquecolor.core.problem import Problem
from cliquecolor.formats.text.output import file_name, try_output
from cliquecolor.portfolio.counting import Counting
from cliquecolor.portfolio.methods import COUNTERS, require_method

_NO_COLORS = np.zeros((1, 0), np.int32)  # the one coloring of the graph without vertices


def count_clique_colorings(
    graph: GraphLike,
    k: int,
    *,
    cliques: str | int = "maximal",
    method: str = "auto",
    decomposition: object = None,
    lists: NamedLists | None = None,
    singletons: bool = False,
    timeout: float | None = None,
    memory: int | str | None = None,
    threads: int | None = None,
    progress: bool = False,
    scheduler: object = None,
    checkpoint: str | os.PathLike[str] | None = None,
) -> int:
    """The exact number of clique colorings with colors 1..k, which need not all be used.

    With a `scheduler` or a `checkpoint`, which are as for `solve`, the method is "branching".

    >>> import networkx as nx
    >>> count_clique_colorings(nx.petersen_graph(), 3)
    120
    """
    limits = Limits(timeout, memory, threads, progress)
    problem = make_problem(graph, k, lists, decomposition, cliques=cliques, singletons=singletons)
    if checkpoint is not None:
        try_output(checkpoint := file_name(checkpoint), in_place=True)
    return count_problem(problem._replace(scheduler=scheduler, checkpoint=checkpoint), method, limits)


def clique_coloring_polynomial(
    graph: GraphLike,
    *,
    cliques: str | int = "maximal",
    method: str = "auto",
    decomposition: object = None,
    timeout: float | None = None,
    memory: int | str | None = None,
    threads: int | None = None,
    progress: bool = False,
) -> list[int]:
    """The number of clique colorings as a polynomial in k, constant coefficient first.

    >>> import networkx as nx
    >>> clique_coloring_polynomial(nx.complete_graph(3))  # k^3 - k
    [0, -1, 0, 1]
    """
    limits = Limits(timeout, memory, threads, progress)
    problem = make_problem(graph, None, None, decomposition, cliques=cliques)
    require_method(method, bool(problem.lists), problem.has_cubes, problem.kind, COUNTERS)
    if Family.of(problem).lone_vertex(problem.singletons) is not None:
        return [0] * (problem.graph.n + 1)
    if _is_free(problem, limits):
        return [0] * problem.graph.n + [1]
    counts = limits.run(Counting(problem, method, limits).counts)
    total = [0] * len(counts)
    falling = [1]  # k (k - 1) ... (k - j + 1)
    for j in range(len(total)):  # the j-th difference counts the colorings that use each of j colors
        limits.check()
        partitions = counts[0] // math.factorial(j)
        for power, coefficient in enumerate(falling):
            total[power] += partitions * coefficient
        falling = [lower - j * same for lower, same in zip([0, *falling], [*falling, 0], strict=True)]
        counts = [more - fewer for fewer, more in pairwise(counts)]
    return total


def enumerate_clique_colorings(
    graph: GraphLike,
    k: int,
    *,
    cliques: str | int = "maximal",
    up_to_renaming: bool = False,
    method: str = "auto",
    decomposition: object = None,
    lists: NamedLists | None = None,
    singletons: bool = False,
    timeout: float | None = None,
    memory: int | str | None = None,
    threads: int | None = None,
    progress: bool = False,
) -> Iterator[Coloring]:
    """Yield every clique coloring once, or one for each partition into color classes.

    >>> import networkx as nx
    >>> len(list(enumerate_clique_colorings(nx.petersen_graph(), 3, up_to_renaming=True)))
    20
    """
    limits = Limits(timeout, memory, threads, progress)
    problem = make_problem(graph, k, lists, decomposition, cliques=cliques, singletons=singletons)
    return _named(problem.graph, enumerate_problem(problem, method, limits, up_to_renaming), limits)


def sample_clique_colorings(
    graph: GraphLike,
    k: int,
    n: int = 1,
    *,
    cliques: str | int = "maximal",
    seed: int | None = 0,
    method: str = "auto",
    decomposition: object = None,
    lists: NamedLists | None = None,
    singletons: bool = False,
    timeout: float | None = None,
    memory: int | str | None = None,
    threads: int | None = None,
    progress: bool = False,
) -> list[Coloring]:
    """n independent, exactly uniform clique colorings; none if the graph has none.

    >>> import networkx as nx
    >>> sample_clique_colorings(nx.path_graph("ab"), 2, lists={"a": [2]})
    [{'a': 2, 'b': 1}]
    """
    limits = Limits(timeout, memory, threads, progress)
    problem = make_problem(graph, k, lists, decomposition, seed, cliques, singletons)
    return list(_named(problem.graph, sample_problem(problem, method, n, limits), limits))


def count_problem(problem: Problem, method: str, limits: Limits) -> int:
    if _is_trivial(problem, method, limits):
        return int(not problem.graph.n)
    return limits.run(Counting(problem, method, limits).count)


def enumerate_problem(
    problem: Problem, method: str, limits: Limits, up_to_renaming: bool
) -> Iterator[Int32s]:
    """The colorings, as the rows of batches."""
    if flag(up_to_renaming, "up_to_renaming") and problem.lists:
        raise InputError("lists tell the colors apart, so their colorings cannot be listed up to renaming")
    if _is_trivial(problem, method, limits):
        return repeat(_NO_COLORS, not problem.graph.n)
    return limits.stream(Counting(problem, method, limits).colorings(bool(up_to_renaming)))


def sample_problem(problem: Problem, method: str, n: int, limits: Limits) -> Iterator[Int32s]:
    """The samples, as the rows of batches."""
    n = whole(n, "the number of samples", 0)
    if _is_trivial(problem, method, limits):
        return repeat(_NO_COLORS, 0 if problem.graph.n else n)
    return limits.stream(Counting(problem, method, limits).samples(n))


def _is_trivial(problem: Problem, method: str, limits: Limits) -> bool:
    """Whether the graph has no vertices, or the definition alone rules out every coloring."""
    require_method(method, bool(problem.lists), problem.has_cubes, problem.kind, COUNTERS)
    if problem.k is None or problem.k > MAX_COLOR:
        raise InputError(f"k must be a whole number from 0 to {MAX_COLOR:,}, not {problem.k}")
    least = max((own[0] if own else math.inf for own in (problem.lists or {}).values()), default=1)
    lone = Family.of(problem).lone_vertex(problem.singletons)
    none = problem.k < least or lone is not None or (problem.k == 1 and not _is_free(problem, limits))
    return none or not problem.graph.n


def _is_free(problem: Problem, limits: Limits) -> bool:
    return not problem.graph.size or limits.run(lambda: Family.of(problem).is_empty(limits))


def _named(graph: Graph, batches: Iterator[Int32s], limits: Limits) -> Iterator[Coloring]:
    for batch in batches:
        for colors in batch:
            limits.check()
            yield dict(zip(graph.names, colors.tolist(), strict=True))
