"""Clique-width expressions: a graph built from labeled vertices by unions, joins and relabelings.

An expression is held as its steps in postfix order, so nothing here recurses however deep it is.
"""

from __future__ import annotations

from collections.abc import Hashable, Iterable
from functools import cached_property
from typing import Any

import numpy as np

from cliquecolor.core.arguments import require_type, whole
from cliquecolor.core.errors import InputError, InvalidDecompositionError
from cliquecolor.core.graph import Graph
from cliquecolor.core.limits import Limits
from cliquecolor.decompositions.expression.evaluation import Step, find_bicliques
from cliquecolor.decompositions.names import match_vertices

_BYTES_PER_EDGE = 48  # at the peak of building a graph


class Expression:
    """A clique-width expression. It is immutable: each operation returns a new one, in constant time.

    Users rely on `create`, `union`, `join`, `relabel`, `width` and `evaluate`. Labels are integers from 1.

    >>> edge = Expression.create("a", 1).union(Expression.create("b", 2)).join(1, 2)
    >>> path = edge.union(Expression.create("c", 3)).join(2, 3).relabel(2, 1)
    >>> path.width, path.evaluate()
    (3, <Graph with 3 vertices and 2 edges>)
    """

    def __init__(
        self, steps: Iterable[Step] = (), source: str | None = None, operands: tuple[Expression, ...] = ()
    ) -> None:
        self._last_steps = tuple(steps)
        self._operands = operands  # whose steps come first
        self.source = source

    @classmethod
    def create(cls, vertex: Hashable, label: int = 1) -> Expression:
        """A single vertex with this label."""
        require_type(vertex, Hashable, "a vertex")
        return cls([("create", vertex, whole(label, "a label", 1))])

    def union(self, other: Expression) -> Expression:
        """The disjoint union of two labeled graphs."""
        require_type(other, Expression, "another expression for the union")
        if not (self._last_steps and other._last_steps):
            return self if self._last_steps else other
        return Expression([("union", None, None)], operands=(self, other))

    def join(self, i: int, j: int) -> Expression:
        """With an edge from every vertex labeled i to every vertex labeled j."""
        if i == j:
            raise InputError(f"a join needs two different labels, not {i} twice")
        return self._then(("join", whole(i, "a label", 1), whole(j, "a label", 1)))

    def relabel(self, i: int, j: int) -> Expression:
        """With label j on every vertex that had label i."""
        return self._then(("relabel", whole(i, "a label", 1), whole(j, "a label", 1)))

    def _then(self, step: Step) -> Expression:
        return Expression([step], operands=(self,)) if self._last_steps else self

    @cached_property
    def steps(self) -> tuple[Step, ...]:
        backward: list[Step] = []
        pending = [self]
        while pending:
            part = pending.pop()
            backward.extend(reversed(part._last_steps))
            pending.extend(part._operands)
        return tuple(reversed(backward))

    @cached_property
    def names(self) -> list[Hashable]:
        """The vertices, in the order of their creation."""
        return [vertex for operation, vertex, _ in self.steps if operation == "create"]

    @cached_property
    def width(self) -> int:
        """The number of labels used."""
        labels = {i for operation, i, _ in self.steps if operation in ("join", "relabel")}
        return len(labels | {j for operation, _, j in self.steps if operation != "union"})

    def evaluate(self, *, memory: int | str | None = None) -> Graph:
        """The graph that the expression builds. Vertices named by integers come in ascending order."""
        distinct: list[Any] = list(dict.fromkeys(self.names))
        if all(isinstance(name, int) for name in distinct):
            distinct.sort()
        vertices = Graph.from_edges(len(distinct), [], distinct)
        numbers = match_vertices(self.names, vertices, "expression", self.source)
        bicliques = find_bicliques(self.steps)
        what = f"the {bicliques.size:,} edges of the expression need {{}}"
        Limits(memory=memory).require(_BYTES_PER_EDGE * bicliques.size, what, self.source)
        edges = numbers[bicliques.edges(bicliques.size)]
        return Graph.from_edges(len(distinct), edges, distinct, self.source)

    def __eq__(self, other: object) -> bool:
        return self.steps == other.steps if isinstance(other, Expression) else NotImplemented

    def __hash__(self) -> int:
        return hash(self.steps)

    def __reduce__(self) -> tuple[Any, ...]:
        return Expression, (self.steps, self.source)

    def __repr__(self) -> str:
        return f"<Expression with {len(self.names)} vertices and {self.width} labels>"


def validate_expression(expression: Expression, graph: Graph) -> Expression:
    """The expression itself, if it builds exactly this graph. Otherwise the error names a difference."""
    numbers = match_vertices(expression.names, graph, "expression", expression.source)
    bicliques = find_bicliques(expression.steps)
    # An expression may build far more edges than the graph has, and m + 1 of them are enough to show it.
    built = Graph.from_edges(graph.n, numbers[bicliques.edges(min(bicliques.size, graph.m + 1))])
    if np.array_equal(built.indptr, graph.indptr) and np.array_equal(built.indices, graph.indices):
        return expression
    built_keys, keys = (g.edges() @ np.array([graph.n, 1], np.int64) for g in (built, graph))
    extra = np.setdiff1d(built_keys, keys, assume_unique=True)
    key = extra[0] if len(extra) else np.setdiff1d(keys, built_keys, assume_unique=True)[0]
    edge = "-".join(str(graph.names[v]) for v in divmod(int(key), graph.n))
    whose = graph.source or "the graph"
    if len(extra):
        cause = f"the expression builds an edge {edge}, which {whose} lacks"
    else:
        cause = f"the edge {edge} of {whose} is missing from the expression"
    raise InvalidDecompositionError(cause, expression.source)
