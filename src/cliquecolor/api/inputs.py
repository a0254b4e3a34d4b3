"""The door: check what users pass, and turn it into a `Problem` on numbered vertices."""

import itertools
import os
from collections.abc import Hashable, Iterable, Mapping
from typing import Any, TypeAlias

import numpy as np

from cliquecolor.cliques.family import NAMED
from cliquecolor.cliques.hypergraph import as_input
from cliquecolor.core.arguments import flag, whole
from cliquecolor.core.colorings import AnyColoring, are_numbered, labels_by_vertex
from cliquecolor.core.errors import InputError, option
from cliquecolor.core.graph import Graph, GraphLike
from cliquecolor.core.problem import MAXIMAL, Kind, Lists, Problem
from cliquecolor.decompositions.tree import TreeDecomposition
from cliquecolor.decompositions.tree.check import validate_tree_decomposition

NamedLists: TypeAlias = Mapping[Any, Iterable[int]]
Coloring: TypeAlias = dict[Hashable, int]

MAX_COLOR = 2**31 - 1


def make_problem(
    graph: GraphLike,
    k: int | None,
    lists: NamedLists | None = None,
    decomposition: object = None,
    seed: int | None = 0,
    cliques: Kind = MAXIMAL,
    singletons: bool = False,
) -> Problem:
    graph = as_input(graph)
    return Problem(
        graph,
        None if k is None else whole(k, "k", 0),
        numbered_lists(graph, lists),
        None if decomposition is None else validated(decomposition, graph),
        int.from_bytes(os.urandom(7)) if seed is None else whole(seed, "the seed"),
        cliques=kind_of(cliques, graph),
        singletons=flag(singletons, "singletons"),
    )


def kind_of(cliques: Any, graph: Graph | None = None) -> Kind:
    if isinstance(cliques, str) and cliques.isascii() and cliques.isdigit() and len(cliques) < 100:
        cliques = int(cliques)
    is_size = isinstance(cliques, int | np.integer) and cliques >= 2
    if not is_size and not (isinstance(cliques, str) and cliques in NAMED):
        names = ", ".join(map(str, NAMED))
        raise InputError(f"{option('cliques')} is {names} or a size from 2 up, not {cliques!r}")
    if graph is not None and graph.is_primal and cliques != MAXIMAL:
        cause = "a hypergraph's own sets are the forbidden ones"
        raise InputError(f"{cause}; leave out {option('cliques')}", graph.source)
    return int(cliques) if is_size else str(cliques)


def starting_from(problem: Problem, coloring: AnyColoring | None) -> Problem:
    """Without lists any labels will do. With them, a label that the vertex may not take is left out."""
    if coloring is None:
        return problem
    labels: dict[int, Any] = labels_by_vertex(coloring, problem.graph)
    distinct = dict.fromkeys(labels.values())
    if lists := problem.lists:
        number = {c: c for c in distinct if are_numbered([c]) and c <= MAX_COLOR}
        labels = {v: c for v, c in labels.items() if c in number and c in lists.get(v, [c])}
    else:
        number = dict(zip(sorted(distinct) if are_numbered(distinct) else distinct, itertools.count(1)))
    colors = np.zeros(problem.graph.n, np.int32)
    colors[list(labels)] = [number[label] for label in labels.values()]
    return problem._replace(start=colors)


def numbered_lists(graph: Graph, lists: NamedLists | None) -> Lists | None:
    if lists is not None and not isinstance(lists, Mapping):
        raise InputError("lists must map each vertex to its colors")
    numbered = {}
    for name, allowed in (lists or {}).items():
        if not isinstance(allowed, Iterable):
            raise InputError(f"the list of {name!r} must be a collection of colors, not {allowed!r}")
        colors = sorted({whole(color, f"each color of {name!r}", 1) for color in allowed})
        if colors and colors[-1] > MAX_COLOR:
            raise InputError(f"the list of {name!r} has a color above the limit of {MAX_COLOR:,}")
        numbered[graph.vertex(name, "the lists")] = tuple(colors)
    return numbered or None


def validated(decomposition: Any, graph: Graph) -> object:
    """A decomposition of any kind, numbered for the graph. A networkx tree of bags counts as one."""
    match decomposition:
        case (_, tree) if hasattr(tree, "is_directed"):  # networkx gives the width with it
            decomposition = tree
    if hasattr(decomposition, "is_directed") and all(isinstance(bag, frozenset) for bag in decomposition):
        place = {bag: t for t, bag in enumerate(decomposition)}
        edges = [(place[s], place[t]) for s, t in decomposition.edges()]
        decomposition = TreeDecomposition.from_bags(place, edges)
    if isinstance(decomposition, TreeDecomposition):
        return validate_tree_decomposition(decomposition, graph)

    from cliquecolor.decompositions.branch import BranchDecomposition, validate_branch_decomposition
    from cliquecolor.decompositions.expression import Expression, validate_expression

    if isinstance(decomposition, BranchDecomposition):
        return validate_branch_decomposition(decomposition, graph)
    if isinstance(decomposition, Expression):
        return validate_expression(decomposition, graph)
    kind = type(decomposition).__name__
    raise InputError(f"expected what read_decomposition or decompose returns, not {kind}")
