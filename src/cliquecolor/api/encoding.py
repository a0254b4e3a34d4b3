"""The problem for other solvers: its forbidden sets, or its formula."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np

from cliquecolor.api.inputs import make_problem
from cliquecolor.cliques.family import Family
from cliquecolor.core import tuning
from cliquecolor.core.arrays import owners
from cliquecolor.core.domains import Domains
from cliquecolor.core.errors import InputError
from cliquecolor.core.graph import GraphLike
from cliquecolor.core.limits import Limits
from cliquecolor.core.problem import Problem
from cliquecolor.formats.text.literals import spell
from cliquecolor.formats.text.words import fill, quote, spelled
from cliquecolor.search.sat.encoding import Encoding
from cliquecolor.search.symmetry.least import central_vertices

_LITERAL_BYTES = 16  # as numbers and as text
_VARIABLE_BYTES = 80  # with its comment


def forbidden_sets(
    graph: GraphLike, *, cliques: str | int = "maximal", timeout: float | None = None
) -> Iterator[list[Any]]:
    """Yield each set that must not be monochromatic, once. They are found as they are asked for.

    >>> import networkx as nx
    >>> sorted(map(sorted, forbidden_sets(nx.lollipop_graph(3, 1))))
    [[0, 1, 2], [2, 3]]
    """
    return _named_sets(Family.of(make_problem(graph, None, cliques=cliques)), Limits(timeout))


def _named_sets(family: Family, limits: Limits) -> Iterator[list[Any]]:
    names = np.fromiter(family.graph.names, object, family.graph.n)
    given = family.given
    batches = limits.run(lambda: family.finder(limits).batches()) if given is None else iter([given])
    for batch in limits.stream(batches):
        yield from limits.checked(replace(batch, members=names[batch.members]).tolist())


def dimacs(problem: Problem, k: int, break_symmetry: bool, limits: Limits) -> list[bytes]:
    """The pieces of a DIMACS CNF file that is satisfiable just if the colors 1..k suffice."""
    graph, family, lists = problem.graph, Family.of(problem), problem.lists or {}
    variables = k * (graph.n - len(lists)) + sum(map(len, lists.values())) + k * (not lists)
    if variables >= 2**31:
        raise InputError(f"with {k:,} colors the formula has more variables than solvers take")
    limits.require(size := _VARIABLE_BYTES * variables, "the formula needs over {}", graph.source)
    domains, sets = Domains.of(graph.n, k, lists), family.find(limits).cliques
    widths = int(domains.sizes[sets.members].sum()) + int(domains.sizes.max(initial=0)) * len(sets)
    limits.require(size + _LITERAL_BYTES * widths, "the formula needs {}", graph.source)
    encoding = Encoding(domains)
    parts = [encoding.vertex_clauses(), encoding.clique_clauses(sets)]
    if break_symmetry and graph.n:
        parts.append(encoding.symmetry_clauses(central_vertices(graph.n, sets, tuning.RENAMED)))
    vertices, literals = owners(domains.starts), np.arange(1, len(domains.colors) + 1)
    if domains.binary:
        literals = (vertices + 1) * (2 * domains.colors - 3)
    legend = fill("c %s %s %s\n", literals, spelled(graph.names, quote)[vertices], domains.colors)
    header = f"p cnf {encoding.variables} {sum(np.count_nonzero(part == 0) for part in parts)}\n"
    text = "c literal vertex color: if the literal is true, the vertex may take the color\n", *legend, header
    return [*map(str.encode, text), *map(spell, parts)]
