"""Whether an obstruction is one of this graph: if the graph has a coloring, the formula has a model."""

from cliquecolor.core.graph import Graph
from cliquecolor.core.limits import Limits
from cliquecolor.core.problem import Lists, Problem
from cliquecolor.proofs.checker.members import describe, membership
from cliquecolor.proofs.checker.obstruction import Obstruction


class RejectedError(Exception):
    """A certificate does not prove what it claims. The message says why."""


def check_claims(problem: Problem, obstruction: Obstruction, singletons: bool, limits: Limits) -> None:
    graph = problem.graph
    if obstruction.kind != problem.kind:
        stated, asked = describe(obstruction.kind), describe(problem.kind)
        raise RejectedError(f"the certificate forbids each {stated}, and not each {asked}; see --cliques")
    vertices: dict[int, None] = {}
    for name in obstruction.names:
        v = graph.find(name)
        if v is None or v in vertices:
            raise RejectedError(f"{name!r} is {'not a vertex of the graph' if v is None else 'listed twice'}")
        vertices[v] = None
    _check_cliques(graph, obstruction, list(vertices), singletons, limits)
    _check_lists(graph, obstruction, list(vertices), problem.lists or {})
    _check_permutations(obstruction, limits)


def _check_cliques(
    graph: Graph, obstruction: Obstruction, vertices: list[int], singletons: bool, limits: Limits
) -> None:
    is_member = membership(graph, obstruction.kind, limits)
    for done, clique in enumerate(obstruction.cliques):
        if not done % 1000:
            limits.report("checking the cliques", done, len(obstruction.cliques))
        members = {vertices[position] for position in clique}
        forbidden = len(members) == len(clique) and is_member(members)
        if not forbidden or (len(clique) == 1 and not singletons and not graph.is_primal):
            shown = ", ".join(obstruction.names[position] for position in clique)
            cause = "a clique only with --singletons" if forbidden else f"not a {describe(obstruction.kind)}"
            raise RejectedError(f"{{{shown}}} is {cause}")


def _check_lists(graph: Graph, obstruction: Obstruction, vertices: list[int], lists: Lists) -> None:
    """A list must hold all the vertex's colors, or more than it has neighbors, or given sets."""
    k, enough = obstruction.k, graph.enough
    for name, v, stated in zip(obstruction.names, vertices, obstruction.lists or [], strict=False):
        if len(stated) < enough[v]:
            kept = set(stated)
            for color in lists.get(v, range(1, k + 1)):
                if color <= k and color not in kept:
                    raise RejectedError(
                        f"the certificate denies {name!r} the color {color}; give it the same --lists"
                    )


def _check_permutations(obstruction: Obstruction, limits: Limits) -> None:
    """Each must take colorings of the obstruction to colorings of it."""
    cliques = set(map(frozenset, obstruction.cliques if obstruction.permutations else []))
    for number, (_, image) in enumerate(obstruction.permutations, start=1):
        limits.report("checking the permutations", number, len(obstruction.permutations))
        if set(image) != set(image.values()):
            raise RejectedError(f"permutation {number} is not one to one")
        if any(obstruction.colors(u) != obstruction.colors(v) for u, v in image.items()):
            raise RejectedError(f"permutation {number} does not keep the lists")
        if any(frozenset(map(image.get, clique, clique)) not in cliques for clique in cliques):
            raise RejectedError(f"permutation {number} does not keep the cliques")
