"""Whether an obstruction is one of this graph: if the graph has a coloring, the formula has a model."""

from itertools import chain, groupby, pairwise

import numpy as np

from cliquecolor.core.arrays import Array, mixed
from cliquecolor.core.errors import option
from cliquecolor.core.graph import Graph
from cliquecolor.core.limits import Limits
from cliquecolor.core.problem import Lists, Problem
from cliquecolor.proofs.checker.members import RejectedError, describe, membership
from cliquecolor.proofs.checker.obstruction import Obstruction
from cliquecolor.proofs.checker.patterns import bound_of_cones


def check_claims(problem: Problem, obstruction: Obstruction, limits: Limits) -> None:
    graph = problem.graph
    if obstruction.kind != problem.kind:
        stated, asked = describe(obstruction.kind), describe(problem.kind)
        cause = f"the certificate forbids each {stated}, and not each {asked}"
        raise RejectedError(f"{cause}; see {option('cliques')}")
    _check_form(obstruction)
    vertices: dict[int, None] = {}
    for name in obstruction.names:
        v = graph.find(name)
        if v is None or v in vertices:
            raise RejectedError(f"{name!r} is {'not a vertex of the graph' if v is None else 'listed twice'}")
        vertices[v] = None
    _check_cliques(problem, obstruction, list(vertices), limits)
    if (heights := obstruction.heights) is not None:
        image = np.array(list(vertices), np.int64)[list(obstruction.image)]
        if bound_of_cones(graph, obstruction.kind, heights, image, limits) != obstruction.k + 1:
            raise RejectedError("t cones prove t + 2 colors and no other number")
    _check_lists(graph, obstruction, list(vertices), problem.lists or {})
    _check_permutations(obstruction, limits)


def _check_form(obstruction: Obstruction) -> None:
    """What the formula takes for granted."""
    n, lists, image = len(obstruction.names), obstruction.lists, obstruction.image
    maps = (chain(*permutation.image.items()) for permutation in obstruction.permutations)
    if not all(0 <= v < n for v in chain(*obstruction.cliques, *maps, image)) or not all(obstruction.cliques):
        raise RejectedError("a clique or a map has no vertex, or one that is not listed")
    if obstruction.ordered > (n if lists is None else 0):
        raise RejectedError("there are not so many vertices whose colors can be renamed")
    are_sorted = all(a < b for colors in lists or () for a, b in pairwise(colors))
    if lists is not None and (len(lists) != n or not are_sorted):
        raise RejectedError("each vertex needs its colors, in ascending order")


def _check_cliques(problem: Problem, obstruction: Obstruction, vertices: list[int], limits: Limits) -> None:
    graph = problem.graph
    is_member = membership(graph, obstruction.kind, limits)
    for done, clique in enumerate(obstruction.cliques):
        if not done % 1000:
            limits.report("checking the cliques", done, len(obstruction.cliques))
        members = {vertices[position] for position in clique}
        forbidden = len(members) == len(clique) and is_member(members)
        if not forbidden or (len(clique) == 1 and not problem.singletons and not graph.is_primal):
            shown = ", ".join(str(obstruction.names[position]) for position in clique)
            lone = f"a clique only with {option('singletons')}"
            cause = lone if forbidden else f"not a {describe(obstruction.kind)}"
            raise RejectedError(f"{{{shown}}} is {cause}")


def _check_lists(graph: Graph, obstruction: Obstruction, vertices: list[int], lists: Lists) -> None:
    """A list must hold all the vertex's colors, or more than it has neighbors, or given sets."""
    k, enough = obstruction.k, graph.enough
    for name, v, stated in zip(obstruction.names, vertices, obstruction.lists or [], strict=False):
        if len(stated) < enough[v]:
            kept = set(stated)
            for color in lists.get(v, range(1, k + 1)):
                if color <= k and color not in kept:
                    cause = f"the certificate denies {name!r} the color {color}"
                    raise RejectedError(f"{cause}; give it the same {option('lists')}")


def _check_permutations(obstruction: Obstruction, limits: Limits) -> None:
    """Each must take colorings of the obstruction to colorings of it."""
    cliques = {tuple(sorted(clique)) for clique in obstruction.cliques if obstruction.permutations}
    tables = [_in_order(np.array(list(same))) for _, same in groupby(sorted(cliques, key=len), len)]
    for number, (_, image) in enumerate(obstruction.permutations, start=1):
        limits.report("checking the permutations", number, len(obstruction.permutations))
        if set(image) != set(image.values()):
            raise RejectedError(f"permutation {number} is not one to one")
        if any(obstruction.colors(u) != obstruction.colors(v) for u, v in image.items()):
            raise RejectedError(f"permutation {number} does not keep the lists")
        places = np.arange(len(obstruction.names))
        places[list(image)] = list(image.values())
        is_moved = places != np.arange(len(places))
        touched = (table[is_moved[table].any(axis=1)] for table in tables if is_moved.any())
        if not all(np.array_equal(_in_order(places[rows]), rows) for rows in touched):
            raise RejectedError(f"permutation {number} does not keep the cliques")


def _in_order(sets: Array) -> Array:
    """The rows, each ascending. Any order among them is sound; by a hash it is quick, and all but unique."""
    sets, keys = np.sort(sets), np.zeros(len(sets), np.uint64)
    for column in sets.T.astype(np.uint64):
        keys = mixed(keys + column + np.uint64(1))
    return sets[np.argsort(keys)]
