"""The paper's two algorithms at work: what the table of each node holds, for exactly k colors."""

import math
import time
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from functools import partial, reduce
from itertools import pairwise
from operator import or_
from typing import Any

import numpy as np

from cliquecolor.api.decomposing import decompose_problem, width_of
from cliquecolor.api.inputs import make_problem
from cliquecolor.cliquewidth import skeletons, unpruned
from cliquecolor.cliquewidth.outside import find_nodes
from cliquecolor.cliquewidth.rows import Meter
from cliquecolor.cliquewidth.search import Search
from cliquecolor.core.arguments import choice, flag, whole
from cliquecolor.core.domains import Domains
from cliquecolor.core.errors import InputError, LimitError
from cliquecolor.core.graph import Graph, GraphLike
from cliquecolor.core.limits import Limits
from cliquecolor.core.problem import Problem
from cliquecolor.decompositions.branch import BranchDecomposition
from cliquecolor.decompositions.branch.operators import find_widths
from cliquecolor.decompositions.tree import TreeDecomposition
from cliquecolor.treewidth import reference
from cliquecolor.treewidth.plan import JOIN
from cliquecolor.treewidth.planner import Planner
from cliquecolor.treewidth.walk import Use

METHODS = {"treewidth": "tree", "cliquewidth": "branch"}  # with the kind of their decompositions
_MOST_COLORS = 1000


@dataclass(frozen=True)
class Trace:
    """The fields are those of the JSON. What a limit left open is None."""

    colorable: bool | None = None
    width: int | None = None  # of the decomposition
    seconds: float | None = None  # of the algorithm alone
    nodes: list[dict[str, Any]] = field(default_factory=list, repr=False)  # children first


def trace(
    graph: GraphLike,
    k: int,
    *,
    method: str = "treewidth",
    decomposition: object = None,
    plain: bool = False,
    timeout: float | None = None,
    memory: int | str | None = None,
    threads: int | None = None,
    progress: bool = False,
    seed: int | None = 0,
) -> Trace:
    """Fill every table for exactly k colors, and count what each holds; with `plain`, in the paper's form.

    The error of a limit, and Ctrl-C, have the `result` so far.

    >>> import networkx as nx
    >>> found = trace(nx.cycle_graph(5), 2, method="treewidth", plain=True)
    >>> found.colorable, found.width, max(node["entries"] for node in found.nodes)
    (False, 2, 8)
    """
    limits = Limits(timeout, memory, threads, progress)
    return trace_problem(make_problem(graph, k, None, decomposition, seed), method, plain, limits)


def trace_problem(problem: Problem, method: str, plain: bool, limits: Limits) -> Trace:
    kind, plain = METHODS[choice(method, METHODS, "method to trace")], flag(plain, "plain")
    if problem.graph.is_primal:
        raise InputError("the paper's algorithms take a graph, not a hypergraph", problem.graph.source)
    if kind == "tree" and not isinstance(problem.decomposition, TreeDecomposition | None):
        raise InputError("the treewidth method needs a tree decomposition (.td)")
    run, width = _Run(problem.graph, whole(problem.k, "k", 1, _MOST_COLORS), limits), None
    fill = partial(run.merges, plain=plain) if kind == "branch" else run.nice_nodes if plain else run.steps
    try:
        tree = decompose_problem(problem, kind, limits)
        width, started = width_of(tree, problem.graph, limits), time.perf_counter()
        colorable = not problem.graph.n or limits.run(lambda: fill(tree))
    except (LimitError, KeyboardInterrupt) as error:
        vars(error).update(result=Trace(width=width, nodes=run.rows.copy()))
        raise
    return Trace(colorable, width, round(time.perf_counter() - started, 6), run.rows)


class _Run:
    """Each way to fill the tables adds their `rows`, and says whether there is a coloring."""

    def __init__(self, graph: Graph, k: int, limits: Limits) -> None:
        self.graph, self.k, self.limits = graph, k, limits
        self.rows: list[dict[str, Any]] = []

    def nice_nodes(self, tree: TreeDecomposition) -> bool:
        for (kind, bag, children, v), table in reference.tables(self.graph, tree, self.k, self.limits):
            self._add(v, children, kind=kind, width=len(bag) - 1, entries=self.k ** len(bag), true=len(table))
        return bool(table)

    def steps(self, tree: TreeDecomposition) -> bool:
        """The bag of a step is its scope and its vertex. A table fixes the color of one of the scope."""
        planner = Planner(Problem(self.graph, decomposition=tree), self.limits)
        walk = planner.walk(Domains.of(self.graph.n, self.k), Use(False, "none"))
        scopes, below = np.diff(walk.plan.scope_starts).tolist(), pairwise(walk.plan.child_starts)
        for v, scope, span, true in zip(walk.plan.vertex, scopes, below, walk.survivors(), strict=True):
            kind, vertex, width = ("join", None, scope - 1) if v == JOIN else ("forget", v, scope)
            children, entries = walk.plan.children[slice(*span)].tolist(), self.k ** max(scope - 1, 0)
            self._add(vertex, children, kind=kind, width=width, entries=entries, true=true)
        return all(row["true"] for row in self.rows)

    def merges(self, tree: BranchDecomposition, plain: bool) -> bool:
        """A table has an entry for each way to deal k classes to the types that occur and the empty one."""
        graph, k, merges = self.graph, self.k, tree.merges.tolist()
        widths = find_widths(graph, tree.merges, self.limits).tolist()
        tables: Iterator[Any] = unpruned.tables(graph, tree, k, self.limits)
        if not plain:
            meter = Meter(self.limits, source=graph.source)
            plan = skeletons.Planner(graph, tree, find_nodes(graph, tree, meter)[0], meter).plan(meter)
            tables = Search(plan, k, meter).whole_tables()
        for t, (table, width) in enumerate(zip(tables, widths, strict=True)):
            if plain:
                types: set[Any] = {unpruned.EMPTY_TYPE} | {own for signature in table for own, _ in signature}
                profiles, true = len(reduce(or_, types)), len(table)
            else:
                types = {0, *table.types}
                profiles, true = reduce(or_, types).bit_count(), len(table.signatures)
            sizes = {"width": width, "classes": width, "profiles": profiles, "types": len(types)}
            vertex, children = (t, []) if t < graph.n else (None, merges[t - graph.n])
            self._add(vertex, children, **sizes, entries=math.comb(len(types) + k - 1, k), true=true)
        return frozenset([(unpruned.EMPTY_TYPE, k)]) in table if plain else true > 0

    def _add(self, v: int | None, children: Sequence[int], **counts: object) -> None:
        name = None if v is None else self.graph.names[v]
        self.rows.append({"node": len(self.rows), "vertex": name, "children": list(children), **counts})
