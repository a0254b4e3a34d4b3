"""Random instances for the tests of the searches and the portfolio, and a judge of their verdicts."""

import contextlib
import dataclasses
import random

import networkx as nx
import numpy as np
from hypothesis import strategies as st

from benchmarks import baselines
from cliquecolor.cliques.family import family_of
from cliquecolor.cliques.listing import Cliques
from cliquecolor.cluster.threads import Threads
from cliquecolor.core.domains import Domains
from cliquecolor.core.graph import as_graph
from cliquecolor.core.limits import Limits
from cliquecolor.portfolio import table
from cliquecolor.portfolio.context import Context
from cliquecolor.portfolio.piece import Piece
from cliquecolor.search.constraints import Constraints
from cliquecolor.search.sat.process import Children
from tests import brute

seeds = st.integers(0, 2**32)


def random_lists(graph, share, seed, colors=(1, 2, 3, 4), empty=False):
    rng = random.Random(seed)
    sizes = {v: rng.choice([0] * empty + [1, 2, 2, 3] * 5) for v in graph if rng.random() < share}
    return {v: tuple(sorted(rng.sample(colors, size))) for v, size in sizes.items()}


def lists_within(graph, k, share, seed):
    """Lists that leave each vertex a color of at most k."""
    return {v: colors for v, colors in random_lists(graph, share, seed).items() if colors[0] <= k}


def listed(graph, k, lists=None):
    return Constraints(Domains.of(len(graph), k, lists), Cliques.from_lists(brute.maximal_cliques(graph)))


def lazy(graph, k, lists=None):
    return Constraints(Domains.of(len(graph), k, lists), Cliques.from_lists([]), family_of(as_graph(graph)))


def substituted(outer, inner):
    """Vertex v of `outer` replaced by the graph `inner[v]`, with the vertices in order."""
    graph = nx.union_all([nx.relabel_nodes(inner[v], {x: (v, x) for x in inner[v]}) for v in outer])
    graph.add_edges_from(((u, x), (v, y)) for u, v in outer.edges for x in inner[u] for y in inner[v])
    return nx.convert_node_labels_to_integers(graph)


def glued(graphs, seed):
    """The graphs one after another, most sharing a vertex with an earlier one; the numbers shuffled."""
    rng, whole = random.Random(seed), nx.Graph()
    for i, graph in enumerate(graphs):
        shared = {0: rng.choice(list(whole))} if whole and rng.random() < 0.8 else {}
        whole.update(nx.relabel_nodes(graph, {v: shared.get(v, (i, v)) for v in graph}))
    number = dict(zip(rng.sample(list(whole), len(whole)), range(len(whole)), strict=True))
    result = nx.empty_graph(len(whole))
    result.add_edges_from((number[u], number[v]) for u, v in whole.edges)
    return result


def colorable(graph, k, lists=None):
    """By the plain SAT baseline, for graphs beyond brute force."""
    from pysat.solvers import Solver

    cliques = baselines.numbered_cliques(graph)
    if not lists:
        return baselines.colorable(len(graph), cliques, k)
    width = max(k, 3)
    barred = [
        [-(v * width + c)] for v in graph for c in range(1, width + 1) if c > k or c not in lists.get(v, [c])
    ]
    with Solver(bootstrap_with=[*baselines.clauses(len(graph), cliques, width), *barred]) as solver:
        return solver.solve()


def check(colors, graph, k, lists=None):
    """`colors` is a coloring from 1..k and the lists; or it is None, and there is no such coloring."""
    if colors is None:
        assert not colorable(graph, k, lists)
    else:
        assert len(colors) == len(graph)
        assert brute.is_valid(graph, colors)
        assert all(1 <= colors[v] <= k and colors[v] in (lists or {}).get(v, [colors[v]]) for v in graph)


def finish(step):
    while not (verdict := step(0.1)):
        pass
    return verdict


def rows(*names, **changes):
    """Some of the portfolio's table."""
    return [dataclasses.replace(row, **changes) for row in table.AUTO if row.name in names]


def at_once(part, spent):
    return True


def whole(graph, k, shared, lists=None, kind="maximal"):
    """The part that the race for k begins with."""
    return Piece(family_of(as_graph(graph), kind), lists, shared.limits).part(k, False, shared, None)


@contextlib.contextmanager
def context(rows=None, **limits):
    limits = Limits(**limits)
    with (
        contextlib.closing(Children(1 << 30)) as children,
        contextlib.closing(Threads(limits.threads)) as threads,
    ):
        yield Context(rows or table.AUTO, limits, children, 0, threads)


def split(clauses):
    """Clauses with a zero after each, as the lists that PySAT takes."""
    return [part[:-1].tolist() for part in np.split(clauses, np.flatnonzero(clauses == 0) + 1)[:-1]]
