"""Check a coloring."""

from collections.abc import Collection, Hashable
from typing import Any, NamedTuple

import numpy as np

from cliquecolor.api.inputs import NamedLists, make_problem
from cliquecolor.cliques.family import Family
from cliquecolor.core import tuning
from cliquecolor.core.arrays import Int32s
from cliquecolor.core.colorings import AnyColoring, are_numbered, labels_by_vertex
from cliquecolor.core.errors import InputError
from cliquecolor.core.graph import GraphLike
from cliquecolor.core.limits import Limits
from cliquecolor.core.problem import Problem
from cliquecolor.decompositions.tree import TreeDecomposition


class Fault(NamedTuple):
    """Why a coloring is invalid."""

    reason: str
    clique: list[Hashable] | None = None


def is_clique_coloring(
    graph: GraphLike,
    coloring: AnyColoring,
    *,
    cliques: str | int = "maximal",
    lists: NamedLists | None = None,
    decomposition: object = None,
    singletons: bool = False,
    timeout: float | None = None,
    memory: int | str | None = None,
    progress: bool = False,
) -> bool:
    """Whether every vertex has a color, from its list if it has one, and no forbidden set has just one.

    >>> import networkx as nx
    >>> is_clique_coloring(nx.complete_graph(3), {0: "red", 1: "red", 2: "blue"})
    True
    """
    problem = make_problem(graph, None, lists, decomposition, cliques=cliques, singletons=singletons)
    return find_fault(problem, coloring, Limits(timeout, memory, progress=progress)) is None


def monochromatic_clique(
    graph: GraphLike,
    coloring: AnyColoring,
    *,
    cliques: str | int = "maximal",
    decomposition: object = None,
    singletons: bool = False,
    timeout: float | None = None,
    memory: int | str | None = None,
    progress: bool = False,
) -> list[Hashable] | None:
    """A forbidden set whose vertices all have one color, or None. Every vertex must have a color.

    The search is exponential at worst; with a branch decomposition or an expression it is polynomial.

    >>> import networkx as nx
    >>> monochromatic_clique(nx.path_graph("abc"), {"a": 1, "b": 2, "c": 2})
    ['b', 'c']
    """
    problem = make_problem(graph, None, None, decomposition, cliques=cliques, singletons=singletons)
    fault = find_fault(problem, coloring, Limits(timeout, memory, progress=progress))
    if fault and fault.clique is None:
        raise InputError(fault.reason)
    return fault.clique if fault else None


def find_fault(problem: Problem, coloring: AnyColoring, limits: Limits) -> Fault | None:
    """What keeps a coloring from being an answer to the problem, if anything does."""
    return limits.run(lambda: _find_fault(problem, coloring, limits))


def _find_fault(problem: Problem, coloring: AnyColoring, limits: Limits) -> Fault | None:
    graph = problem.graph
    color_of = labels_by_vertex(coloring, graph)
    classes = {color: number for number, color in enumerate(dict.fromkeys(color_of.values()), 1)}
    colors = np.zeros(graph.n, np.int32)
    colors[np.fromiter(color_of, int)] = np.fromiter(map(classes.__getitem__, color_of.values()), int)
    if not colors.all():
        return Fault(f"the vertex {graph.names[int(colors.argmin())]} has no color")
    if problem.k is not None and colors_needed(classes) > problem.k:
        excess = "a color above" if are_numbered(classes) else "more colors than"
        return Fault(f"the coloring has {excess} {problem.k}")
    for v, allowed in (problem.lists or {}).items():
        if color_of[v] not in allowed:
            return Fault(f"the vertex {graph.names[v]} has color {color_of[v]}, which is not in its list")

    return _violation(problem, colors, color_of, limits)


def start_fault(problem: Problem, start: Int32s, limits: Limits) -> Fault | None:
    """What keeps these colors, which keep to the lists or are 0, from being a first upper bound."""
    if not start.all():
        name = problem.graph.names[int(start.argmin())]
        return Fault(f"the vertex {name} has no color{' that it may take' if problem.lists else ''}")
    return limits.run(lambda: _violation(problem, start, None, limits))


def _violation(
    problem: Problem, colors: Int32s, labels: dict[int, Hashable] | None, limits: Limits
) -> Fault | None:
    family = Family.of(problem)
    lone = family.lone_vertex(problem.singletons)
    clique = _search(problem, colors, limits) if lone is None else [lone]
    if clique is None:
        return None
    names = [problem.graph.names[v] for v in clique]
    color = f"color {labels[clique[0]]}" if labels else "one color"
    return Fault(f"the {family.noun} {{{', '.join(map(str, names))}}} has only {color}", names)


def colors_needed(labels: Collection[Any]) -> int:
    """The least k for these distinct labels: the greatest, if they are colors from 1, or else how many."""
    return int(max(labels, default=0)) if are_numbered(labels) else len(labels)


def _search(problem: Problem, colors: Int32s, limits: Limits) -> list[int] | None:
    family, graph, decomposition = Family.of(problem), problem.graph, problem.decomposition
    if isinstance(decomposition, TreeDecomposition | None) or not (family.maximal and graph.m):
        return family.violation(colors, limits)
    from cliquecolor.cliquewidth import check
    from cliquecolor.decompositions.branch import module_width
    from cliquecolor.decompositions.conversions import as_branch

    branch = as_branch(graph, decomposition)
    # Types are exponential in the width, and a user's tree may be far wider than the graph needs.
    if module_width(graph, branch, limits) > tuning.WIDEST_CHECK:
        return family.violation(colors, limits)
    return check.monochromatic_clique(graph, branch, colors, limits)
