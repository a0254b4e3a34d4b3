"""Brute force from the definition, on networkx graphs. It shares no code with the package."""

import itertools

import networkx as nx
from hypothesis import strategies as st


def maximal_cliques(graph):
    return [clique for clique in nx.find_cliques(graph) if len(clique) > 1]


def forbidden(graph, kind):
    """The cliques of a kind, as `cliques=` names it."""
    maximal = maximal_cliques(graph)
    if kind in ("maximal", "maximum"):
        largest = max(map(len, maximal), default=0)
        return [clique for clique in maximal if kind == "maximal" or len(clique) == largest]
    return list(map(list, {c for clique in maximal for c in itertools.combinations(sorted(clique), kind)}))


def is_maximal_clique(graph, vertices):
    return len(vertices) > 1 and set.intersection(*({v, *graph[v]} for v in vertices)) == set(vertices)


def is_valid(graph, coloring):
    return all(len({coloring[v] for v in clique}) > 1 for clique in maximal_cliques(graph))


def colorings(graph, k, lists=None, cliques=None):
    """Every coloring with colors 1..k, as a dictionary. With `cliques`, the graph may be just vertices."""
    cliques = maximal_cliques(graph) if cliques is None else cliques
    choices = [[c for c in range(1, k + 1) if c in (lists or {}).get(v, [c])] for v in graph]
    for colors in itertools.product(*choices):
        coloring = dict(zip(graph, colors, strict=True))
        if all(any(coloring[v] != coloring[clique[0]] for v in clique) for clique in cliques):
            yield coloring


def count(graph, k, lists=None):
    return sum(1 for _ in colorings(graph, k, lists))


def colorable(graph, k, lists=None):
    return next(colorings(graph, k, lists), None) is not None


def clique_chromatic_number(graph):
    return next(k for k in itertools.count() if colorable(graph, k))


def atlas():
    """All 1,253 graphs of up to 7 vertices, on the vertices 0..n-1."""
    return nx.graph_atlas_g()


def graphs(max_vertices=8, min_vertices=0):
    """A Hypothesis strategy for graphs on 0..n-1, from sparse to dense."""
    return st.builds(
        nx.gnp_random_graph,
        st.integers(min_vertices, max_vertices),
        st.sampled_from([0.15, 0.3, 0.4, 0.5, 0.7, 0.9]),
        seed=st.integers(0, 2**32),
    )
